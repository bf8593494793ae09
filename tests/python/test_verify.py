"""bora-verify, on a made-up run whose errors are known."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.errors import InputError
from bora_tools.verify.command import main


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
