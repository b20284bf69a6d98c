"""What the rows of the benchmark share: the peers' environment, the inputs and the commands."""

import hashlib
import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Command

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]
CACHE = REPOSITORY / "target/bench"
GENERATOR = [
    "columns.py",
    "faults.py",
    "generate.py",
    "mesh_files.py",
    "meshes.py",
    "peer_files.py",
    "result_files.py",
]
CLASSES = ["critical", "severe", "non-critical", "warning"]


@dataclass
class Workbench:
    binary: Path
    python: Path
    side: int
    runs: int
    before: Path | None

    def inputs(self, name: str, size: int) -> Path:
        """The folder with one set of inputs, which is written again if the generator changes."""
        folder = CACHE / f"{name}-{size}"
        stamp = folder / "stamp"
        source = b"".join((HERE / module).read_bytes() for module in GENERATOR)
        digest = hashlib.sha256(source).hexdigest()
        if not stamp.is_file() or stamp.read_text() != digest:
            note(f"writing {folder}")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            subprocess.run([self.python, HERE / "generate.py", name, str(size), folder], check=True)
            stamp.write_text(digest)
        return folder

    def check(self, path: Path, is_sound: bool = True) -> Command:
        """The command that checks a path, once it has been seen to do the whole work."""
        words: list[str | Path] = [self.binary, "check", "--isolated", path]
        return Command(words, _status_of_whole_check(words, is_sound))

    def peer_seconds(self, peer: str, path: Path) -> float:
        return float(subprocess.check_output([self.python, HERE / "peers.py", peer, path]))

    def peer_version(self, peer: str) -> str:
        script = f"import importlib.metadata as m; print(m.version('{peer}'))"
        return subprocess.check_output([self.python, "-c", script], text=True).strip()


def install_peers() -> Path:
    """The Python of an environment with numpy and the peers."""
    home = CACHE / "venv"
    wanted, installed = HERE / "requirements.txt", home / "requirements.txt"
    python = home / "bin/python"
    if not installed.is_file() or installed.read_text() != wanted.read_text():
        note(f"installing the peers in {home}")
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        install: list[str | Path] = [python, "-m", "pip", "install", "--quiet", "-r", wanted]
        subprocess.run(install, check=True, stdout=sys.stderr)
        shutil.copy(wanted, installed)
    return python


def build_release() -> Path:
    target = REPOSITORY / "target"
    build: list[str | Path] = ["cargo", "build", "--release", "--locked", "--target-dir", target]
    subprocess.run(build, check=True, cwd=REPOSITORY)
    return target / "release/meshvet"


def note(message: str) -> None:
    print(message, file=sys.stderr)


def _status_of_whole_check(words: list[str | Path], is_sound: bool) -> int:
    """A check that skips its file or stops early would look fast. This run also warms the cache."""
    run = subprocess.run([*words, "--output-format", "json"], stdout=subprocess.PIPE)
    summary = json.loads(run.stdout)["summary"]
    is_whole = summary["files"] > 0 and not summary["skipped"] and not summary["critical"]
    if not is_whole or any(summary[name] for name in CLASSES) == is_sound:
        expected = "no finding" if is_sound else "findings"
        sys.exit(f"error: {words[-1]} should be checked in full and give {expected}: {summary}")
    return run.returncode
