"""Meshes as AVS UCD, standard and DF-ISE files."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np
from columns import Array, Column, fixed, integers, letters, scientific, write_lines, write_wrapped
from faults import Fault
from meshes import Cells, Solids, unsigned

LARGEST_NAME = 2**31 - 1


@dataclass(frozen=True)
class Style:
    """How a file departs from the plain way to write its mesh."""

    sparse: bool = False
    fault: Fault | None = None
    decimals: int = 6

    def names(self, count: int) -> Array:
        if self.sparse:
            return 1 + np.random.default_rng(count).choice(LARGEST_NAME, count, replace=False)
        return np.arange(1, count + 1, dtype=np.int32)

    def own(self, names: Array) -> Column:
        """The names with which records start."""
        return integers(np.ones_like(names) if self.fault is Fault.NAMESAKES else names)

    def references(self, names: Array, n_defined: int) -> Column:
        if self.fault is Fault.DANGLING:
            names = np.column_stack([names[:, :-1], n_defined + 1 + np.arange(len(names))])
        return integers(names)

    def write(self, out: BinaryIO, first: Column | bytes, *others: Column | bytes) -> None:
        fields = [first, *others]
        if self.fault is Fault.SHORT and isinstance(last := fields.pop(), Column):
            fields += [replace(last, values=last.values[:, :-1])] if last.values.ndim > 1 else []
        ends = {Fault.MISPRINTED: b"O\n", Fault.LONG: b" 7\n"}
        write_lines(out, *fields, end=ends.get(self.fault, b"\n") if self.fault else b"\n")


def write_ucd(path: Path, mesh: Cells, style: Style) -> None:
    nodes, cells = style.names(len(mesh.points)), style.names(len(mesh.corners))
    word, order = (b"1 tet", [0, 2, 1, 3]) if mesh.corners.shape[1] == 4 else (b"1 tri", [0, 1, 2])
    corners = style.references(nodes[mesh.corners[:, order]], len(nodes))
    with path.open("wb") as out:
        out.write(b"%d %d 1 0 0\n" % (len(nodes), len(cells)))
        style.write(out, style.own(nodes), scientific(mesh.points, 12))
        style.write(out, style.own(cells), word, corners)
        out.write(b"1 1\ntemperature, K\n")
        temperatures = 290 + np.linalg.norm(mesh.points, axis=1)
        style.write(out, style.own(nodes), scientific(temperatures, 12))


def write_std(path: Path, mesh: Solids, style: Style) -> None:
    blocks = {b"EDGE": [mesh.edges], b"FACE": mesh.faces, b"SOLID": [mesh.solids]}
    counts = [len(mesh.points), *(sum(map(len, arrays)) for arrays in blocks.values())]
    with path.open("wb") as out:
        out.write(b"#VERSION: 2.1\n#HEADER: 4\n%d %d %d %d\n" % tuple(counts))
        names = style.names(counts[0])
        out.write(b"#VERTEX: %d\n" % len(names))
        style.write(out, style.own(names), fixed(mesh.points, style.decimals))
        for (keyword, arrays), count in zip(blocks.items(), counts[1:], strict=True):
            out.write(b"#%s: %d\n" % (keyword, count))
            part_names, names = names, style.names(count)
            first = 0
            for parts in arrays:
                kind = b"1" if keyword == b"EDGE" else b"1 %d" % parts.shape[1]
                named = style.references(part_names[unsigned(parts)], len(part_names))
                own = names[first : first + len(parts)]
                style.write(out, style.own(own), kind, named)
                first += len(parts)
        out.write(b"#END_OF_DATA:\n")


GRID_START = """\
DF-ISE text

Info {
  version = 1.0
  type = grid
  dimension = 3
  nb_vertices = %d
  nb_edges = %d
  nb_faces = %d
  nb_elements = %d
  nb_regions = 1
  regions = [ "substrate" ]
  materials = [ Silicon ]
}

Data {
  CoordSystem {
    translate = [ 0 0 0 ]
    transform = [ 1 0 0 0 1 0 0 0 1 ]
"""


def write_grid(path: Path, mesh: Solids, style: Style) -> None:
    """Writes a mesh of tetrahedra."""
    (faces,) = mesh.faces
    n_points, n_edges, n_faces, n_solids = map(len, (mesh.points, mesh.edges, faces, mesh.solids))
    is_inner = np.bincount(unsigned(mesh.solids).ravel()) == 2
    with path.open("wb") as out:

        def next_block(keyword: bytes, count: int) -> None:
            out.write(b"  }\n  %s (%d) {\n" % (keyword, count))

        def records(lead: bytes, parts: Array, n_defined: int) -> None:
            style.write(out, lead, style.references(parts, n_defined))

        out.write((GRID_START % (n_points, n_edges, n_faces, n_solids)).encode())
        next_block(b"Vertices", n_points)
        style.write(out, b"", scientific(mesh.points, 15))
        next_block(b"Edges", n_edges)
        records(b"", mesh.edges, n_points)
        next_block(b"Faces", n_faces)
        records(b" 3", faces, n_edges)
        next_block(b"Locations", n_faces)
        write_wrapped(out, letters(np.where(is_inner, ord("i"), ord("e"))), 20)
        next_block(b"Elements", n_solids)
        records(b" 5", mesh.solids, n_faces)
        out.write(b'  }\n  Region ("substrate") {\n    material = Silicon\n')
        out.write(b"    Elements (%d) {\n" % n_solids)
        write_wrapped(out, integers(np.arange(n_solids)), 10)
        out.write(b"    }\n  }\n}\n")
