"""Forecasts from real weather."""

import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.program import call
from bora_tools.verify.command import main as verify
from conftest import ROOT

SHIPPED = ROOT / "data/gfs_20110115T12.nc"
FORMER = "gfs_20170322T00.nc"
SHORT = {"Mesh/Cells": 4, "Time/End": "2 h", "Output/Grid": "72, 36"}


@pytest.fixture(scope="module")
def forecast(module_bora):
    return module_bora(SHORT | {"Case/Name": "weather"})


def test_the_forecast_starts_calmly_from_the_shipped_state(forecast):
    assert "Warning" not in forecast.output
    assert forecast.fields.time.units == "seconds since 2011-01-15 12:00:00"
    change = forecast.fields.surface_pressure.diff("time")
    assert np.sqrt((change**2).mean()) < 200
    highest = xr.load_dataset(SHIPPED).gh.sel(level=500).max()
    assert abs(forecast.fields.geopotential_height.sel(plev=50000)[0].max() - highest) < 20


def test_a_grib_copy_of_the_shipped_state_gives_the_same_forecast(bora, tmp_path):
    codes = {"gh": "5.3.0", "t": "0.0.0", "u": "2.2.0", "v": "3.2.0", "r": "1.1.0"}
    for name, code in codes.items():
        call(
            ["cdo", "-f", "grb2", f"-setparam,{code}", f"-selname,{name}", str(SHIPPED), str(tmp_path / name)]
        )
    xr.load_dataset(SHIPPED, decode_cf=False)[list(codes)].to_netcdf(tmp_path / "air.nc")
    netcdf, grib = (
        bora(SHORT | {"Case/Name": "weather", "Case/Weather/File": files}).last
        for files in ("air.nc", ", ".join(codes))
    )
    assert abs(grib.geopotential_height - netcdf.geopotential_height).sel(plev=50000).max() < 1
    assert abs(grib.v - netcdf.v).max() < 0.1


def test_a_run_from_the_formerly_shipped_state_needs_the_users_own_copy(bora, tmp_path):
    small = {"Case/Name": "weather", "Mesh/Cells": 1, "Time/End": "1 h"}
    own = shutil.copy(SHIPPED, tmp_path / FORMER)
    folder = bora(small | {"Case/Weather/File": own}).folder
    # The file was the default then, so the user's parameter file need not name it.
    assert bora(small | {"Time/End": "2 h"}, "--resume", folder=folder).summary["steps"] == 2

    (tmp_path / "kept").mkdir()
    moved = shutil.move(own, tmp_path / "kept")
    small |= {"Time/End": "3 h"}
    assert SHIPPED.name in bora(small, "--resume", folder=folder, status=2).error
    assert SHIPPED.name in bora(small | {"Case/Weather/File": own}, status=2).error
    assert bora(small | {"Case/Weather/File": moved}, "--resume", folder=folder).summary["steps"] == 3


def test_a_run_verifies_perfectly_against_itself(forecast):
    verify(
        [str(forecast.folder), str(forecast.folder / "fields.nc"), "--regions", "globe", "--levels", "500"]
    )
    scores = pd.read_csv(forecast.folder / "verification.csv").query("lead_hours == 2")
    assert list(scores.quantity) == ["height", "temperature", "u", "v"]
    assert (scores.ratio < 1e-6).all()


def test_the_moist_forecast_rains_and_keeps_its_water(bora):
    run = bora(SHORT | {"Time/End": "3 h"}, file=ROOT / "parameter_files/weather-moist.prm")
    assert "Warning" not in run.output
    assert 0.01 < run.fields.vapour.sel(plev=85000)[0].max() < 0.02
    assert run.last.precipitation.max() > 0
    assert abs(run.summary["drift"]["water"]) < 1e-10
