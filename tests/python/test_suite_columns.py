"""The suite of physics in single columns, against large-eddy simulations and cloud-resolving models."""

import numpy as np
import pytest

from conftest import ROOT
from run_checks import HOUR

DAY = 24 * HOUR


@pytest.fixture(params=[None, "30 min"], ids=["own-step", "long-step"])
def column(request, bora):
    def run(name, settings=()):
        own = {"Time/Step": request.param, "Output/Grid": None, "Output/Interval": None}
        result = bora(own | dict(settings), file=ROOT / f"parameter_files/column-{name}.prm")
        assert abs(result.summary["drift"].get("water") or 0) < 1e-11
        return result.fields.squeeze()

    return run


def rate(total):
    """The mean rate of what has been summed, for each second."""
    return float((total[-1] - total[0]) / (total.time[-1] - total.time[0]))


def test_a_stable_night_has_a_shallow_boundary_layer(column):
    night = column("gabls")
    assert 150 < night.boundary_layer_height[-1] < 260
    assert 0.24 < night.friction_velocity[-1] < 0.32
    assert -0.016 < rate(night.sensible_heat[-2:]) / (1004 * 1.33) < -0.009


def test_trade_cumulus_balances_its_forcing(column):
    trades = column("bomex")
    late = trades.sel(time=slice(3 * HOUR, None)).mean("time")
    assert 450 < late.cumulus_base < 750 and 1200 < late.cumulus_top < 2200
    assert 0.015 < late.shallow_mass_flux < 0.04
    assert trades.precipitation[-1] < 1e-3
    drift = abs(trades.isel(time=-1) - trades.isel(time=0)).sel(z=slice(0, 3000)).max()
    assert drift.theta < 1.5 and drift.vapour < 1.5e-3


def test_cumulus_grows_through_a_day_over_land(column):
    day = column("arm")
    assert 14 < 11.5 + day.time[day.cumulus_top > 0][0] / HOUR < 17
    assert 1000 < day.cumulus_base.max() < 1800 and 2000 < day.cumulus_top.max() < 3500
    assert day.precipitation[-1] < 0.5


@pytest.mark.parametrize(("column", "method"), [(None, "automatic"), ("30 min", "grey")], indirect=["column"])
def test_a_desert_has_hot_days_and_cool_nights_and_stays_dry(column, method):
    last = column("desert", {"Physics/radiation/Method": method}).sel(time=slice(9 * DAY, None))
    assert 10 < np.ptp(last.temperature_2m.values) < 25 < np.ptp(last.skin_temperature.values) < 45
    assert 12 <= last.temperature_2m.idxmax() % DAY / HOUR <= 17
    assert abs(rate(last.latent_heat)) < 1 and rate(last.sensible_heat) > 30


@pytest.mark.parametrize("column", ["30 min"], indirect=True)
def test_radiation_and_convection_reach_their_equilibrium(column, bora):
    if "RRTMGP" in bora({"Case/Name": "single-column", "Physics/Suite": "full"}, "--check").output:
        pytest.skip("Bora was built without RTE+RRTMGP")
    late = column("equilibrium").sel(time=slice(40 * DAY, None))
    assert 2.5 < rate(late.precipitation) * DAY < 4.5
    assert 28 < late.precipitable_water.mean() < 48
    assert 260 < rate(late.outgoing_longwave) < 290
    assert 188 < late.temperature.mean("time").min() < 205
