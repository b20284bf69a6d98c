"""The export of defects, read back by VTK."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest
from scratch import REPOSITORY, Scratch
from vtkmodules.vtkCommonCore import vtkCommand
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

CORPUS = REPOSITORY / "corpus/std"

# The corners of a right-handed cell of each UCD type, VTK's class for it, and its volume.
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
TRIANGLE = [(0, 0), (1, 0), (0, 1)]
SOLIDS = {
    "tet": ([(0, 0, 1), *((x, y, 0) for x, y in TRIANGLE)], "vtkTetra", 1 / 6),
    "pyr": ([(0, 0, 1), *((x, y, 0) for x, y in SQUARE)], "vtkPyramid", 1 / 3),
    "prism": ([(x, y, z) for z in (1, 0) for x, y in TRIANGLE], "vtkWedge", 1 / 2),
    "hex": ([(x, y, z) for z in (1, 0) for x, y in SQUARE], "vtkHexahedron", 1),
}


@dataclass
class Cell:
    kind: str
    points: set[tuple[float, ...]]
    data: dict[str, Any]


def exported(project: Scratch, *arguments: str | Path) -> list[Cell]:
    project.run("meshvet", "check", "--exit-zero", "--export-defects", "defects.vtu", *arguments)
    reader = vtkXMLUnstructuredGridReader()
    complaints: list[str] = []
    for event in (vtkCommand.ErrorEvent, vtkCommand.WarningEvent):
        reader.AddObserver(event, lambda _, event: complaints.append(event))
    reader.SetFileName(str(project.path / "defects.vtu"))
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    assert complaints == []
    grid = sizes.GetOutput()
    data = grid.GetCellData()
    arrays = [data.GetAbstractArray(at) for at in range(data.GetNumberOfArrays())]

    def cell(index: int) -> Cell:
        points = grid.GetCell(index).GetPoints()
        return Cell(
            grid.GetCell(index).GetClassName(),
            {points.GetPoint(at) for at in range(points.GetNumberOfPoints())},
            {array.GetName(): array.GetValue(index) for array in arrays},
        )

    return [cell(index) for index in range(grid.GetNumberOfCells())]


def test_an_open_solid_comes_with_its_faces_and_its_rim(project: Scratch) -> None:
    text = (CORPUS / "faulty/roof-with-a-hole.std").read_text()
    project.write({"dach <ü>.std": text})
    everything = exported(project, "dach <ü>.std")
    cells = [cell for cell in everything if cell.data["rule"] == "topology/open-polyhedron"]

    line = text.splitlines().index("2 30 4 6 7 9 10") + 1
    origins = {(cell.data["file"], cell.data["line"], cell.data["class"]) for cell in cells}
    assert origins == {("dach <ü>.std", line, "severe")}
    faces = [cell.kind for cell in cells if cell.data["entity"] == "solid 2"]
    assert faces == ["vtkQuad", "vtkTriangle", "vtkTriangle", "vtkTriangle"]
    rim = {cell.data["entity"]: cell.points for cell in cells if cell.data["highlight"]}
    six, seven, nine = (4, 0, 2.5), (4, 3, 2.5), (2, 1.5, 4)
    assert rim == {"edge 67": {six, seven}, "edge 69": {six, nine}, "edge 79": {seven, nine}}


@pytest.mark.parametrize("shape", SOLIDS)
def test_a_solid_keeps_its_type_and_its_sense(project: Scratch, shape: str) -> None:
    corners, kind, volume = SOLIDS[shape]
    nodes = [f"{name} {x} {y} {z}" for name, (x, y, z) in enumerate(corners, 1)]
    listed = " ".join(str(name + 1) for name in range(len(corners)))
    twins = [f"{name} 1 {shape} {listed}" for name in (1, 2)]
    project.write({"twins.inp": "\n".join([f"{len(nodes)} 2 0 0 0", *nodes, *twins, ""])})

    cells = exported(project, "twins.inp")
    assert [cell.data["entity"] for cell in cells] == ["cell 2", "cell 1"]
    assert [cell.data["highlight"] for cell in cells] == [1, 0]
    for cell in cells:
        assert (cell.kind, cell.points) == (kind, set(corners))
        assert cell.data["Volume"] == pytest.approx(volume)
        assert cell.data["rule"] == "topology/duplicate-cell"


def test_a_fold_is_exported_with_the_node_that_has_made_it(project: Scratch) -> None:
    # The hub of a fan of four triangles has crossed its rim.
    nodes = "1 0 0 0\n2 2 0 0\n3 2 2 0\n4 0 2 0\n5 3 1 0\n"
    fan = "1 1 tri 1 2 5\n2 1 tri 2 3 5\n3 1 tri 3 4 5\n4 1 tri 4 1 5\n"
    project.write({"fan.inp": f"5 4 0 0 0\n{nodes}{fan}"})
    cells = {(cell.kind, cell.data["entity"]) for cell in exported(project, "fan.inp")}
    assert cells == {("vtkTriangle", "cell 2"), ("vtkVertex", "node 5")}


def test_a_sound_mesh_gives_an_empty_grid(project: Scratch) -> None:
    assert exported(project, CORPUS / "sound") == []
