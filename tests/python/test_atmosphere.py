"""The model in three dimensions: meshes, ranks, restarts, degrees, tracers and refusals."""

import numpy as np
import pytest

from conftest import ROOT
from run_checks import assert_identical

COARSE = {"Discretization/Pressure degree": 3, "Vertical/Layers": 3, "Vertical/Degree": 2}
WAVE = COARSE | {"Case/Name": "baroclinic-wave", "Mesh/Cells": 3, "Time/End": "6 h"}
SMOKE = {"Tracers/Names": "smoke", "Tracers/smoke/Formula": "(lat > 20)*(lon < 150)*(z < 9000)"}
ADAPTIVE = {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 2, "Adaptivity/Tolerance": 0.15}
SINGLE = {"Transport/Precision": "single"}
AIR = "Case/Expression 3D/"
HILL = COARSE | {
    "Case/Name": "expression-3d",
    "Mesh/Type": "box",
    "Mesh/Cells": "6, 4",
    "Mesh/Width": 60e3,
    "Mesh/Length": 40e3,
    "Mesh/Sides": "periodic",
    "Mesh/Sides in y": "walls",
    "Vertical/Lid": 12e3,
    "Atmosphere/Sponge/Top depth": 4e3,
    "Atmosphere/Viscosity": 2e3,
    "Atmosphere/Coriolis parameter": 1e-4,
    AIR + "u": 40,
    AIR + "Geostrophic u": 40,
    AIR + "Orography": "300*exp(-((x - 30e3)^2 + (y - 20e3)^2)/6e3^2)",
    "Time/Step": 700,  # The air crosses over a cell in a stage.
    "Time/End": 2800,
    "Output/Grid": "12, 8, 6",
}


@pytest.mark.parametrize(
    "mesh",
    [
        {},
        {"Transport/Method": "split-rule"},
        {"Mesh/Refinement": "lat > 30"},
        {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "12, 6"},
        {"Mesh/Type": "reduced", "Mesh/Cells": "12, 6"},
        {"Mesh/Type": "file", "Mesh/File": ROOT / "data/meshes/sphere.msh", "Mesh/Cells": None},
    ],
    ids=["sweeps", "split rule", "refined", "longitude-latitude", "reduced", "Gmsh"],
)
def test_the_balanced_jet_stays_on_every_mesh(bora, mesh):
    run = bora(WAVE | {"Time/End": "4 h", "Adaptivity/Static": False} | mesh)
    start, end = run.fields.isel(time=0), run.last
    # The trigger is in the north. Of the 28 m/s, the truncation on the cube of 3 at degree 3 moves 0.6.
    assert abs(end.u - start.u).sel(lat=slice(-90, 0)).max() < (0.5 if "Mesh/Type" in mesh else 0.65)
    assert abs(end.surface_pressure - start.surface_pressure).max() < 100
    assert abs(run.summary["drift"]["mass"]) < 1e-14
    assert abs(run.summary["mass_correction"]) < 1e-6
    assert run.summary["mean_iterations"] < (
        15 if mesh.get("Mesh/Cells") == "12, 6" else 6
    )  # Polar rows need more.


@pytest.mark.parametrize("asked", [{"Adaptivity/Static": True}, {"Adaptivity/Cap": 3}], ids=str)
def test_static_adaptivity_lowers_the_degree_toward_the_poles_and_keeps_the_iterations_few(bora, asked):
    run = bora(WAVE | {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "24, 12", "Time/End": "1 h"} | asked)
    assert run.last.degree.sel(lat=85).max() == 1
    assert run.summary["mean_iterations"] < 8


@pytest.mark.parametrize(
    "settings",
    [
        WAVE | SMOKE | ADAPTIVE | {"Physics/Schemes": "held-suarez"},
        HILL,
        WAVE | {"Mesh/Refinement": "lat > 30", "Time/End": "2 h", "Transport/Method": "split-rule"},
        WAVE | SMOKE | ADAPTIVE | SINGLE,
        HILL | SINGLE,
        WAVE | {"Mesh/Type": "reduced", "Mesh/Cells": "8, 4", "Time/End": "2 h"},
        WAVE | {"Mesh/Cells": 4, "Time/Step": "12 h", "Time/End": "1 day"},
    ],
    ids=["sweeps", "box", "split rule", "single precision", "box in single precision", "poles", "far ghosts"],
)
def test_ranks_agree_bit_for_bit(bora, settings):
    assert bora(settings, ranks=3).fields.equals(bora(settings).fields)


