"""Scratch folders in which the tests act as a user would."""

import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]

SOUND = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 3\n"
# names/undefined on line 5, column 13.
FAULTY = SOUND.replace("1 2 3", "1 2 4")
# A non-critical finding with a fix.
UNTIDY = SOUND.replace("tri", "TRI")

GIT_WITHOUT_SETTINGS = {
    "GIT_CONFIG_GLOBAL": os.devnull,
    **{f"GIT_{role}_NAME": "test" for role in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{role}_EMAIL": "test@example.invalid" for role in ("AUTHOR", "COMMITTER")},
}


@dataclass
class Scratch:
    """A folder, and what commands in it have in their environment besides ours."""

    path: Path
    variables: dict[str, str] = field(default_factory=dict)

    def write(self, files: dict[str, str]) -> None:
        for name, content in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_text(content)

    def run(self, *command: str | Path, status: int = 0) -> str:
        """All that a command prints. It must end with this status."""
        result = subprocess.run(
            command,
            cwd=self.path,
            env=os.environ | self.variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )
        assert result.returncode == status, result.stdout
        return result.stdout

    def start_repository(self) -> None:
        self.variables |= GIT_WITHOUT_SETTINGS
        self.run("git", "init", "--quiet")

    def commit(self, files: dict[str, str], status: int = 0) -> str:
        self.write(files)
        self.run("git", "add", "--all")
        return self.run("git", "commit", "--quiet", "--message", "Change", status=status)


def documented(heading: str) -> str:
    """The first block of code under a heading of docs/integrations.md."""
    page = (REPOSITORY / "docs/integrations.md").read_text()
    block = re.search(rf"^#+ {heading}$.*?^```\w+\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    assert block, heading
    return block[1]
