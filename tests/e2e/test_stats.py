"""The measures of `meshvet stats` against those of vtkMeshQuality."""

import json
import random
import subprocess

import pytest
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkFiltersVerdict import vtkMeshQuality

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0.5, 0.9, 0)]


def raised(corners):
    return [(x, y, 1) for x, y, _ in corners]


# Each shape: VTK's type and corners, UCD's word and order of them, and Verdict's measures.
SHAPES = {
    "triangle": (
        model.VTK_TRIANGLE,
        TRIANGLE,
        "tri",
        [0, 1, 2],
        {
            "scaled-jacobian": "TriangleScaledJacobian",
            "aspect-ratio": "TriangleAspectRatio",
            "min-angle": "TriangleMinAngle",
        },
    ),
    "quadrilateral": (
        model.VTK_QUAD,
        SQUARE,
        "quad",
        [0, 1, 2, 3],
        {
            "scaled-jacobian": "QuadScaledJacobian",
            "aspect-ratio": "QuadAspectRatio",
            "min-angle": "QuadMinAngle",
            "warpage": "QuadWarpage",
        },
    ),
    "tetrahedron": (
        model.VTK_TETRA,
        [*TRIANGLE, (0.5, 0.3, 0.8)],
        "tet",
        [0, 2, 1, 3],
        {"scaled-jacobian": "TetScaledJacobian", "aspect-ratio": "TetAspectRatio"},
    ),
    "pyramid": (
        model.VTK_PYRAMID,
        [*SQUARE, (0.5, 0.5, 0.9)],
        "pyr",
        [4, 0, 1, 2, 3],
        {"scaled-jacobian": "PyramidScaledJacobian"},
    ),
    "prism": (
        model.VTK_WEDGE,
        TRIANGLE + raised(TRIANGLE),
        "prism",
        [3, 4, 5, 0, 1, 2],
        {"scaled-jacobian": "WedgeScaledJacobian"},
    ),
    "hexahedron": (
        model.VTK_HEXAHEDRON,
        SQUARE + raised(SQUARE),
        "hex",
        [4, 5, 6, 7, 0, 1, 2, 3],
        {"scaled-jacobian": "HexScaledJacobian", "aspect-ratio": "HexMaxEdgeRatio"},
    ),
}
CELLS = 200


def verdict(kind, corners, measure):
    grid, points = model.vtkUnstructuredGrid(), vtkPoints()
    points.SetDataTypeToDouble()
    ids = [points.InsertNextPoint(corner) for corner in corners]
    grid.SetPoints(points)
    grid.InsertNextCell(kind, len(ids), ids)
    return getattr(vtkMeshQuality, measure)(grid.GetCell(0))


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_measures_are_those_of_verdict(meshvet, tmp_path, shape, mirror):
    kind, regular, word, order, measures = SHAPES[shape]
    chance = random.Random(shape)

    def distorted(number):
        stretch = chance.uniform(0.3, 4)
        moved = ([value + chance.uniform(-0.14, 0.14) for value in corner] for corner in regular)
        return [(stretch * x + 10 * number, y, z) for x, y, z in moved]

    cells = [distorted(number) for number in range(CELLS)]
    nodes = [corner for cell in cells for corner in cell]
    lines = [f"{len(nodes)} {CELLS} 0 0 0"]
    lines += [f"{id} {x!r} {y!r} {mirror * z!r}" for id, (x, y, z) in enumerate(nodes, 1)]
    for number in range(CELLS):
        ids = " ".join(str(1 + number * len(order) + place) for place in order)
        lines.append(f"{number + 1} 1 {word} {ids}")
    (tmp_path / "cells.inp").write_text("\n".join(lines) + "\n")

    command = [meshvet, "stats", "--isolated", "--output-format", "json", tmp_path]
    (mesh,) = json.loads(subprocess.check_output(command))["meshes"]
    assert (mesh["cells"], mesh["parts"]) == ({shape: CELLS}, CELLS)
    assert mesh["quality"][shape].keys() == measures.keys()
    for name, measure in measures.items():
        values, found = (
            [verdict(kind, cell, measure) for cell in cells],
            mesh["quality"][shape][name],
        )
        expected = [min(values), max(values), sum(values) / CELLS]
        assert [found["min"], found["max"], found["mean"]] == pytest.approx(expected, rel=1e-9)
        worst = values.index(max(values) if name == "aspect-ratio" else min(values))
        assert found["worst"]["line"] == 2 + len(nodes) + worst
        assert sum(bin["cells"] for bin in found["histogram"]) == CELLS
