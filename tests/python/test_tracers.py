"""Tracers, pure transport and the limiter, on small meshes."""

import numpy as np
import pytest
import xarray as xr

DAY = 86400
ROTATION = {"Case/Name": "williamson1", "Mesh/Cells": 3, "Time/Step": "1 d"}
DEFORMATION = {"Case/Name": "deformational-flow", "Mesh/Cells": 4, "Time/Step": "8 h"}
DIVERGENT = DEFORMATION | {"Case/Deformational flow/Wind": "divergent"}
MOUNTAIN = {"Case/Name": "williamson5", "Mesh/Cells": 4, "Time/Step": "1 h", "Time/End": "1 d"}
BUBBLE = {"Case/Name": "warm-bubble", "Mesh/Cells": "8, 10", "Time/Step": 4, "Time/End": 200}
ADAPTIVE = {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 3, "Adaptivity/Tolerance": 0.1}
FINE_GRID = {"Output/Grid": "240, 120"}


def tracers(**definitions):
    """Settings from a formula, or a dictionary of parameters, for each name."""
    settings = {"Tracers/Names": ", ".join(definitions)}
    for name, definition in definitions.items():
        parameters = definition if isinstance(definition, dict) else {"Formula": definition}
        settings |= {f"Tracers/{name}/{key}": value for key, value in parameters.items()}
    return settings


def error(run, name):
    return run.summary["errors"][name]["l2"]


def largest_drift(run, name):
    mass = run.statistics[f"{name}_mass"]
    return abs(mass / mass[0] - 1).max()


def is_within(field, lowest, highest):
    return lowest - 1e-12 <= field.min() and field.max() <= highest + 1e-12


@pytest.mark.parametrize("degree", [2, 3, 4])
def test_hills_converge_at_the_order_of_the_degree(bora, degree):
    settings = ROTATION | tracers(gaussian_hills={}) | {"Tracers/Limiter": False, "Time/End": "2 d"}
    settings |= {"Discretization/Pressure degree": degree}
    coarse, fine = (bora(settings | {"Mesh/Cells": n, "Time/Step": 2 * DAY / n}) for n in (4, 8))
    assert np.log2(error(coarse, "gaussian_hills") / error(fine, "gaussian_hills")) > degree + 0.5


def test_limited_bells_return_and_cylinders_stay_within_bounds(bora):
    settings = {"Case/Name": "deformational-flow", "Output/Interval": "3 d"} | FINE_GRID
    run = bora(settings | {"Tracers/Names": "cosine_bells, slotted_cylinders"})
    assert (run.summary["cells"], run.summary["steps"]) == (6 * 12**2, 120)
    assert error(run, "cosine_bells") <= 0.033
    assert is_within(run.fields["slotted_cylinders"], 0.1, 1)
    assert run.summary["mean_iterations"] == 0


def test_the_limiter_leaves_a_smooth_peak_alone(bora):
    settings = ROTATION | tracers(q="exp(2 * x + y)") | {"Mesh/Cells": 5}
    limited, free = (bora(settings | {"Tracers/Limiter": on}).summary["errors"]["q"] for on in (True, False))
    assert limited["linf"] < 1.5 * free["linf"] < 1e-3


@pytest.mark.parametrize("limiter", [True, False])
@pytest.mark.parametrize(
    "flow", [DIVERGENT, MOUNTAIN, MOUNTAIN | ADAPTIVE], ids=["wind", "water", "adaptive"]
)
def test_constants_linear_relations_and_masses_are_kept(bora, flow, limiter):
    bell = "max(0, x + z - 0.8)^2"
    settings = tracers(constant=0.3, bell=bell, related=f"3 - 2 * {bell}", block="if(x * y > 0.2, 1, 0)")
    run = bora(flow | settings | FINE_GRID | {"Tracers/Limiter": limiter})
    assert is_within(run.fields["constant"], 0.3, 0.3)
    assert abs(run.last["related"] - (3 - 2 * run.last["bell"])).max() < (1e-10 if limiter else 1e-12)
    assert max(largest_drift(run, name) for name in ("constant", "bell", "related", "block")) < 1e-12
    assert is_within(run.fields["block"], 0, 1) == limiter
    assert (run.summary["unknowns_fraction"] < 1) == ("Adaptivity/Dynamic" in flow)


def test_the_reported_mass_is_that_of_the_output(bora):
    run = bora(DIVERGENT | FINE_GRID | tracers(gaussian_hills={}) | {"Time/End": "6 d"})
    assert run.last["density"].max() > 2
    mass = (
        (run.last["density"] * run.last["gaussian_hills"]).weighted(np.cos(np.radians(run.last.lat))).mean()
    )
    assert mass == pytest.approx(run.statistics["gaussian_hills_mass"][0], rel=1e-3)


def test_mass_is_restored_where_the_error_arose(bora):
    # One step's error is within reach of the block. The other half of the globe has room, and no error.
    settings = DIVERGENT | tracers(q="if(z > 0.7, if(x > 0, 1, 0), 0.5)") | {"Time/End": "8 h"}
    fixed, free = (bora(settings | {"Tracers/Mass fixer": on}) for on in (True, False))
    assert largest_drift(free, "q") > 1e-9 and largest_drift(fixed, "q") < 1e-13
    assert abs(fixed.last["q"].sel(lat=slice(-90, 0)) - 0.5).max() < 1e-13


