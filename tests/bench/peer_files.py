"""Meshes as Gmsh and VTK write them."""

from pathlib import Path

import gmsh
import numpy as np
import vtk
from meshes import Cells
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray

GMSH_TETRAHEDRON = 4


def write_with_gmsh(folder: Path, mesh: Cells) -> None:
    _start_gmsh()
    body = gmsh.model.addDiscreteEntity(3)
    tags = 1 + np.arange(len(mesh.points))
    gmsh.model.mesh.addNodes(3, body, tags, mesh.points.round(12).ravel())
    gmsh.model.mesh.addElementsByType(body, GMSH_TETRAHEDRON, [], tags[mesh.corners].ravel())
    gmsh.model.addPhysicalGroup(3, [body], name="body")
    gmsh.write(str(folder / "cube.msh"))
    gmsh.write(str(folder / "cube-deck.inp"))
    gmsh.option.setNumber("Mesh.Binary", 1)
    gmsh.write(str(folder / "cube-binary.msh"))
    gmsh.finalize()


def mesh_with_gmsh(path: Path, side: int) -> None:
    """A block with a spherical cavity, whose cells grow tenfold with their distance from it."""
    _start_gmsh()
    shapes = gmsh.model.occ
    shapes.cut([(3, shapes.addBox(-1, -1, -1, 2, 2, 2))], [(3, shapes.addSphere(0, 0, 0, 0.2))])
    shapes.synchronize()
    fields = gmsh.model.mesh.field
    size = fields.add("MathEval")
    fields.setString(size, "F", f"{3 / side} * sqrt(x * x + y * y + z * z)")
    fields.setAsBackgroundMesh(size)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()


def write_with_vtk(folder: Path, mesh: Cells, surface: Cells) -> None:
    grid, skin = vtk.vtkUnstructuredGrid(), vtk.vtkPolyData()
    grid.SetPoints(_points(mesh))
    grid.SetCells(vtk.VTK_TETRA, _cells(mesh))
    skin.SetPoints(_points(surface))
    skin.SetPolys(_cells(surface))
    writers = {
        "cube.vtk": vtk.vtkUnstructuredGridWriter(),
        "cube.vtu": vtk.vtkXMLUnstructuredGridWriter(),
        "sphere.stl": vtk.vtkSTLWriter(),
        "sphere-binary.stl": vtk.vtkSTLWriter(),
    }
    writers["sphere-binary.stl"].SetFileTypeToBinary()
    for name, writer in writers.items():
        writer.SetInputData(skin if name.endswith(".stl") else grid)
        writer.SetFileName(str(folder / name))
        writer.Write()


def _start_gmsh() -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)


def _points(mesh: Cells) -> vtk.vtkPoints:
    points = vtk.vtkPoints()
    points.SetData(numpy_to_vtk(mesh.points.round(12), deep=True))
    return points


def _cells(mesh: Cells) -> vtk.vtkCellArray:
    cells = vtk.vtkCellArray()
    corners = numpy_to_vtkIdTypeArray(mesh.corners.astype(np.int64).ravel(), deep=True)
    cells.SetData(mesh.corners.shape[1], corners)
    return cells
