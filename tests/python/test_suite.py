"""Forecasts with the suite of physics."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from conftest import ROOT
from run_checks import assert_identical

SHIPPED = ROOT / "data/gfs_20110115T12.nc"
WEATHER = ROOT / "parameter_files/weather.prm"
DAY = {"Mesh/Cells": 3, "Time/Step": "90 min", "Time/End": "1 day", "Output/Interval": "3 h"}
GROUND = {
    "Output/Grid": "72, 36",
    "Output/Variables": "+land_share, +soil_moisture, +soil_temperature, +sea_temperature, +sea_ice",
}
SAHARA, AMAZON, PACIFIC = {"lon": 7.5, "lat": 22.5}, {"lon": 297.5, "lat": -2.5}, {"lon": 212.5, "lat": -12.5}
STATIONS = {"Stations/Low": "7.5, 22.5, 600", "Stations/High": "7.5, 22.5, 1600"}


@pytest.fixture(scope="module")
def forecast(module_bora):
    return module_bora(DAY | GROUND | STATIONS, file=WEATHER)


def start_from(bora, tmp_path, state):
    state.to_netcdf(tmp_path / "state.nc", encoding=dict.fromkeys(state.data_vars, {}))
    settings = {"Time/End": "90 min", "Case/Weather/File": tmp_path / "state.nc"}
    return bora(DAY | GROUND | settings, file=WEATHER).fields.isel(time=0)


def test_land_has_a_day_and_a_night_and_deserts_do_not_evaporate(forecast):
    daily_range = forecast.fields.temperature_2m.max("time") - forecast.fields.temperature_2m.min("time")
    assert daily_range.sel(SAHARA) > 8 and daily_range.sel(PACIFIC) < 2
    latent = forecast.last.latent_heat / 86400
    assert latent.sel(SAHARA) < 15 and latent.sel(AMAZON) > 50 and latent.sel(PACIFIC) > 50


def test_the_globes_budgets_are_the_earths(forecast):
    mean = forecast.last.weighted(np.cos(np.radians(forecast.last.lat))).mean(("lon", "lat"))
    assert abs(forecast.summary["drift"]["water"]) < 1e-11
    assert 1.5 < mean.precipitation < 4
    assert 215 < mean.outgoing_longwave / 86400 < 270 and 215 < mean.absorbed_shortwave / 86400 < 285


def test_stations_report_the_temperature_at_their_own_height(forecast):
    table = pd.read_csv(forecast.folder / "stations.csv")
    assert (table["Low.temperature_2m"] - table["High.temperature_2m"]).values == pytest.approx(6.5)
    assert table["Low.u_10m"].equals(table["High.u_10m"])


def test_the_bits_survive_a_restart_on_more_ranks_between_two_radiation_calls(bora):
    often = DAY | GROUND | {"Time/End": "6 h", "Output/Interval": "90 min"}
    folder = bora(often | {"Time/End": "90 min"}, file=WEATHER).folder
    resumed = bora(often, "--resume", file=WEATHER, folder=folder, ranks=3)
    assert_identical(resumed, bora(often, file=WEATHER))


def test_the_ground_comes_from_the_analysis_and_else_from_climatologies(forecast, bora, tmp_path):
    state = xr.load_dataset(SHIPPED)
    given = forecast.fields.isel(time=0)
    warmer = start_from(bora, tmp_path, state.assign(skt=(state.skt + 3).assign_attrs(state.skt.attrs)))
    assert (warmer.sea_temperature - given.sea_temperature).sel(PACIFIC) == pytest.approx(3, abs=0.01)

    usual = start_from(bora, tmp_path, state[["gh", "t", "u", "v", "r"]])
    assert 0 < abs(usual.sea_temperature - given.sea_temperature).sel(PACIFIC) < 2.5
    for start in given, usual:
        top = start.soil_moisture[0]
        assert top.sel(SAHARA) < 0.15 and top.sel(AMAZON) > 0.25
        assert start.sea_ice.sel(lat=87.5).mean() > 0.8 and start.snow_water.sel(lon=102.5, lat=62.5) > 20

    thaw = state[["gh", "t", "u", "v", "r"]].assign(skt=xr.full_like(state.skt, 285))
    assert start_from(bora, tmp_path, thaw).snow_water.sel(lon=102.5, lat=62.5) == 0


def test_ecmwfs_layers_of_soil_are_known_by_their_names(bora, tmp_path):
    state = xr.load_dataset(SHIPPED)
    layers = {
        f"stl{n}": (state.skt.dims, np.full(state.skt.shape, 270.0 + 5 * n), {"units": "K"})
        for n in range(1, 5)
    }
    start = start_from(bora, tmp_path, state[["gh", "t", "u", "v", "r"]].assign(layers))
    expected = np.interp([0.05, 0.25, 0.7, 1.5], [0.035, 0.175, 0.64, 1.945], [275, 280, 285, 290])
    assert start.soil_temperature.sel(SAHARA).diff(start.soil_temperature.dims[0]).values == pytest.approx(
        np.diff(expected), abs=1e-3
    )