def test_so_do_the_statistics_and_stations_of_moist_weather(bora):
    settings = COARSE | {
        "Case/Name": "weather",
        "Mesh/Cells": 2,
        "Time/End": "1 day",
        "Stations/Aloft": "200, -30, 5000",
    }
    settings |= {"Physics/Schemes": "friction, mixing, kessler, turbulence"}
    one, three = bora(settings), bora(settings, ranks=3)
    for name in ("statistics.csv", "stations.csv"):
        assert (one.folder / name).read_text() == (three.folder / name).read_text()


def test_the_vorticity_is_the_shear_right_up_to_a_wall(bora):
    channel = {AIR + "u": "10 + y/1e4", AIR + "Orography": 0, "Time/End": 0}
    assert bora(HILL | channel).last.vorticity.values == pytest.approx(-1e-4, rel=1e-9)


def test_a_resumed_run_equals_a_straight_one(bora):
    settings = WAVE | ADAPTIVE | {"Case/Name": "moist-baroclinic-wave", "Output/Interval": "3 h"}
    straight = bora(settings)
    assert straight.statistics.unknowns_fraction.min() < 1
    half = bora(settings | {"Time/End": "3 h"})
    assert_identical(bora(settings, "--resume", folder=half.folder), straight)
    half = bora(settings | {"Time/End": "3 h"})
    assert bora(settings, "--resume", folder=half.folder, ranks=2).fields.equals(straight.fields)


@pytest.mark.parametrize("case", [WAVE, {"Case/Name": "williamson5"}], ids=["3D", "2D"])
def test_so_it_does_if_the_resume_balances_the_load(bora, case):
    """The stored degrees are high on the smoke alone. The resumed run would start with even ones."""
    settings = case | {
        "Mesh/Cells": 5,
        "Time/Step": "1 h",
        "Adaptivity/Dynamic": True,
        "Adaptivity/Interval": 100,
    }
    settings |= {
        "Tracers/Names": "smoke",
        "Tracers/smoke/Formula": "(lat > 0)*(lon < 180)*sind(lon)*sind(lat)",
    }

    def resumed(ranks):
        half = bora(settings | {"Adaptivity/Tolerance": 0.5, "Time/End": "1 h"})
        return bora(
            settings | {"Adaptivity/Tolerance": 1e-12, "Time/End": "2 h"},
            "--resume",
            folder=half.folder,
            ranks=ranks,
        )

    three = resumed(3)
    assert three.summary["unknowns_fraction"] < 0.7 and three.summary["load_imbalance"] < 1.1
    assert three.fields.equals(resumed(1).fields)


def test_the_point_evaluators_agree(bora):
    settings = WAVE | {"Mesh/Cells": 2, "Time/End": "2 h"}
    other = bora(settings | {"Discretization/Point evaluation": "FEPointEvaluation"})
    assert 0 < abs(other.last.u - bora(settings).last.u).max() < 1e-8


@pytest.mark.parametrize("settings", [WAVE | SMOKE, HILL], ids=["sphere", "box"])
def test_single_precision_adds_only_its_round_off(bora, settings):
    single, double = bora(settings | SINGLE), bora(settings)
    error = abs(single.last.u - double.last.u).isel({single.last.u.dims[0]: slice(1, None)})
    assert 0 < error.max() < 1e-4 * abs(double.last.u).max()
    assert all(abs(drift) < 1e-13 for name, drift in single.summary["drift"].items() if "mass" in name)


def test_air_stays_at_rest_over_a_mountain(bora):
    rest = {AIR + "u": 0, AIR + "Geostrophic u": 0, "Atmosphere/Viscosity": 0, "Time/Step": 100}
    layered = {AIR + "Temperature": "288 - 0.0065*z", AIR + "Hydrostatic start": True}
    assert bora(HILL | rest).statistics.wind_max.max() < 1e-9
    assert bora(HILL | rest | SINGLE).statistics.wind_max.max() < 1e-9
    assert bora(HILL | rest | layered).statistics.wind_max.max() < 0.02


def test_rest_over_a_plateau_is_stable(bora):
    plateau = "4700/(1 + exp((sqrt((x - 2600e3)^2/3 + (y - 2200e3)^2) - 600e3)/190e3))"
    settings = {
        "Case/Name": "expression-3d",
        AIR + "Temperature": "max(288 - 0.0065*z, 216.5)",
        AIR + "Orography": plateau,
        AIR + "Hydrostatic start": True,
        "Mesh/Type": "box",
        "Mesh/Cells": "5, 4",
        "Mesh/Width": 5750e3,
        "Mesh/Length": 4600e3,
        "Atmosphere/Coriolis parameter": 7e-5,
        "Time/End": "3 days",
        "Output/Grid": "5, 4, 3",
    }
    assert bora(settings).statistics.wind_max.max() < 2  # The instability would reach 18 m/s.


