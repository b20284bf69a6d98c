"""Writes a target's first inputs, from corpus/ and the rule pages: seed.py TARGET FOLDER."""

import hashlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
SEPARATOR = b"\n-- next file --\n"
EXTENSIONS = {
    "abaqus": {".inp"},
    "dfise": {".grd", ".bnd", ".plt", ".lyt", ".cel", ".ten", ".pro"},
    "gmsh": {".msh"},
    "std": {".std"},
    "stl": {".stl"},
    "ucd": {".inp", ".ucd", ".avs"},
    "visart": {".visart", ".vis"},
    "vtk": {".vtk", ".vtu", ".vtp", ".pvtu", ".pvd"},
}
EXAMPLE = re.compile(r"^```(\w+) file=(\S+)[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)
DATA_FILE = re.compile(rb"^211,([^\r\n]*)", re.MULTILINE)

Folder = dict[str, bytes]


def folders() -> Iterator[Folder]:
    """The files that lie side by side: in a folder of the corpus, or in one example."""
    for folder in (REPOSITORY / "corpus").glob("*/*/"):
        yield {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
    for page in (REPOSITORY / "rules").glob("*/*.md"):
        for section in page.read_text(encoding="utf-8").split("\n## "):
            yield {
                name: bytes.fromhex(body) if language == "hex" else body.encode()
                for language, name, body in EXAMPLE.findall(section)
            }


def seeds(target: str, folder: Folder) -> Iterator[bytes]:
    for name, content in folder.items():
        extension = Path(name.removesuffix(".gz")).suffix
        if extension in EXTENSIONS.get(target, ()):
            yield content
        elif target == "diadem" and extension == ".dat" and b"HEADER" in content:
            for data_file in DATA_FILE.findall(content) or [b""]:
                data = folder.get(data_file.decode("latin-1"), b"")
                yield DATA_FILE.sub(b"211,data", content) + SEPARATOR + data
        elif target == "dfise" and extension == ".dat" and b"HEADER" not in content:
            grids = [folder[other] for other in folder if other.endswith((".grd", ".bnd"))]
            yield from (grid + SEPARATOR + content for grid in grids or [b""])


def main(target: str, destination: Path) -> None:
    destination.mkdir(parents=True, exist_ok=True)
    for folder in folders():
        for seed in seeds(target, folder):
            (destination / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
