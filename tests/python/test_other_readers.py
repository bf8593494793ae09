"""The output in its users' tools: a CF checker, xarray, CDO and VTK."""

import json
import subprocess
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
import xarray as xr
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import VTK_LAGRANGE_QUADRILATERAL
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader

from bora_tools.installation import resource

CF_CHECKER = resource("build/cf-checker/bin/compliance-checker")
RADIUS = 6.37122e6
SPEED = 30


@pytest.fixture(scope="module")
def sphere(module_bora):
    """A zonal flow, with degrees 3 and 4 on two ranks."""
    case = {"Case/Name": "williamson2", "Case/Williamson2/Tilt": 0, "Case/Williamson2/Wind speed": SPEED}
    degrees = {"Adaptivity/Static": True, "Adaptivity/Cap": "if(lat > 0, 4, 3)"}
    output = {"Output/VTU": True, "Output/Interval": "1 h", "Output/Title": "Föhn", "Time/End": "2 h"}
    return module_bora(case | degrees | output, ranks=2)


@pytest.fixture(scope="module")
def mountain(module_bora):
    """A slice whose lowest points are under the ground."""
    case = {"Case/Name": "schaer-mountain", "Mesh/Cells": "50, 4", "Time/Step": "5 s", "Time/End": "5 s"}
    return module_bora(case | {"Output/VTU": True, "Output/Grid": "51, 100", "Output/Single precision": True})


def printed(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def cf_complaints(file):
    attributes = xr.load_dataset(file, decode_times=False).attrs
    # With this attribute the checker would fetch a table of names, in place of its own.
    assert "standard_name_vocabulary" not in attributes
    suite = attributes["Conventions"].replace("CF-", "cf:")
    command = [CF_CHECKER, "--test", suite, "--format", "json", "--output", "-", file]
    done = subprocess.run(command, capture_output=True, text=True)
    report = json.loads(done.stdout)[suite]
    messages = [message for check in report["all_priorities"] for message in check["msgs"]]
    assert report["possible_points"] > 50 and (messages or done.returncode == 0)
    return messages


@pytest.mark.skipif(not CF_CHECKER.exists(), reason="compliance-checker, which .ci/run installs, is missing")
@pytest.mark.parametrize("name", ["sphere", "mountain"])
def test_the_cf_checker_finds_no_error(name, request):
    assert cf_complaints(request.getfixturevalue(name).folder / "fields.nc") == []


def test_xarray_decodes_times_gaps_and_provenance(sphere, mountain):
    fields = xr.load_dataset(sphere.folder / "fields.nc")
    assert fields["time"].values[-1] == np.datetime64("2000-01-01T02:00")
    assert fields.attrs["title"] == "Föhn"
    assert fields.attrs["version"] == sphere.summary["version"]
    assert fields.attrs["parameters"] in (sphere.folder / "parameters.prm").read_text()
    u = xr.load_dataset(mountain.folder / "fields.nc")["u"].isel(time=0)
    assert u.isel(z=0).isnull().any() and u.isel(z=-1).notnull().all()


def test_cdo_knows_the_grid_and_the_times(sphere):
    file = sphere.folder / "fields.nc"
    assert printed("cdo", "-s", "showtimestamp", file).split() == [f"2000-01-01T0{h}:00:00" for h in range(3)]
    mean = printed("cdo", "-s", "outputf,%.6f", "-fldmean", "-seltimestep,1", "-selname,u", file)
    assert float(mean) == pytest.approx(SPEED * np.pi / 4, rel=5e-3)


def test_cdo_reads_a_slice(mountain):
    file = mountain.folder / "fields.nc"
    highest = printed("cdo", "-s", "outputf,%.6f", "-vertmax", "-fldmax", "-timmax", "-selname,u", file)
    assert float(highest) == pytest.approx(float(mountain.fields["u"].max()), rel=1e-6)


def first_solution(run, cells_per_column=1):
    reader = vtkXMLPUnstructuredGridReader()
    reader.SetFileName(
        str(run.folder / ElementTree.parse(run.folder / "solution.pvd").find(".//DataSet").get("file"))
    )
    reader.Update()
    assert reader.GetNumberOfPieces() == run.summary["ranks"]
    assert reader.GetOutput().GetNumberOfCells() == cells_per_column * run.summary["cells"]
    return reader.GetOutput()


def interpolated(grid, name, cell_type=VTK_LAGRANGE_QUADRILATERAL):
    """A point of each cell, between its nodes, and an array's values there, both by VTK's own polynomials."""
    array = vtk_to_numpy(grid.GetPointData().GetArray(name))
    points, values = [], []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        assert cell.GetCellType() == cell_type
        nodes = [cell.GetPointId(node) for node in range(cell.GetNumberOfPoints())]
        point, weights = [0.0] * 3, [0.0] * len(nodes)
        cell.EvaluateLocation(reference(0), (0.13, 0.71, 0.4), point, weights)
        points.append(point)
        values.append(np.array(weights) @ array[nodes])
    return np.array(points), np.array(values)


def test_vtk_interpolates_the_lagrange_cells_onto_the_sphere(sphere):
    grid = first_solution(sphere)
    points, velocity = interpolated(grid, "velocity")
    # Flat cells of this size would be off by 2e-2, and nodes in the wrong order by more.
    assert np.linalg.norm(points, axis=1) / RADIUS == pytest.approx(1, abs=2e-5)
    assert velocity / SPEED == pytest.approx(np.cross([0, 0, 1], points / RADIUS), abs=1e-4)
    assert interpolated(grid, "degree")[1] == pytest.approx(np.where(points[:, 2] > 0, 4, 3))


def test_vtk_finds_the_slice_over_its_mountain(mountain):
    points = vtk_to_numpy(first_solution(mountain).GetPoints().GetData())
    summit = mountain.fields["orography"].idxmax().item()
    assert points[np.abs(points[:, 0] - summit) < 1, 1].min() == pytest.approx(250, rel=0.05)
    assert not points[:, 2].any()
