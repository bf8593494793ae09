"""bora-verify, on a made-up run whose errors are known, and on a forecast of WRF."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.errors import InputError
from bora_tools.reader import Reader
from bora_tools.verify.box import Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.command import main
from bora_tools.verify.comparisons import compare
from bora_tools.verify.file_forecast import FileForecast
from conftest import ROOT


def heights(hours, lat, lon, time_units):
    """At 500 hPa, a wave that stands still while the whole surface rises by a metre an hour."""
    coordinates = {
        "time": ("time", np.array(hours) * (3600 if "seconds" in time_units else 1), {"units": time_units}),
        "plev": ("plev", [50000.0], {"units": "Pa"}),
        "lat": ("lat", lat, {"units": "degrees_north"}),
        "lon": ("lon", lon, {"units": "degrees_east"}),
    }
    wave = 100 * np.outer(np.cos(np.radians(lat)), np.sin(np.radians(lon)))
    values = 5500 + np.reshape(hours, (-1, 1, 1, 1)) + wave
    return xr.Dataset({"geopotential_height": (list(coordinates), values, {"units": "m"})}, coordinates)


@pytest.fixture
def analyses(tmp_path):
    """The run beside them is 3 m too high after the start, and 40 m more at 24 h."""
    run = heights(
        np.arange(0, 37, 6), np.arange(-87.5, 90, 5), np.arange(2.5, 360, 5), "seconds since 2020-01-01"
    )
    run["geopotential_height"][1:] += 3
    run["geopotential_height"][4] += 40
    run.to_netcdf(tmp_path / "fields.nc")
    return heights(
        [0, 24, 48], np.arange(90, -91, -10.0), np.arange(-180, 180, 10.0), "hours since 2020-01-01"
    )


def scores(tmp_path, analyses):
    analyses.to_netcdf(tmp_path / "analyses.nc")
    main([str(tmp_path), str(tmp_path / "analyses.nc"), "--regions", "north"])
    return pd.read_csv(tmp_path / "verification.csv", index_col="lead_hours")


def test_errors_stand_beside_those_of_persistence(tmp_path, analyses):
    table = scores(tmp_path, analyses)
    assert list(table.index) == [0, 24]
    figures = table.loc[24, ["rms", "bias", "persistence_rms", "persistence_bias"]]
    assert list(figures) == pytest.approx([43, 43, 24, -24], abs=0.01)
    assert (tmp_path / "plots/verification.png").is_file()


def test_daily_means_are_compared_with_the_mean_of_the_forecast(tmp_path, analyses):
    analyses["geopotential_height"].attrs["cell_methods"] = "time: mean"
    analyses["bounds"] = (("time", "end"), analyses.time.values[:, None] + [-12, 12])
    analyses.time.attrs["bounds"] = "bounds"
    assert scores(tmp_path, analyses).bias[24] == pytest.approx(3 + 40 / 4, abs=0.01)


def test_analyses_of_other_days_are_refused(tmp_path, analyses):
    analyses.time.attrs["units"] = "hours since 2021-01-01"
    with pytest.raises(InputError, match="from 2021-01-01 00:00:00 to 2021-01-03"):
        scores(tmp_path, analyses)


def test_a_level_is_not_scored_under_the_ground(tmp_path, analyses):
    is_high = analyses.lon > 100
    analyses["sp"] = (1000 - 600 * is_high + 0 * analyses.lat * analyses.time).assign_attrs(units="hPa")
    analyses["geopotential_height"].values[..., is_high] += 500
    assert scores(tmp_path, analyses).rms[24] == pytest.approx(43, abs=0.01)


def test_wrf_has_its_known_scores(tmp_path):
    folder = Path(os.environ.get("BORA_REGIONAL_DIR", ROOT.parent / "shared/data/regional/reader")).parent
    wrf, rain, analysis = (
        folder / f"cases/us_20050807T{name}.nc" for name in ("00_24h_wrf", "00_24h_rain", "12_analysis")
    )
    if not wrf.exists():
        pytest.skip(f"There is no {wrf}")
    with Reader() as own, Reader() as reader:
        forecast = FileForecast(own, wrf)
        in_box = Choices(levels=[850, 500, 250], box=Box(-115, -80, 30, 48))
        outcomes = compare(forecast, reader, [analysis, rain], in_box)
        outcomes += compare(forecast, reader, [folder / "observations/us_stations_20050807.csv"], Choices())
    tables = {
        stem.removeprefix("verification_"): table for own in outcomes for stem, table in own.tables.items()
    }

    errors = pd.concat(outcomes[0].tables.values()).fillna({"level": 0}).set_index(["quantity", "level"])
    for key, digits, figures in [
        (("height", 500), 1, [8.6, 15.1]),
        (("temperature", 500), 2, [0.80, 1.20]),
        (("temperature", 850), 2, [1.47, 2.88]),
        (("wind", 250), 1, [4.3, 7.7]),
        (("wind", 850), 1, [3.9, 6.3]),
        (("surface_pressure", 0), 2, [0.99, 1.35]),
        (("temperature_2m", 0), 1, [2.1, 8.6]),
        (("wind_10m", 0), 1, [2.2, 4.5]),
    ]:
        assert list(errors[["rms", "persistence_rms"]].round(digits).loc[key]) == figures, key

    stations = tables["stations"].query("lead_hours == 'all'").set_index("quantity").round(1)
    assert list(stations.loc["temperature_2m", ["rms", "bias", "persistence_rms"]]) == [3.2, 1.9, 7.3]
    assert list(stations.loc["wind_speed_10m", ["rms", "persistence_rms"]]) == [1.8, 2.5]

    amounts, threats = (tables[stem].set_index("weights") for stem in ("rain", "threat"))
    figures = amounts.round(1).loc["area", ["forecast_mean", "observed_mean", "rms", "rms_of_none"]]
    assert list(figures) == [2.7, 2.1, 6.0, 4.8]
    assert round(amounts.correlation["equal"], 2) == 0.32
    assert list(threats.equitable_threat_score["equal"].round(2))[:3] == [0.33, 0.17, 0.11]
    assert outcomes[1].write(tmp_path)[-1].name == "verification_rain.png"


def test_nothing_is_written_beside_another_models_file(tmp_path, analyses, capsys):
    analyses.to_netcdf(tmp_path / "analyses.nc")
    before = set(tmp_path.iterdir())
    main([str(tmp_path / "fields.nc"), str(tmp_path / "analyses.nc"), "--box", "170", "-170", "0", "40"])
    assert "| box    | 24       | 43.00 |" in capsys.readouterr().out
    assert set(tmp_path.iterdir()) == before
