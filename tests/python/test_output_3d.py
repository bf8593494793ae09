"""The files of three-dimensional runs, in their users' tools."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_LAGRANGE_HEXAHEDRON

from bora_tools.plot.command import main as plot
from test_other_readers import CF_CHECKER, cf_complaints, first_solution, interpolated, printed

WAVE = {
    **{"Case/Name": "baroclinic-wave", "Mesh/Cells": 2, "Vertical/Layers": 3, "Time/Step": "1 h"},
    **{
        "Time/End": "4 h",
        "Output/Interval": "2 h",
        "Output/Mean start": "1 h",
        "Output/Mean interval": "1 h",
    },
    "Stations/On a grid point": "45, 45",
}


@pytest.fixture(scope="module")
def wave(module_bora):
    return module_bora(WAVE | {"Output/VTU": True, "Output/Vertical exaggeration": 50}, ranks=2)


def last_means(run):
    return xr.load_dataset(run.folder / "means.nc", decode_times=False).isel(time=-1)


def test_resumed_means_on_one_rank_equal_straight_ones_on_two(wave, bora):
    bora(WAVE | {"Time/End": "2 h"}, folder="run")
    resumed = bora(WAVE, "--resume", folder="run")
    assert last_means(resumed)["samples"] == 4
    xr.testing.assert_allclose(last_means(resumed), last_means(wave), rtol=1e-7, atol=1e-7)
    xr.testing.assert_allclose(resumed.fields, wave.fields, rtol=1e-7, atol=1e-7)


def test_a_level_above_the_lid_is_refused_before_anything_is_written(bora):
    run = bora(WAVE | {"Output/Pressure levels": "500, 1"}, status=2)
    assert "1 hPa lies above the lid" in run.error and not run.folder.exists()


def test_a_station_agrees_with_the_map(wave):
    series = pd.read_csv(wave.folder / "stations.csv")["On a grid point.surface_pressure"]
    assert series.iloc[-1] == pytest.approx(
        wave.last["surface_pressure"].sel(lon=45, lat=45).item(), rel=1e-12
    )


@pytest.mark.skipif(not CF_CHECKER.exists(), reason="compliance-checker, which .ci/run installs, is missing")
@pytest.mark.parametrize("name", ["fields.nc", "means.nc"])
def test_the_cf_checker_finds_no_error(wave, name):
    assert cf_complaints(wave.folder / name) == []


def test_cdo_knows_the_levels(wave):
    operators = ("-fldmax", "-seltimestep,3", "-sellevel,25000", "-selname,u")
    strongest = printed("cdo", "-s", "outputf,%.6f", *operators, wave.folder / "fields.nc")
    assert float(strongest) == pytest.approx(wave.last["u"].sel(plev=25000).max().item(), rel=1e-6)


def test_vtk_interpolates_the_hexahedra_to_their_heights(wave):
    grid = first_solution(wave, cells_per_column=3)
    points, heights = interpolated(grid, "z", VTK_LAGRANGE_HEXAHEDRON)
    drawn = (np.linalg.norm(points, axis=1) - wave.fields.attrs["planet_radius"]) / 50
    assert drawn == pytest.approx(heights, abs=10)
    assert vtk_to_numpy(grid.GetPointData().GetArray("z")).max() == pytest.approx(30e3)


def test_the_means_and_the_extremes_are_drawn(wave):
    plot([str(wave.folder), "--only", "climate", "extremes"])
    assert (wave.folder / "plots/.manifest").read_text().split() == ["extremes.png", "climate.png"]


def test_a_box_that_is_uniform_in_y_is_drawn_in_section(bora):
    thermal = {"Case/Name": "moist-thermal", "Mesh/Cells": "6, 1", "Vertical/Layers": 3, "Time/End": "2 s"}
    run = bora(thermal | {"Output/Grid": "20, 1, 10"})
    assert run.fields["w"].dims == ("time", "z", "y", "x")
    assert run.fields["relative_humidity"].isel(time=0).values == pytest.approx(100, abs=3)
    plot([str(run.folder), "--only", "section", "levels"])
    assert (run.folder / "plots/.manifest").read_text().split() == ["section.png"]
