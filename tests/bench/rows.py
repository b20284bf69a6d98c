"""The rows of the table: what each compares, and the bar that it must reach."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from faults import Fault
from measure import Command, best_of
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
SHAPE_SIZE = 100_000
SHAPES = {
    "fan.inp": "One vertex shared by {:,} cells",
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
    path = bench.inputs("sound", bench.side) / "cube.inp"
    check = bench.check(path)
    for peer, title, bar in (("vtk", "VTK", 10), ("meshio", "meshio", None)):
        turns = [
            (best_of(1, check)[0].seconds, bench.peer_seconds(peer, path))
            for _ in range(bench.runs)
        ]
        own, theirs = map(min, zip(*turns, strict=True))
        work = f"cube.inp: times faster than {title} {bench.peer_version(peer)} only reads it"
        yield Row(work, _time(own), _time(theirs), theirs / own, at_least=bar)


def md5sum(bench: Workbench) -> Iterator[Row]:
    folder = bench.inputs("sound", bench.side)
    for name, others in FILES.items():
        paths = [folder / file for file in (name, *others)]
        own, digest = best_of(bench.runs, bench.check(paths[0]), Command(["md5sum", *paths]))
        work = f"{name} ({_size(_stored(*paths))}): time against md5sum"
        yield _times(work, own.seconds, digest.seconds, at_most=3)


def memory(bench: Workbench) -> Iterator[Row]:
    folder = bench.inputs("sound", bench.side)
    for name in MESHES:
        (cost,) = best_of(bench.runs, bench.check(folder / name))
        peak, stored = cost.peak_bytes, _stored(folder / name)
        yield _sizes(f"{name}: peak memory against its size", peak, stored, at_most=3)


def tenfold(bench: Workbench) -> Iterator[Row]:
    sides = (bench.side, math.ceil(bench.side * 10 ** (1 / 3)))
    folders = [bench.inputs("sound", side) for side in sides]
    for name in FILES:
        small, large = best_of(bench.runs, *(bench.check(folder / name) for folder in folders))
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
        whole, tenth = best_of(bench.runs, *(bench.check(folder / name) for folder in folders))
        work = f"{shape.format(SHAPE_SIZE)}: time against a tenth"
        yield _times(work, whole.seconds, tenth.seconds, at_most=20)


def small(bench: Workbench) -> Iterator[Row]:
    (cost,) = best_of(10 * bench.runs, bench.check(bench.inputs("sound", 2) / "cube.std"))
    yield _times("One small file: time against 5 ms", cost.seconds, 0.005, at_most=1)


def folder(bench: Workbench) -> Iterator[Row]:
    root = bench.inputs("many", 10)
    n_files = sum(path.name in FILES for path in root.rglob("*"))
    (cost,) = best_of(bench.runs, bench.check(root))
    work = f"A folder of {n_files} files: CPU time against elapsed time"
    ratio = cost.cpu_seconds / cost.seconds
    yield Row(work, _time(cost.cpu_seconds), _time(cost.seconds), ratio, at_least=1.6)


GROUPS: dict[str, Callable[[Workbench], Iterator[Row]]] = {
    group.__name__: group
    for group in (peers, md5sum, memory, tenfold, shuffled, faults, shapes, small, folder)
}


def _against_sound(bench: Workbench, name: str, phrase: str, varied: Command) -> Row:
    sound = bench.check(bench.inputs("sound", bench.side) / name)
    own, plain = best_of(bench.runs, varied, sound)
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
