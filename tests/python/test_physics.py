"""Column physics and water in whole runs. The schemes' own values are in tests/unit/physics."""

import numpy as np
import pytest

THERMAL = {
    "Case/Name": "moist-thermal",
    "Mesh/Cells": "8, 1",
    "Vertical/Layers": 4,
    "Output/Grid": "32, 1, 16",
}
STORM = {"Case/Name": "supercell", "Mesh/Cells": "4, 4", "Mesh/Width": 40000, "Mesh/Length": 40000}
STORM |= {"Vertical/Layers": 4, "Time/Step": 60, "Time/End": "40 min", "Output/Grid": "80, 80, 4"}


def test_a_storm_rains_symmetrically_and_its_water_is_accounted_for(bora):
    run = bora(STORM)
    assert abs(run.summary["drift"]["water"]) < 1e-12
    rain = run.last.precipitation.values
    assert rain.max() > 0.1
    assert abs(rain - rain[::-1]).max() < 1e-3 * rain.max()
    # The budget again, from the map of what fell and the water that is still in the air.
    aloft = run.statistics[["vapour_mass", "cloud_mass", "rain_mass"]].sum(axis=1)
    assert aloft.iloc[0] - aloft.iloc[-1] == pytest.approx(rain.mean(), rel=0.05)
    assert min(run.summary["ranges"][name]["least"] for name in ("vapour", "cloud", "rain")) >= 0


def test_the_moist_wave_keeps_its_water_and_its_chlorine(bora):
    case = {"Case/Name": "moist-baroclinic-wave", "Mesh/Cells": 2, "Time/End": "12 h"}
    run = bora(case | {"Physics/Schemes": "condensation, surface-fluxes, mixing, terminator"})
    assert run.summary["drift"]["vapour_mass"] > 1e-3, "the sea evaporates"
    assert abs(run.summary["drift"]["water"]) < 1e-12
    assert float(abs((run.last.Cl + 2 * run.last.Cl2) / 4e-6 - 1).max()) < 1e-10


def test_physics_is_coupled_at_first_order_and_looking_ahead_removes_most_of_that(bora):
    def w(step, looks_ahead):
        ahead = {"Physics/saturation-adjustment/Look ahead": looks_ahead}
        return bora(THERMAL | ahead | {"Time/Step": step, "Time/End": 200}).last.w

    coarse, medium, fine = (w(step, False) for step in (8, 4, 2))
    order = np.log2(np.linalg.norm(coarse - medium) / np.linalg.norm(medium - fine))
    assert order == pytest.approx(1, abs=0.2)
    limit = 2 * fine - medium
    assert np.linalg.norm(w(8, True) - limit) < np.linalg.norm(coarse - limit) / 3


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Tracers/Names": "vapour"}, "'vapour, cloud'"),
        ({"Tracers/cloud/Formula": "1e-3"}, "another name"),
        ({"Physics/Schemes": "saturation-adjustment, surface-fluxes"}, "surface temperature"),
    ],
)
def test_physics_that_does_not_fit_is_refused(bora, settings, cause):
    run = bora(THERMAL | settings, status=2)
    assert cause in run.error
    assert not run.folder.exists()
