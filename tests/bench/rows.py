"""The rows of the table: what each compares, and the bar that it must reach."""

import math
import shutil
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from faults import Fault
from keystroke import seconds_to_diagnostics
from measure import Command, median_of
from workbench import Workbench

MESHES = ["cube.std", "cube.inp", "cube.grd"]
# Each file that is checked, with those that its check reads as well.
FILES: dict[str, list[str]] = {
    **{name: [] for name in MESHES},
    "flow.visart": [],
    "flow-formatted.visart": [],
    "run-binary.dat": ["run.r32"],
    "run-ascii.dat": ["run.asc"],
}
# Each file with its own reader, how many times as fast a check must be, and how many times the
# file's size it may take in memory.
PEERS = {
    "cube.inp": ("vtk", 10, 3),
    "cube.msh": ("gmsh", 4, 4),
    "cube-binary.msh": ("gmsh", 1.5, 4),
    "cube-deck.inp": ("meshio", 25, 3),
    "cube.vtk": ("vtk", 2, 4),
    "cube.vtu": ("vtk", 1, 4),
    "sphere.stl": ("vtk", 2, 4),
    "sphere-binary.stl": ("vtk", 0.6, 5),
}
SHAPE_SIZE = 100_000
SHAPES = {
    "fan.inp": "One vertex shared by {:,} cells",
    "graded.inp": "{:,} cells graded a thousandfold",
    "slanted.inp": "{:,} long slanted cells",
    "bodies.inp": "{:,} cells in separate bodies of six",
    "pyramid.std": "One face of {:,} edges",
    "spindle.std": "One solid of {:,} faces",
}


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    against: str
    ratio: float
    at_most: float | None = None
    at_least: float | None = None

    @property
    def bar(self) -> str:
        if self.at_most is not None:
            return f"at most {self.at_most}"
        return "none" if self.at_least is None else f"at least {self.at_least}"

    @property
    def is_met(self) -> bool:
        return (self.at_least or 0) <= self.ratio <= (self.at_most or math.inf)


def peers(bench: Workbench) -> Iterator[Row]:
    for name, (peer, bar, _) in PEERS.items():
        yield _against_peer(bench, _large(bench, name), peer, bar)


def before(bench: Workbench) -> Iterator[Row]:
    for path in (_large(bench, name) for name in MESHES if bench.before):
        check = bench.check(path)
        own, old = median_of(bench.runs, check, Command([str(bench.before), *check.words[1:]]))
        yield _times(f"{path.name}: time against the earlier binary", own.seconds, old.seconds, 1.5)


