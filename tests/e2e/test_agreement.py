"""The same defect gives the same findings and the same figures in every mesh format."""

import json
import re

import numpy as np
import pytest
from meshes import Cells, cube, sphere
from writers import write_all


def on_lattice(mesh):
    """With coordinates that every writer keeps exactly, also in single precision."""
    return Cells(np.round(mesh.points * 256), mesh.corners)


BLOCK = on_lattice(cube(5)[0])
BOX = Cells(np.indices([2] * 3).reshape(3, -1).T * 64.0, cube(1)[0].corners)
CHIP = Cells(np.vstack([np.zeros(3), 64 * np.eye(3)]), np.array([[0, 1, 2, 3]]))
BALL = on_lattice(sphere(200))
# Cells and a vertex far from the boundary.
INNER, OTHER_INNER, MIDDLE = 6 * 31, 6 * 93, 86


def beside(mesh, other, shift):
    points = np.vstack([mesh.points, other.points + shift])
    return Cells(points, np.vstack([mesh.corners, other.corners + len(mesh.points)]))


def merged(mesh):
    points, places = np.unique(mesh.points, axis=0, return_inverse=True)
    return Cells(points, places.ravel()[mesh.corners])


def without(mesh, *cells):
    return Cells(mesh.points, np.delete(mesh.corners, cells, axis=0))


def twice(mesh, cell):
    return Cells(mesh.points, np.vstack([mesh.corners, mesh.corners[cell]]))


def turned(mesh, cell):
    corners = mesh.corners.copy()
    corners[cell, :2] = corners[cell, 1::-1]
    return Cells(mesh.points, corners)


def moved(mesh, vertex, step):
    points = mesh.points.copy()
    points[vertex] += step
    return Cells(points, mesh.corners)


DEFECTS = {
    "none in a solid": (BLOCK, []),
    "two lost cells": (without(BLOCK, INNER, OTHER_INNER), ["topology/missing-cell"] * 2),
    "a cell twice": (twice(BLOCK, INNER), ["topology/duplicate-cell"]),
    "a cell inside out": (turned(BLOCK, INNER), ["geometry/inverted-cell"]),
    "a fold": (moved(BLOCK, MIDDLE, [70, 9, 5]), ["geometry/overlapping-cells"]),
    "a thrown corner": (moved(BLOCK, 0, -9000), ["geometry/stray-vertex"]),
    "a flat cell": (beside(BOX, moved(CHIP, 3, [9, 9, -64]), 99), ["geometry/zero-size"]),
    "bodies in each other": (beside(BLOCK, BOX, 220), ["geometry/intersecting-cells"]),
    "bodies not joined": (beside(BOX, BOX, [64, 16, 8]), ["topology/unjoined-interface"]),
    "a hinge": (merged(beside(BOX, BOX, 64)), ["topology/hinged-cells"]),
    "a loose cell": (beside(BLOCK, CHIP, 999), ["topology/detached-part"]),
    "none in a surface": (BALL, []),
    "a hole": (without(BALL, 44), ["topology/hole-in-surface"]),
    "a flipped facet": (turned(BALL, 44), ["topology/flipped-surface-cell"]),
    "surfaces that cross": (
        beside(BALL, BALL, [300, 7, 5]),
        ["geometry/self-intersecting-surface"],
    ),
}


@pytest.mark.parametrize("defect", DEFECTS)
def test_rule_count_and_stats_agree(project, defect):
    mesh, due = DEFECTS[defect]
    write_all(project.path, mesh)
    found: dict[str, list[str]] = {path.name: [] for path in project.path.iterdir()}
    assert len(found) == 8
    numbers = set()
    # meshio writes more digits than CalculiX reads.
    options = ["--exit-zero", "--output-format", "json", "--ignore", "abaqus/long-number"]
    report = project.run("meshvet", "check", *options)
    for finding in json.loads(report)["diagnostics"]:
        found[finding["path"]].append(finding["rule"])
        numbers.add(tuple(re.findall(r"(\d+) (?:cell|element|solid|facet)s", finding["message"])))
    expected = dict.fromkeys(found, due)
    if defect == "a cell inside out":
        # Its solids list their faces without a sense.
        expected["standard.std"] = []
    assert found == expected
    assert len(numbers) <= 1

    stats = project.run("meshvet", "stats", "--output-format", "json")
    meshes = json.loads(stats)["meshes"]
    assert len(meshes) == len(found)
    for other in meshes:
        assert figures(other) == pytest.approx(figures(meshes[0])), other["path"]
        assert (other["cells"], other["bounds"]) == (meshes[0]["cells"], meshes[0]["bounds"])


def figures(mesh):
    measures = {
        (name, figure): measure[figure]
        for by_name in mesh["quality"].values()
        for name, measure in by_name.items()
        for figure in ("min", "max", "mean")
    }
    return measures | mesh["boundary"] | {key: mesh[key] for key in ("vertices", "size", "parts")}
