"""A simulation's results as VISART files, and a measurement as DIAdem data sets."""

import struct
from pathlib import Path
from typing import BinaryIO

import numpy as np
from columns import Array, fixed, fortran, write_lines, write_wrapped

N_CYCLES = 10
N_CHANNELS = 8

Field = int | float | str


class Unformatted:
    """Fortran's sequential records, little-endian and in single precision."""

    # What follows the time in the key record of a cycle.
    filler: tuple[int, ...] = (0,)

    def __init__(self, out: BinaryIO) -> None:
        self.out = out

    def fields(self, *fields: Field) -> None:
        def packed(field: Field) -> bytes:
            if isinstance(field, str):
                return f"{field:8}".encode()
            return struct.pack("<i" if isinstance(field, int) else "<f", field)

        self._record(b"".join(map(packed, fields)))

    def reals(self, values: Array) -> None:
        self._record(values.astype("<f4").tobytes())

    def n_records(self, values: Array) -> int:
        return 1

    def _record(self, content: bytes) -> None:
        length = struct.pack("<i", len(content))
        self.out.writelines([length, content, length])


class Formatted:
    """Lines of 80 columns."""

    filler: tuple[int, ...] = ()

    def __init__(self, out: BinaryIO) -> None:
        self.out = out

    def fields(self, *fields: Field) -> None:
        for field in fields:
            if isinstance(field, float):
                self.out.write(fortran(np.array(field)).spell(np.array([field])).tobytes())
            else:
                self.out.write(f"{field:8}".encode())
        self.out.write(b"\n")

    def reals(self, values: Array) -> None:
        write_wrapped(self.out, fortran(values), 5, between=b"")

    def n_records(self, values: Array) -> int:
        return -(-len(values) // 5)


def write_visart(path: Path, side: int, form: type[Formatted | Unformatted]) -> None:
    """A regular mesh of side^3 cells, with a scalar and a vector in each cycle."""
    axis = np.linspace(0, 1, side + 1)
    random = np.random.default_rng(2)
    with path.open("wb") as out:
        file = form(out)
        origin = ("bench", "26-01-01", "12:00:00")
        file.fields(0, 1, "1.22")
        file.fields(1, 0, "GENERATE", "1", *origin)
        file.fields(2, 0, "local", "1", *origin)
        file.fields(3, 2, "", "flow", *origin)
        file.fields("NOISE", *[""] * 9)
        file.fields(*[""] * 10)
        file.fields(4, 1 + 3 * file.n_records(axis), "GEOMETRY", 3, 1, 300)
        file.fields(*[len(axis)] * 3, 77, 0.0, 0.0, 0.0)
        for _ in range(3):
            file.reals(axis)
        for cycle in range(N_CYCLES):
            file.fields(10, 0, "CYCLPOST", cycle, cycle / 4, *file.filler)
            for name, n_components in (("DENSITY", 0), ("MOMENTUM", 3)):
                arrays = random.uniform(-1, 1, (n_components or 1, side**3))
                n_records = 1 + sum(map(file.n_records, arrays))
                file.fields(15, n_records, name, side**3, n_components, 1)
                file.fields(*[0] * 8, 123, 0)
                for values in arrays:
                    file.reals(values)


def write_diadem(folder: Path, n_values: int) -> None:
    """The same channels twice: one after the other in binary, and side by side as text."""
    channels = np.random.default_rng(3).uniform(-1, 1, (N_CHANNELS, n_values)).round(4)
    channels.astype("<f4").tofile(folder / "run.r32")
    with (folder / "run.asc").open("wb") as out:
        write_lines(out, fixed(channels.T, 4), between=b";", end=b"\r\n")

    indices = range(N_CHANNELS)
    binary = [
        {211: "run.r32", 213: "CHANNEL", 214: "REAL32", 221: i * n_values + 1} for i in indices
    ]
    text = [
        {211: "run.asc", 213: "BLOCK", 214: "ASCII", 221: 1, 223: i + 1, 230: 59} for i in indices
    ]
    for name, layouts in (("run-binary.dat", binary), ("run-ascii.dat", text)):
        header = "DIAEXTENDED  {@:ENGLISH\n" + _block("GLOBAL", {1: "Windows", 101: "Noise"})
        for index, (values, layout) in enumerate(zip(channels, layouts, strict=True)):
            keys = {200: f"Gauge{index}", 210: "EXPLICIT", 220: n_values, **layout}
            claims = {250: values.min(), 251: values.max(), 252: "No", 260: "Numeric"}
            header += _block("CHANNEL", keys | claims)
        (folder / name).write_text(header, newline="\r\n")


def _block(kind: str, entries: dict[int, object]) -> str:
    lines = "".join(f"{key},{value}\n" for key, value in sorted(entries.items()))
    return f"#BEGIN{kind}HEADER\n{lines}#END{kind}HEADER\n"
