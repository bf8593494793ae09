"""Forecasts from real weather."""

import numpy as np
import pandas as pd
import pytest

from bora_tools.verify.command import main as verify
from conftest import ROOT

ORIGINAL = ROOT.parent / "shared/data/3d/reader/gfs.t00z.pgrb2.2p50.f000"
SHORT = {"Mesh/Cells": 4, "Time/End": "2 h", "Output/Grid": "72, 36"}


@pytest.fixture(scope="module")
def forecast(module_bora):
    return module_bora(SHORT, file=ROOT / "parameter_files/weather.prm")


def test_the_forecast_starts_calmly_from_the_analysis(forecast):
    assert "Warning" not in forecast.output
    assert forecast.fields.time.units == "seconds since 2017-03-22 00:00:00"
    change = forecast.fields.surface_pressure.diff("time")
    assert np.sqrt((change**2).mean()) < 200
    assert abs(forecast.fields.geopotential_height.sel(plev=50000)[0].max() - 5929) < 20


def test_the_grib_original_gives_the_same_forecast(bora, forecast):
    if not ORIGINAL.is_file():
        pytest.skip("The GRIB original of the shipped state is not beside the checkout.")
    original = bora(SHORT | {"Case/Name": "weather", "Case/Weather/File": ORIGINAL})
    assert (
        abs(original.last.geopotential_height - forecast.last.geopotential_height).sel(plev=50000).max() < 2
    )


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
