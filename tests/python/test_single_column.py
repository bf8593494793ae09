"""The case single-column: each prescribed forcing against its exact effect."""

import numpy as np
import pytest

from bora_tools.plot import command as plot

COLUMN = "Case/Single column/"
BARE = {"Case/Name": "single-column", "Physics/Schemes": "", "Time/End": "1 day", "Output/Grid": "1, 1, 30"}


def test_rain_balances_the_cooling_and_the_water_is_kept(bora):
    run = bora(
        {"Case/Name": "single-column", "Time/End": "30 days", "Output/Grid": None, "Output/Interval": "1 day"}
    )
    assert abs(run.summary["drift"]["water"]) < 1e-12
    assert 1.5 < run.fields.precipitation[-10:].diff("time").mean() < 4.5
    assert plot.main([str(run.folder)]) == 0 and (run.folder / "plots/column.png").exists()


def test_the_wind_turns_about_the_geostrophic_one(bora):
    end = bora(BARE | {COLUMN + "Latitude": 30, COLUMN + "u": 10, COLUMN + "Geostrophic u": 4}).last
    assert abs(end.u + 1j * end.v - 4 - 6 * np.exp(-7.292e-5j * 86400)).max() < 1e-4


def test_subsidence_and_heating_change_theta_at_their_rates(bora):
    layered = BARE | {COLUMN + "Theta": "300 + z/100", "Vertical/Lid": 10e3, "Time/End": "6 h"}
    for forcing in ({COLUMN + "Vertical wind": -0.002}, {COLUMN + "Heating": "4e-5*t/21600"}):
        # Higher up, the expansion of the air below takes a part of it back.
        theta = bora(layered | forcing).fields.theta.sel(z=slice(0, 1e3))
        assert (theta[-1] - theta[0]).values == pytest.approx(0.432, rel=0.02)


def test_prescribed_fluxes_bring_their_water(bora):
    moist = {
        "Physics/Schemes": "convective-adjustment, condensation",
        COLUMN + "Vapour": 0,
        "Time/End": "1 h",
    }
    run = bora(BARE | moist | {COLUMN + "Latent heat flux": 100, COLUMN + "Sensible heat flux": 20})
    assert run.statistics.vapour_mass.iloc[-1] == pytest.approx(100 * 3600 / 2.5e6, rel=1e-9)
    assert "moist scheme" in bora(BARE | {COLUMN + "Latent heat flux": 100}, status=2).error


def test_the_schemes_feel_a_ground_that_cools(bora):
    def lowest(temperature):
        ground = {"Physics/Schemes": "surface-fluxes", COLUMN + "Surface temperature": temperature}
        return bora(BARE | ground | {"Output/Grid": "1, 1", "Output/Heights": 18}).last.theta

    assert lowest(300) - lowest("300 - 10*t/86400") > 5
