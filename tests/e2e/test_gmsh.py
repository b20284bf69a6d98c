"""What the real Gmsh saves passes, and is the same mesh in every version and encoding."""

import json

import gmsh
import pytest

# Gmsh writes versions 1 and 4.0 as text only.
LAYOUTS = [(1, 0), (2, 0), (2, 1), (2.2, 0), (2.2, 1), (4.0, 0), (4.1, 0), (4.1, 1)]


@pytest.fixture
def model():
    """Three unit cubes in a row: of hexahedra, of tetrahedra with pyramids, and of prisms."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    geo = gmsh.model.geo
    corners = [geo.addPoint(0, y, z, 0.6) for y, z in [(0, 0), (1, 0), (1, 1), (0, 1)]]
    lines = [geo.addLine(corners[at], corners[(at + 1) % 4]) for at in range(4)]
    inlet = geo.addPlaneSurface([geo.addCurveLoop(lines)])
    geo.mesh.setTransfiniteSurface(inlet)
    geo.mesh.setRecombine(2, inlet)
    bricks = geo.extrude([(2, inlet)], 1, 0, 0, [2], recombine=True)
    free = geo.extrude([bricks[0]], 1, 0, 0)
    wedges = geo.extrude([free[0]], 1, 0, 0, [2], recombine=True)
    geo.synchronize()
    gmsh.model.addPhysicalGroup(2, [inlet], 1, "inlet")
    gmsh.model.addPhysicalGroup(3, [bricks[1][1]], 2, "steel")
    gmsh.model.addPhysicalGroup(3, [free[1][1], wedges[1][1]], 3, "cast iron")
    gmsh.model.mesh.generate(3)
    yield gmsh.model
    gmsh.finalize()


def save(project, layouts, view=None):
    for version, binary in layouts:
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        path = str(project.path / f"{version}-{binary}.msh")
        gmsh.write(path)
        if view is not None:
            gmsh.view.write(view, path, append=True)


def assert_no_finding(project, files):
    report = json.loads(project.run("meshvet", "check", "--output-format", "json"))
    assert report["diagnostics"] == []
    assert (report["summary"]["files"], report["summary"]["skipped"]) == (files, 0)


@pytest.mark.parametrize(("order", "is_incomplete"), [(1, 0), (2, 0), (2, 1), (3, 0)])
def test_every_layout_passes_with_the_same_stats(project, model, order, is_incomplete):
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", is_incomplete)
    model.mesh.setOrder(order)
    save(project, LAYOUTS)
    assert_no_finding(project, len(LAYOUTS))

    meshes = json.loads(project.run("meshvet", "stats", "--output-format", "json"))["meshes"]
    assert len(meshes) == len(LAYOUTS)
    shapes = ["tetrahedron", "hexahedron", "prism", "pyramid", "quadrilateral"]
    families = ["Tetrahedron", "Hexahedron", "Prism", "Pyramid", "Quadrangle"]
    types = [model.mesh.getElementType(name, order, is_incomplete) for name in families]
    cells = dict(zip(shapes, [len(model.mesh.getElementsByType(t)[0]) for t in types], strict=True))
    # Of the surfaces, only the inlet is in a group.
    cells["quadrilateral"] = len(model.mesh.getElements(2, 1)[1][0])
    for mesh in meshes:
        assert mesh["vertices"] == len(model.mesh.getNodes()[0])
        assert (mesh["cells"], mesh["parts"]) == (cells, 1)
        assert [mesh["size"], mesh["boundary"]["size"]] == pytest.approx([3, 14])
        assert [group["size"] for group in mesh["groups"]] == pytest.approx([1, 1, 2])
        # Version 1 has no names.
        names = ["1", "2", "3"] if mesh["path"][:3] == "1-0" else ["inlet", "steel", "cast iron"]
        assert [group["name"] for group in mesh["groups"]] == names
        for shape, measures in meshes[0]["quality"].items():
            for name, measure in measures.items():
                assert mesh["quality"][shape][name]["mean"] == pytest.approx(measure["mean"])


def test_appended_views_pass(project, model):
    nodes = model.mesh.getNodes()[0]
    view = gmsh.view.add("heat")
    gmsh.view.addHomogeneousModelData(view, 0, "", "NodeData", nodes, [0.5] * len(nodes))
    save(project, [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)], view)
    assert_no_finding(project, 4)


def test_partitions_with_ghosts_pass(project, model):
    gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
    model.mesh.partition(2)
    save(project, LAYOUTS[3:])
    assert_no_finding(project, 5)


def test_parametric_nodes_and_periodic_links_pass(project, model):
    gmsh.clear()
    model.occ.addRectangle(0, 0, 0, 1, 1)
    model.occ.synchronize()
    model.mesh.setPeriodic(1, [2], [4], [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
    model.mesh.generate(2)
    gmsh.option.setNumber("Mesh.SaveParametric", 1)
    # Version 1 has no place for them.
    save(project, LAYOUTS[1:])
    assert_no_finding(project, len(LAYOUTS) - 1)
