"""VTK and meshio write one mesh in every encoding that they offer, and each reads the same."""

import itertools
import json
import subprocess

import meshio
import numpy as np
import pytest
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

CUBES = 7


def report(meshvet, folder, *arguments):
    command = [meshvet, *arguments, "--isolated", "--output-format", "json"]
    return json.loads(subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout)


def figures(meshvet, folder, files):
    """The one set of figures that all files of a folder give, once they have passed."""
    checked = report(meshvet, folder, "check", ".")
    assert checked["diagnostics"] == []
    assert checked["summary"]["files"] == files
    meshes = report(meshvet, folder, "stats", ".")["meshes"]
    assert len(meshes) == files
    keys = ("vertices", "cells", "bounds", "size", "parts")
    distinct = {json.dumps({key: mesh[key] for key in keys}) for mesh in meshes}
    assert len(distinct) == 1
    return json.loads(distinct.pop())


def filtered(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


@pytest.fixture
def image():
    image = vtkImageData()
    image.SetDimensions([CUBES + 1] * 3)
    image.SetSpacing(0.5, 0.25, 1)
    for dtype in ("f4", "f8", "i1", "u2", "i4", "u8"):
        values = numpy_to_vtk(np.ones((image.GetNumberOfPoints(), 3), dtype), deep=True)
        values.SetName(f"flow {dtype}")
        values.SetComponentName(0, "along x")
        image.GetPointData().AddArray(values)
    note = vtkStringArray()
    note.SetName("note")
    for text in ("", "POINTS", "long " * 30):
        note.InsertNextValue(text)
    image.GetFieldData().AddArray(note)
    return image


def write(writer, data, path):
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    assert writer.Write() == 1


def write_legacy(data, folder):
    for version, file_type in itertools.product((42, 51), (1, 2)):
        writer = vtkIOLegacy.vtkDataSetWriter()
        writer.SetFileVersion(version)
        writer.SetFileType(file_type)
        write(writer, data, folder / f"{version}-{file_type}.vtk")
    return 4


def write_xml(writer, data, folder):
    packings = ("None", "ZLib", "LZ4", "LZMA")
    modes = ("Binary", "Appended", "Raw")
    ways = [*itertools.product(modes, packings, (32, 64), ("Little", "Big"))]
    ways.append(("Ascii", "None", 32, "Little"))
    writer.SetBlockSize(4096)
    writer.SetCompressionLevel(1)
    for mode, packing, header, order in ways:
        getattr(writer, f"SetDataModeTo{mode.replace('Raw', 'Appended')}")()
        getattr(writer, f"SetCompressorTypeTo{packing}")()
        getattr(writer, f"SetByteOrderTo{order}Endian")()
        writer.SetEncodeAppendedData(mode != "Raw")
        writer.SetHeaderType(header)
        name = f"{mode}-{packing}-{header}-{order}.{writer.GetDefaultFileExtension()}"
        write(writer, data, folder / name)
    return len(ways)


def test_a_grid_in_every_encoding(meshvet, image, tmp_path):
    grid = filtered(vtkDataSetTriangleFilter(), image)
    files = write_legacy(grid, tmp_path)
    files += write_xml(vtkIOXML.vtkXMLUnstructuredGridWriter(), grid, tmp_path)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4)
    mesh = meshio.Mesh(points, [("tetra", cells)], {"heat": points[:, 0]})
    for version, binary in itertools.product(("4.2", "5.1"), (False, True)):
        meshio.vtk.write(tmp_path / f"meshio-{version}-{binary}.vtk", mesh, version, binary=binary)
    for packing, header in itertools.product((None, "zlib", "lzma"), ("UInt32", "UInt64")):
        meshio.vtu.write(tmp_path / f"meshio-{packing}-{header}.vtu", mesh, True, packing, header)
    meshio.vtu.write(tmp_path / "meshio-text.vtu", mesh, binary=False)

    found = figures(meshvet, tmp_path, files + 11)
    assert found["vertices"] == grid.GetNumberOfPoints()
    assert found["cells"] == {"tetrahedron": grid.GetNumberOfCells()}
    assert found["size"] == pytest.approx(CUBES**3 / 8)


def test_polygonal_data_in_every_encoding(meshvet, image, tmp_path):
    surface = filtered(vtkDataSetSurfaceFilter(), image)
    files = write_legacy(surface, tmp_path)
    files += write_xml(vtkIOXML.vtkXMLPolyDataWriter(), surface, tmp_path)
    assert figures(meshvet, tmp_path, files)["cells"] == {"quadrilateral": 6 * CUBES**2}


def test_structured_points(meshvet, image, tmp_path):
    found = figures(meshvet, tmp_path, write_legacy(image, tmp_path))
    assert found["cells"] == {"hexahedron": CUBES**3}
    assert found["size"] == pytest.approx(CUBES**3 / 8)


def test_the_export_of_defects_passes(meshvet, repository, tmp_path):
    faulty = repository / "corpus/ucd/faulty"
    report(meshvet, tmp_path, "check", faulty, "--export-defects", "defects.vtu")
    assert report(meshvet, tmp_path, "stats", "defects.vtu")["meshes"][0]["cells"]
    summary = report(meshvet, tmp_path, "check", "defects.vtu")["summary"]
    assert (summary["files"], summary["critical"], summary["severe"]) == (1, 0, 0)