def test_tracers_keep_bounds_and_mass_and_follow_their_sources(bora):
    fed = {"Tracers/Names": "smoke, fed", "Tracers/fed/Source": 1e-4, "Tracers/fed/Decay time": 1e4}
    run = bora(WAVE | SMOKE | ADAPTIVE | fed)
    assert 0 <= run.summary["ranges"]["smoke"]["least"] < run.summary["ranges"]["smoke"]["greatest"] <= 1
    assert abs(run.last.smoke - run.fields.smoke[0]).max() > 0.05
    assert abs(run.summary["drift"]["smoke_mass"]) < 1e-13
    assert abs(run.last.fed - (1 - np.exp(-21600 / 1e4))).max() < 1e-12


def test_diffusivity_damps_a_wave_at_its_rate(bora):
    shear = {AIR + "u": "cos(pi*y/40e3)*cos(pi*z/12e3)", AIR + "Orography": 0, AIR + "Geostrophic u": 0}
    plain = {"Atmosphere/Sponge/Top depth": 0, "Atmosphere/Coriolis parameter": 0, "Time/Step": 100}
    tracer = {"Tracers/Names": "dye", "Tracers/dye/Formula": shear[AIR + "u"], "Atmosphere/Diffusivity": 2e3}
    run = bora(HILL | shear | plain | tracer | {"Vertical/Stretching": 1, "Tracers/Mass fixer": False})
    kept = np.exp(-2e3 * np.pi**2 * (1 / 40e3**2 + 1 / 12e3**2) * 2800)
    assert run.last.dye.std() / run.fields.dye[0].std() == pytest.approx(kept, rel=0.01)
    assert abs(run.last.u - run.fields.u[0]).max() < 1e-6  # The case's own background is left alone.


def test_so_does_viscosity(bora):
    """Coriolis's force turns the wind away from the background, which viscosity would leave alone."""
    shear = {AIR + "u": "cos(pi*z/12e3)", AIR + "Orography": 0, AIR + "Geostrophic u": 0, "Time/Step": 20}
    plain = {
        "Atmosphere/Sponge/Top depth": 0,
        "Mesh/Sides in y": "periodic",
        "Mesh/Cells": "4, 4",
        "Vertical/Stretching": 1,
    }
    end = bora(
        HILL | shear | plain | {"Atmosphere/Coriolis parameter": 1e-3, "Atmosphere/Viscosity": 1e4}
    ).last
    # With U = u + iv, dU/dt = -ifU - r (U - 1).
    rate = 1e4 * (np.pi / 12e3) ** 2
    steady = rate / (rate + 1e-3j)
    expected = (steady + (1 - steady) * np.exp(-(rate + 1e-3j) * 2800)) * np.cos(np.pi * end.z / 12e3)
    assert abs(end.u + 1j * end.v - expected).max() < 0.02


def test_step_control_follows_the_tolerance(bora):
    bubble = COARSE | {
        "Case/Name": "thermal-3d",
        "Mesh/Cells": "3, 3",
        "Output/Grid": "6, 6, 6",
        "Time/End": 100,
    }
    loose, tight = (bora(bubble | {"Time/Error tolerance": tolerance}) for tolerance in (1e-2, 1e-3))
    assert tight.summary["steps"] > loose.summary["steps"]
    assert tight.statistics.error_estimate.max() <= 1e-3
    assert tight.statistics.w_max.iloc[-1] == pytest.approx(loose.statistics.w_max.iloc[-1], rel=0.02)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({AIR + "Orography": "5000*exp(-(x - 30e3)^2/6e3^2)"}, ["folds the layers", "Vertical/Lid"]),
        ({"Discretization/Velocity degree": 4}, ["Velocity degree", "three dimensions"]),
        ({"Time/Scheme": "explicit"}, ["TR-BDF2"]),
        (
            {"Discretization/Precision": "single", "Discretization/Point evaluation": "FEPointEvaluation"},
            ["Point evaluation", "Precision"],
        ),
        ({"Mesh/Cells": "30000, 30000"}, ["GB of memory"]),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(bora, change, words):
    run = bora(HILL | change, status=2)
    assert all(word in run.error for word in words), run.error
    assert not run.folder.exists()


def test_a_failure_names_time_place_and_height(bora):
    run = bora(HILL | {AIR + "w": "900*sin(pi*z/6e3)*sin(pi*x/30e3)"}, status=3, ranks=2)
    assert all(word in run.error for word in ("time 0 s", "x = ", "height")), run.error
    assert run.fields.time.size == 1