@pytest.mark.parametrize("tilt", [90, 45], ids=["poles", "corners"])
def test_steps_of_five_cells_are_accurate_across_ranks(bora, tilt):
    settings = ROTATION | tracers(gaussian_hills={}) | {"Case/Williamson1/Tilt": tilt}
    settings |= {"Mesh/Cells": 6, "Time/Step": "64 h", "Time/End": "320 h"}
    one, three = (bora(settings, ranks=ranks) for ranks in (1, 3))
    assert error(three, "gaussian_hills") < 3e-4
    assert abs(one.last["gaussian_hills"] - three.last["gaussian_hills"]).max() < 1e-10


def test_sources_and_decay_move_values_bounds_and_mass(bora):
    run = bora(
        ROTATION
        | {"Time/End": "4 d", "Time/Step": "3 h", "Case/Williamson1/Tilt": 0}
        | tracers(
            fading={"Formula": "2 + x", "Decay time": "2 d", "Units": "kg kg-1"},
            fed={"Source": "1e-5 * z^2", "Decay time": "2 d"},
            timed={"Source": "if(t < 86400, 1e-5 * x^2, 0)"},
            trail={"Source": "1e-5 * x"},
        )
    )
    last, latitude, longitude = run.last, np.radians(run.last.lat), np.radians(run.last.lon)
    assert error(run, "fading") < 1e-3 and last["fading"].units == "kg kg-1"
    assert abs(last["fed"] - 2e-5 * DAY * (1 - np.exp(-2)) * np.sin(latitude) ** 2).max() < 3e-3
    assert run.statistics["timed_mass"].iloc[-1] == pytest.approx(1e-5 * DAY / 3, rel=1e-9)
    assert is_within(last["timed"], 0, 1e-5 * DAY)
    rate = 2 * np.pi / (12 * DAY)
    swept = np.sin(longitude) - np.sin(longitude - rate * 4 * DAY)
    assert abs(last["trail"] - 1e-5 / rate * np.cos(latitude) * swept).max() < 5e-3


def test_a_tracer_starts_from_a_file_without_overshoots(bora, tmp_path):
    lat = xr.DataArray(np.arange(-87.5, 90, 5), dims="lat", attrs={"units": "degrees_north"})
    lon = xr.DataArray(np.arange(0, 360, 5.0), dims="lon", attrs={"units": "degrees_east"})
    xr.Dataset({"o3": (lat > 30) + 0 * lon}, {"lat": lat, "lon": lon}).to_netcdf(tmp_path / "in.nc")
    run = bora(
        ROTATION | FINE_GRID | tracers(ozone={"File": "in.nc", "Variable": "o3"}) | {"Time/End": "1 d"}
    )
    assert is_within(run.fields["ozone"], 0, 1)
    assert run.statistics["ozone_mass"][0] == pytest.approx(0.25, rel=0.01)


def test_a_resumed_run_is_the_same_to_the_last_bit(bora):
    plume = {"Source": "1e-5 * exp(-9 * (1 - x))", "Decay time": "3 d"}
    settings = DIVERGENT | ADAPTIVE | tracers(slotted_cylinders={}, plume=plume) | {"Output/Interval": "2 d"}
    straight = bora(settings | {"Time/End": "4 d"})
    bora(settings | {"Time/End": "2 d"}, folder="parts")
    resumed = bora(settings | {"Time/End": "4 d"}, "--resume", folder="parts")
    assert straight.last.equals(resumed.last) and straight.statistics.equals(resumed.statistics)


@pytest.mark.parametrize("more", [{}, ADAPTIVE], ids=["uniform", "adaptive"])
def test_the_slice_limits_theta_and_carries_tracers(bora, more):
    settings = BUBBLE | more | FINE_GRID | tracers(smoke="if(z < 400, 1, 0)") | {"Output/Interval": 100}
    run = bora(settings | {"Slice/Limiter": True})
    assert is_within(run.fields["theta_perturbation"], 0, 2) and run.last["theta_perturbation"].max() > 1.8
    assert is_within(run.fields["smoke"], 0, 1) and largest_drift(run, "smoke") < 1e-12
    assert not is_within(bora(settings).last["theta_perturbation"], 0, 2)


def test_over_a_stratified_reference_the_whole_theta_is_limited(bora):
    settings = {
        "Case/Name": "inertia-gravity-wave",
        "Mesh/Cells": "30, 3",
        "Time/Step": 100,
        "Time/End": 1000,
    }
    limited, free = (
        bora(settings | {"Slice/Limiter": on}).last["theta_perturbation"] for on in (True, False)
    )
    assert limited.min() < -5e-4
    assert abs(limited - free).max() < 0.01 * abs(free).max()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Tracers/Names": "cosine_bell, Cosine_Bell"}, "is repeated"),
        ({"Tracers/Names": "a/b"}, "may hold only"),
        ({"Tracers/Names": "a,,b"}, "must begin with a letter"),
        ({"Tracers/Names": "density"}, "is taken"),
        ({"Tracers/Names": "ozone"}, "Tracers/ozone/Formula"),
        (tracers(q={"Formula": "1", "Shape": "cosine_bell"}), "more than one"),
        (tracers(q={"Shape": "square"}), "slotted_cylinders"),
        (tracers(q={"File": "absent.nc"}), "absent.nc"),
        (tracers(q="sqrt(x)"), "Tracers/q/Formula"),
        (tracers(q="1e300 * x"), "larger units"),
        (tracers(q={"Source": "1 +"}), "Tracers/q/Source"),
        (BUBBLE | tracers(cosine_bell={}), "for the sphere"),
        ({"Time/Error tolerance": 1e-3}, "fixed step"),
    ],
)
def test_bad_input_is_refused_with_its_cause(bora, settings, cause):
    run = bora(ROTATION | settings, status=2)
    assert cause in run.error and not run.folder.exists()
