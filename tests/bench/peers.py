"""Prints the seconds that a peer needs only to read a file: peers.py vtk|gmsh|meshio FILE.

Starting Python and importing the peer are not counted.
"""

import sys
import time
from pathlib import Path

VTK_READERS = {
    ".inp": "vtkAVSucdReader",
    ".stl": "vtkSTLReader",
    ".vtk": "vtkUnstructuredGridReader",
    ".vtu": "vtkXMLUnstructuredGridReader",
}


def read_with_vtk(path: Path) -> tuple[float, int]:
    from vtkmodules import vtkIOGeometry, vtkIOLegacy, vtkIOXML

    kinds = vars(vtkIOGeometry) | vars(vtkIOLegacy) | vars(vtkIOXML)
    reader = kinds[VTK_READERS[path.suffix]]()
    reader.SetFileName(str(path))
    start = time.perf_counter()
    reader.Update()
    return time.perf_counter() - start, reader.GetOutput().GetNumberOfCells()


def read_with_gmsh(path: Path) -> tuple[float, int]:
    import gmsh

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    start = time.perf_counter()
    gmsh.open(str(path))
    return time.perf_counter() - start, int(gmsh.option.getNumber("Mesh.NbTetrahedra"))


def read_with_meshio(path: Path) -> tuple[float, int]:
    import meshio

    start = time.perf_counter()
    mesh = meshio.read(path, file_format="abaqus")
    return time.perf_counter() - start, sum(len(block) for block in mesh.cells)


if __name__ == "__main__":
    peer, name = sys.argv[1:]
    read = {"vtk": read_with_vtk, "gmsh": read_with_gmsh, "meshio": read_with_meshio}[peer]
    seconds, n_cells = read(Path(name))
    if n_cells == 0:
        sys.exit(f"{peer} read no cells from {name}")
    print(seconds)
