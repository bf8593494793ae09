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


def orders(runs, *names):
    def change(first, second, name):
        return np.linalg.norm(first.last[name] - second.last[name])

    return [np.log2(change(*runs[:2], name) / change(*runs[1:], name)) for name in names]


@pytest.mark.parametrize("capacities", ["moist", "dry"])
def test_latent_heat_is_coupled_at_second_order(bora, capacities):
    # The thermal starts out of balance. Only steps that resolve its sound converge in every field.
    settings = THERMAL | {"Time/End": 40, "Physics/Heat capacities": capacities}
    runs = [bora(settings | {"Time/Step": step}) for step in (0.5, 0.25, 0.125)]
    assert orders(runs, "w", "theta_perturbation", "cloud") == pytest.approx([2, 2, 2], abs=0.2)


def test_cloudy_air_keeps_its_wet_equivalent_potential_temperature(bora):
    # It is uniform around the thermal, and stays so only with the full equations of Bryan and Fritsch.
    def spread(capacities):
        settings = {"Time/End": 400, "Physics/Heat capacities": capacities, "Vertical/Layers": 10}
        air = bora(THERMAL | settings | {"Output/Variables": "+temperature, +pressure"}).last.sel(
            z=slice(6e3, 9e3)
        )
        capacity = 1004.5 + 4190 * (air.vapour + air.cloud)
        dry = air.pressure / (1 + air.vapour * 461.5 / 287)
        latent = (2.501e6 - 2320 * (air.temperature - 273.15)) * air.vapour / (capacity * air.temperature)
        return float((air.temperature * (dry / 1e5) ** (-287 / capacity) * np.exp(latent)).std("x").max())

    assert spread("moist") < 0.05 * spread("dry")


def test_rain_falls_through_a_thermal_at_second_order(bora):
    settings = THERMAL | {"Time/End": 320, "Physics/Schemes": "kessler", "Physics/kessler/Look ahead": True}
    runs = [bora(settings | {"Time/Step": step}) for step in (8, 4, 2)]
    assert orders(runs, "rain", "precipitation") == pytest.approx([2, 2], abs=0.3)


def test_vapour_that_does_not_condense_keeps_its_bounds_as_a_tracer_does(bora):
    layer = "0.001*min(1, max(0, (1500 - z)/700))"
    case = {"Theta": 300, "Vapour": layer, "Theta perturbation": "2*exp(-((x - 4000)^2 + (z - 800)^2)/600^2)"}
    settings = {f"Case/Expression 3D/{name}": value for name, value in case.items()}
    settings |= {"Case/Name": "expression-3d", "Physics/Schemes": "saturation-adjustment", "Mesh/Type": "box"}
    settings |= {"Tracers/Names": "vapour, cloud, twin", "Tracers/twin/Formula": layer, "Mesh/Cells": "8, 1"}
    settings |= {"Mesh/Width": 8000, "Mesh/Length": 1000, "Vertical/Lid": 3000, "Vertical/Layers": 4}
    run = bora(settings | {"Time/Step": 10, "Time/End": 600, "Output/Grid": "80, 1, 30"})
    assert run.summary["ranges"]["vapour"]["greatest"] <= 1e-3
    assert float(abs(run.fields.vapour - run.fields.twin).max()) < 1e-12


WET_GLOBE = {"Case/Name": "weather", "Mesh/Cells": 3, "Time/Step": "90 min", "Output/Grid": "144, 72"}
WET_GLOBE |= {
    "Physics/Schemes": "surface-fluxes, mixing, radiative-cooling, convective-adjustment, condensation"
}


@pytest.mark.parametrize("adapts", [False, True])
def test_on_a_coarse_globe_the_air_stays_unsaturated_and_the_total_rain_never_falls(bora, adapts):
    adaptivity = {"Adaptivity/Dynamic": True, "Adaptivity/Tolerance": 0.3} if adapts else {}
    run = bora(WET_GLOBE | adaptivity | {"Time/End": "2 days", "Output/Interval": "6 h"})
    assert float(run.fields.relative_humidity[1:].max()) < 105
    rain = run.fields.precipitation
    assert float(rain.diff("time").min()) >= 0
    assert run.summary["unknowns_fraction"] < 1 or not adapts


def test_the_map_of_rain_has_the_mean_that_the_air_has_lost(bora):
    run = bora(WET_GLOBE | {"Physics/Schemes": "radiative-cooling, condensation", "Time/End": "1 day"})
    rain = run.last.precipitation
    lost = run.statistics.vapour_mass.iloc[0] - run.statistics.vapour_mass.iloc[-1]
    assert float(rain.weighted(np.cos(np.radians(rain.lat))).mean()) == pytest.approx(lost, rel=0.01)


def test_moist_air_that_nothing_condenses_draws_a_warning(bora):
    assert "100 %" in bora(WET_GLOBE | {"Physics/Schemes": "surface-fluxes"}, "--check").output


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
