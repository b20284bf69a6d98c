"""Prints the seconds that a peer needs only to read a UCD file: peers.py vtk|meshio FILE.

Starting Python and importing the peer are not counted.
"""

import sys
import time
from pathlib import Path

import meshio
from vtkmodules.vtkIOGeometry import vtkAVSucdReader


def read_with_vtk(path: str) -> tuple[float, int]:
    reader = vtkAVSucdReader()
    reader.SetFileName(path)
    start = time.perf_counter()
    reader.Update()
    return time.perf_counter() - start, reader.GetOutput().GetNumberOfCells()


def read_with_meshio(path: str) -> tuple[float, int]:
    start = time.perf_counter()
    mesh = meshio.read(path, file_format="avsucd")
    return time.perf_counter() - start, sum(len(block) for block in mesh.cells)


if __name__ == "__main__":
    peer, path = sys.argv[1:]
    seconds, n_cells = {"vtk": read_with_vtk, "meshio": read_with_meshio}[peer](path)
    with Path(path).open() as file:
        declared = int(file.readline().split()[1])
    if n_cells != declared:
        sys.exit(f"{peer} read {n_cells} of {declared} cells")
    print(seconds)