def surface(bench: Workbench) -> Iterator[Row]:
    check = bench.check(_large(bench, "sphere.inp"))
    own, cube = median_of(bench.runs, check, bench.check(_large(bench, "cube.inp")))
    yield _times("sphere.inp: time against cube.inp", own.seconds, cube.seconds, at_most=10)
    if shutil.which("tetgen"):
        # It takes minutes for the large sphere.
        path = bench.inputs("peers", bench.side // 2) / "sphere.stl"
        own, theirs = median_of(1, bench.check(path), Command(["tetgen", "-dQNEF", path]))
        work = "sphere.stl at an eighth of the size: times faster than `tetgen -d`"
        yield Row(work, _time(own.seconds), _time(theirs.seconds), theirs.seconds / own.seconds)


def meshed(bench: Workbench) -> Iterator[Row]:
    yield _against_peer(bench, bench.inputs("meshed", bench.side) / "cavity.msh", "gmsh", None)


def keystroke(bench: Workbench) -> Iterator[Row]:
    path = bench.inputs("peers", 32) / "cube-deck.inp"
    seconds = statistics.median(seconds_to_diagnostics(bench.binary, path, bench.runs))
    (cost,) = median_of(bench.runs, bench.check(path))
    work = f"A deck of {_size(_stored(path))}: from a keystroke to diagnostics, against a check"
    yield Row(work, _time(seconds), _time(cost.seconds), seconds / cost.seconds)


def md5sum(bench: Workbench) -> Iterator[Row]:
    folder = bench.inputs("sound", bench.side)
    for name, others in FILES.items():
        paths = [folder / file for file in (name, *others)]
        own, digest = median_of(bench.runs, bench.check(paths[0]), Command(["md5sum", *paths]))
        work = f"{name} ({_size(_stored(*paths))}): time against md5sum"
        yield _times(work, own.seconds, digest.seconds, at_most=3)


def memory(bench: Workbench) -> Iterator[Row]:
    bars = dict.fromkeys(MESHES, 3) | {name: bar for name, (_, _, bar) in PEERS.items()}
    for name, bar in bars.items():
        path = _large(bench, name)
        (cost,) = median_of(1, bench.check(path))
        size = _stored(path)
        if name == "cube.vtu":
            # Unpacked: 24 bytes for a point, and for a cell four indices, an offset and a type.
            size = 24 * (bench.side + 1) ** 3 + 41 * 6 * bench.side**3
        yield _sizes(f"{name}: peak memory against its size", cost.peak_bytes, size, at_most=bar)


def tenfold(bench: Workbench) -> Iterator[Row]:
    sides = (bench.side, math.ceil(bench.side * 10 ** (1 / 3)))
    for name in [*FILES, *(name for name in PEERS if name not in FILES)]:
        kind = "sound" if name in FILES else "peers"
        checks = (bench.check(bench.inputs(kind, side) / name) for side in sides)
        small, large = median_of(bench.runs, *checks)
        work = f"{name} at ten times the size"
        yield _times(f"{work}: time", large.seconds, small.seconds, at_most=13)
        yield _sizes(f"{work}: memory", large.peak_bytes, small.peak_bytes, at_most=11)


def shuffled(bench: Workbench) -> Iterator[Row]:
    """DF-ISE has no names, so its records are only shuffled."""
    for name in MESHES:
        varied = bench.check(bench.inputs("shuffled", bench.side) / name)
        yield _against_sound(bench, name, "shuffled, with sparse names", varied)


def faults(bench: Workbench) -> Iterator[Row]:
    for fault in Fault:
        folder = bench.inputs(fault.name.lower(), bench.side)
        for name in filter(fault.can_be_in, MESHES):
            varied = bench.check(folder / name, is_sound=False)
            yield _against_sound(bench, name, f"with {fault.value}", varied)


def shapes(bench: Workbench) -> Iterator[Row]:
    """Linear work gives a ratio of 10, and one quadratic step up to 100."""
    folders = [bench.inputs("shapes", size) for size in (SHAPE_SIZE, SHAPE_SIZE // 10)]
    for name, shape in SHAPES.items():
        # The boxes of all cells of the fan meet, so its search is cut short, with a warning.
        checks = (bench.check(folder / name, is_sound=name != "fan.inp") for folder in folders)
        whole, tenth = median_of(bench.runs, *checks)
        work = f"{shape.format(SHAPE_SIZE)}: time against a tenth"
        yield _times(work, whole.seconds, tenth.seconds, at_most=20)


def small(bench: Workbench) -> Iterator[Row]:
    (cost,) = median_of(10 * bench.runs, bench.check(bench.inputs("sound", 2) / "cube.std"))
    yield _times("One small file: time against 5 ms", cost.seconds, 0.005, at_most=1)


def folder(bench: Workbench) -> Iterator[Row]:
    root = bench.inputs("many", 4)
    n_files = sum(path.name in {*FILES, *PEERS, "sphere.inp"} for path in root.rglob("*"))
    (cost,) = median_of(bench.runs, bench.check(root))
    work = f"A folder of {n_files} files: CPU time against elapsed time"
    ratio = cost.cpu_seconds / cost.seconds
    yield Row(work, _time(cost.cpu_seconds), _time(cost.seconds), ratio, at_least=1.6)


GROUPS: dict[str, Callable[[Workbench], Iterator[Row]]] = {
    group.__name__: group
    for group in (
        *(peers, md5sum, memory, before, surface, tenfold, shapes),
        *(shuffled, faults, meshed, small, folder, keystroke),
    )
}


def _large(bench: Workbench, name: str) -> Path:
    return bench.inputs("sound" if name in FILES else "peers", bench.side) / name


def _against_peer(bench: Workbench, path: Path, peer: str, bar: float | None) -> Row:
    check = bench.check(path)
    turns = [
        (median_of(1, check)[0].seconds, bench.peer_seconds(peer, path)) for _ in range(bench.runs)
    ]
    own, theirs = map(statistics.median, zip(*turns, strict=True))
    ratio = statistics.median(theirs / own for own, theirs in turns)
    reader = f"{peer} {bench.peer_version(peer)}"
    work = f"{path.name} ({_size(_stored(path))}): times faster than {reader} only reads it"
    return Row(work, _time(own), _time(theirs), ratio, at_least=bar)


def _against_sound(bench: Workbench, name: str, phrase: str, varied: Command) -> Row:
    sound = bench.check(bench.inputs("sound", bench.side) / name)
    own, plain = median_of(bench.runs, varied, sound)
    work = f"{name} {phrase}: time against the plain file"
    return _times(work, own.seconds, plain.seconds, at_most=3)


def _times(work: str, seconds: float, against: float, at_most: float) -> Row:
    return Row(work, _time(seconds), _time(against), seconds / against, at_most)


def _sizes(work: str, size: int, against: int, at_most: float) -> Row:
    return Row(work, _size(size), _size(against), size / against, at_most)


def _stored(*paths: Path) -> int:
    return sum(path.stat().st_size for path in paths)


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def _size(size: int) -> str:
    return f"{size / 1e6:.1f} MB"
