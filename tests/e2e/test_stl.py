"""One surface as VTK writes it, in text and in binary."""

import json

import pytest
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkFiltersSources import vtkSphereSource
from vtkmodules.vtkIOGeometry import vtkSTLWriter


def test_both_forms_pass_with_the_same_stats(project):
    sphere = vtkSphereSource(theta_resolution=60, phi_resolution=40)
    sphere.Update()
    surface = sphere.GetOutput()
    stats = []
    for name, choose_form in [
        ("text.stl", vtkSTLWriter.SetFileTypeToASCII),
        ("binary.stl", vtkSTLWriter.SetFileTypeToBinary),
    ]:
        writer = vtkSTLWriter(file_name=str(project.path / name), input_data=surface)
        choose_form(writer)
        assert writer.Write()
        report = json.loads(project.run("meshvet", "check", "--output-format", "json", name))
        assert (report["diagnostics"], report["summary"]["files"]) == ([], 1)
        (mesh,) = json.loads(project.run("meshvet", "stats", "--output-format", "json", name))[
            "meshes"
        ]
        for measure in mesh["quality"]["triangle"].values():
            measure["worst"] = measure["worst"]["name"]
        # Only text has lines, and a name for its solid.
        stats.append({key: mesh[key] for key in mesh if key not in ("path", "groups")})

    text, binary = stats
    assert text == binary
    assert text["vertices"] == surface.GetNumberOfPoints()
    assert text["cells"] == {"triangle": surface.GetNumberOfCells()}
    assert text["size"] == pytest.approx(vtkMassProperties(input_data=surface).GetSurfaceArea())
