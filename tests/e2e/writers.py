"""One mesh of tetrahedra or triangles in every format, by the real writer where there is one."""

from itertools import pairwise
from pathlib import Path

import gmsh
import meshio
import numpy as np
from mesh_files import Style, write_grid, write_std
from meshes import Cells, Solids
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_TETRA, VTK_TRIANGLE, vtkUnstructuredGrid
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

OUTWARD_SIDES = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]


def write_all(folder: Path, mesh: Cells) -> None:
    is_solid = mesh.corners.shape[1] == 4
    _with_gmsh(folder, mesh, is_solid)
    _with_vtk(folder, mesh, is_solid)
    whole = meshio.Mesh(mesh.points, [("tetra" if is_solid else "triangle", mesh.corners)])
    whole.write(folder / "ucd.inp", "avsucd")
    whole.write(folder / "abaqus.inp", "abaqus")
    if is_solid:
        solids = _by_faces(mesh)
        write_std(folder / "standard.std", solids, Style(decimals=9))
        write_grid(folder / "dfise.grd", solids, Style())
    else:
        whole.write(folder / "text.stl", binary=False)
        whole.write(folder / "binary.stl", binary=True)


def _with_gmsh(folder: Path, mesh: Cells, is_solid: bool) -> None:
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    dimension, element_type = (3, 4) if is_solid else (2, 2)
    entity = gmsh.model.addDiscreteEntity(dimension)
    gmsh.model.mesh.addNodes(dimension, entity, [], mesh.points.ravel())
    gmsh.model.mesh.addElementsByType(entity, element_type, [], mesh.corners.ravel() + 1)
    for version, binary in [(2.2, 0), (4.1, 1)]:
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(str(folder / f"gmsh-{version}.msh"))
    gmsh.finalize()


def _with_vtk(folder: Path, mesh: Cells, is_solid: bool) -> None:
    grid = vtkUnstructuredGrid(points=vtkPoints(data=numpy_to_vtk(mesh.points, deep=True)))
    for corners in mesh.corners.tolist():
        grid.InsertNextCell(VTK_TETRA if is_solid else VTK_TRIANGLE, len(corners), corners)
    assert vtkUnstructuredGridWriter(file_name=str(folder / "legacy.vtk"), input_data=grid).Write()
    assert vtkXMLUnstructuredGridWriter(file_name=str(folder / "xml.vtu"), input_data=grid).Write()


def _by_faces(mesh: Cells) -> Solids:
    edges: dict[tuple[int, ...], int] = {}
    faces: dict[tuple[int, ...], int] = {}

    def signed(known: dict[tuple[int, ...], int], corners: list[int]) -> int:
        index = known.setdefault(tuple(sorted(corners)), len(known))
        swaps = sum(a > b for at, a in enumerate(corners) for b in corners[at + 1 :])
        return ~index if swaps % 2 else index

    cells = mesh.corners[:, OUTWARD_SIDES].tolist()
    solids = [[signed(faces, side) for side in sides] for sides in cells]
    rims = [[signed(edges, [a, b]) for a, b in pairwise([*face, face[0]])] for face in faces]
    return Solids(mesh.points, np.array(list(edges)), [np.array(rims)], np.array(solids))
