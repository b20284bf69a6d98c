"""A name from a file stays text in every report."""

import json
import re
from urllib.parse import quote
from xml.etree import ElementTree

import pytest

# Markup, terminal codes, a change of direction, and commands for the logs of CI services.
NAME = "<img>&\x1b]0;x\x07\x9b\u202e::error::%0A##[error]]]>MARK"
# With one of these signs a deck would be a template.
IN_DECK = re.sub("[%[>]", "", NAME)
IN_XML = "".join(f"&#{ord(letter)};" for letter in NAME.replace("::error", "\n::error"))
HARMFUL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]|^\s*::error::|##\[", re.MULTILINE)

FILES = {
    "group.msh": f"""\
$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n2 1 "{NAME}"\n2 2 "{NAME}2"\n$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes
$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements
""",
    "sets.inp": f"""\
*PART, NAME={IN_DECK}\n*NODE\n1, 0, 0\n2, 1, 0\n3, 0, 1
*ELEMENT, TYPE=CPS3, ELSET={IN_DECK}\n1, 1, 2, 3
*SOLID SECTION, ELSET={IN_DECK}, MATERIAL={IN_DECK}\n*END PART
*STEP\n*BOUNDARY\n{IN_DECK}2, 1\n*END STEP
""",
    "include.inp": f"*NODE\n1, 0, 0, 0\n*INCLUDE, INPUT={IN_DECK}\n",
    "array.vtk": f"""\
# vtk DataFile Version 3.0\n{NAME}\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 0 1 1 1
POINT_DATA 2\nSCALARS {NAME} float\nLOOKUP_TABLE default\n1
SCALARS {quote(NAME)} float\nLOOKUP_TABLE default\n1 2 3
""",
    "array.vtp": f"""\
<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="2">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">0 0 0 1 1 1</DataArray>
</Points><PointData><DataArray type="Float32" Name="{IN_XML}" format="ascii">1</DataArray>
</PointData></Piece></PolyData></VTKFile>
""",
    "series.pvd": f"""\
<VTKFile type="Collection"><Collection><DataSet timestep="0" file="{IN_XML}"/></Collection>
</VTKFile>
""",
    "solid.stl": f"""\
solid {NAME}\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0
endloop\nendfacet\nendsolid {NAME}\nsolid {NAME}2\nfacet normal 0 0 1 {NAME}
""",
}


def shown(project, *arguments):
    project.write(FILES)
    text = project.run("meshvet", *arguments)
    assert "img" in text.lower()
    return text


@pytest.mark.parametrize("form", ["text", "concise", "github", "junit", "html"])
def test_in_a_report_for_people(project, form):
    report = shown(project, "check", "--exit-zero", "--select", "all", "--output-format", form)
    assert HARMFUL.findall(report) == []
    assert all(name in report for name in FILES)
    if form == "junit":
        assert ElementTree.fromstring(report).find(".//img") is None
    if form == "html":
        assert "<img>" not in report.lower()
    if form == "github":
        assert "::error::%0A" not in report


@pytest.mark.parametrize("form", ["json", "sarif", "gitlab"])
def test_in_a_report_for_programs(project, form):
    report = shown(project, "check", "--exit-zero", "--output-format", form)
    assert HARMFUL.findall(json.dumps(json.loads(report), ensure_ascii=False)) == []
    assert "\\u001b" not in report


@pytest.mark.parametrize("form", ["text", "json"])
def test_in_stats(project, form):
    project.write({"whole.stl": FILES["solid.stl"].partition(f"solid {NAME}2")[0]})
    report = shown(project, "stats", "--output-format", form, "group.msh", "sets.inp", "whole.stl")
    assert report.count("MARK") == 3, "each file has one group with a cell"
    assert HARMFUL.findall(report) == []
    assert "\\u001b" not in report
