"""Writes one set of inputs: generate.py SET SIZE FOLDER. Needs the peers."""

import shutil
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import meshes
from faults import Fault
from mesh_files import Style, write_grid, write_std, write_ucd
from peer_files import mesh_with_gmsh, write_with_gmsh, write_with_vtk
from result_files import Formatted, Unformatted, write_diadem, write_visart

COPIES_IN_FOLDER = 334


def sound(side: int, folder: Path) -> None:
    write_cube(folder, *meshes.cube(side), Style())
    write_visart(folder / "flow.visart", side, Unformatted)
    write_visart(folder / "flow-formatted.visart", side, Formatted)
    write_diadem(folder, 6 * side**3)


def peers(side: int, folder: Path) -> None:
    cells, surface = meshes.cube(side)[0], meshes.sphere(6 * side**3)
    write_with_gmsh(folder, cells)
    write_with_vtk(folder, cells, surface)
    write_ucd(folder / "sphere.inp", surface, Style())


def meshed(side: int, folder: Path) -> None:
    mesh_with_gmsh(folder / "cavity.msh", side)


def shuffled(side: int, folder: Path) -> None:
    write_cube(folder, *meshes.shuffled(*meshes.cube(side)), Style(sparse=True))


def faulty(fault: Fault, side: int, folder: Path) -> None:
    write_cube(folder, *meshes.spoiled(*meshes.cube(side), fault), Style(fault=fault))


def shapes(size: int, folder: Path) -> None:
    # Neighbours on the rim are so near that six decimals would make it ragged.
    style = Style(decimals=12)
    write_ucd(folder / "fan.inp", meshes.fan(size), style)
    for make in (meshes.graded, meshes.slanted, meshes.bodies):
        write_ucd(folder / f"{make.__name__}.inp", make(size), style)
    write_std(folder / "pyramid.std", meshes.pyramid(size), style)
    write_std(folder / "spindle.std", meshes.spindle(size), style)


def many(largest_side: int, folder: Path) -> None:
    """Small files of every format and of mixed sizes, as a repository holds them."""
    first = folder / "0"
    for side in range(2, largest_side + 1, 2):
        (first / str(side)).mkdir(parents=True)
        sound(side, first / str(side))
        peers(side, first / str(side))
    for copy in range(1, COPIES_IN_FOLDER):
        shutil.copytree(first, folder / str(copy))


def write_cube(folder: Path, cells: meshes.Cells, solids: meshes.Solids, style: Style) -> None:
    write_ucd(folder / "cube.inp", cells, style)
    write_std(folder / "cube.std", solids, style)
    write_grid(folder / "cube.grd", solids, style)


SETS: dict[str, Callable[[int, Path], None]] = {
    **{write.__name__: write for write in (sound, peers, meshed, shuffled, shapes, many)},
    **{fault.name.lower(): partial(faulty, fault) for fault in Fault},
}

if __name__ == "__main__":
    name, size, folder = sys.argv[1:]
    SETS[name](int(size), Path(folder))
