"""Stability at any Courant number, outer iterations, retried steps, and the guards against impossible air."""

import random
import re

import numpy as np
import pytest

from run_checks import assert_identical

AIR = "Case/Expression 3D/"
NODES = 40  # Along the channel.


def ripple(width):
    wave = f"2*pi*x/{width}"
    return f"0.01*sin(7*{wave})*sin(4*{wave})^3*sin(z/900)*(1 + sin({wave}))^3/8"


def channel(spacing, speed, courant, steps):
    width = NODES * spacing
    step = courant * spacing / speed
    return {"Mesh/Width": width, "Mesh/Sides": "periodic", "Time/Step": step, "Time/End": steps * step}


def jet(spacing, speed, courant, temperature, steps=120):
    """A uniform wind with a faint ripple, through air that is stratified otherwise than the reference."""
    return channel(spacing, speed, courant, steps) | {
        "Case/Name": "expression-3d",
        AIR + "Temperature": temperature,
        AIR + "Theta perturbation": ripple(NODES * spacing),
        AIR + "u": speed,
        AIR + "Hydrostatic start": True,
        "Mesh/Type": "box",
        "Mesh/Length": 5 * spacing,
        "Mesh/Cells": "8, 1",
        "Mesh/Sides in y": "walls",
        "Output/Grid": "8, 1, 4",
    }


def drawn_temperature(draw):
    troposphere = f"{draw.uniform(260, 300)} - {draw.uniform(0.004, 0.008)}*z"
    warm_layer = f"{draw.uniform(-4, 6)}*exp(-((z - {draw.uniform(11e3, 20e3)})/2500)^2)"
    return f"max({troposphere}, {draw.uniform(195, 225)}) + {warm_layer}"


def growth(run):
    """The greatest w, over that with which the ripple set off."""
    w = np.maximum(run.statistics.w_max, -run.statistics.w_min)
    return w.max() / w[:6].max()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("spacing", [60e3, 16e3, 4e3, 1e3])
def test_a_ripple_on_a_jet_does_not_grow(bora, spacing, seed):
    draw = random.Random(f"{spacing} {seed}")
    courant = draw.uniform(2 + 2 * seed, 4 + 2 * seed)
    # The layers must resolve the tropopause. In five, one profile in forty is weakly unstable even at rest.
    run = bora(jet(spacing, draw.uniform(20, 90), courant, drawn_temperature(draw)) | {"Vertical/Layers": 8})
    assert growth(run) < 3
    assert run.summary["retried_steps"] == 0


def test_a_projected_tropopause_does_not_overturn(bora):
    """Its kink lies just above the edge of a layer that is 11 km thick."""
    assert growth(bora(jet(1e3, 28, 5, "max(290 - 0.00454*z, 196.3)"))) < 3


@pytest.mark.parametrize(
    "change",
    [{"Transport/Method": "split-rule"}, {"Transport/Wind": "frozen"}, {"Time/Outer iterations": 1}],
    ids=str,
)
def test_nor_does_it_with_the_other_methods(bora, change):
    assert growth(bora(jet(16e3, 60, 3.4, drawn_temperature(random.Random(0))) | change)) < 3


@pytest.mark.parametrize("courant", [0.8, 2, 8])
def test_nor_on_a_layered_slice(bora, courant):
    settings = channel(16e3, 60, courant, 150) | {
        "Case/Name": "expression",
        "Case/Expression/u": "50 + 10*sin(z/4000)",
        "Case/Expression/Theta perturbation": "6*sin(z/3000) + " + ripple(NODES * 16e3),
        "Mesh/Type": "slice",
        "Mesh/Height": 20e3,
        "Mesh/Cells": "8, 5",
        "Slice/Reference/Profile": "constant-N",
    }
    w = bora(settings).statistics.w_max  # The layering's own adjustment has died away by step 30.
    assert w[100:].max() < 3 * w[30:50].max()


@pytest.mark.parametrize("courant", [3, 8])
def test_nor_in_shallow_water(bora, courant):
    """A solid-body flow of 100 m/s without rotation, with 250 km between nodes."""
    step = courant * 250e3 / 100
    settings = {
        "Case/Name": "expression",
        "Case/Expression/Surface height": "3000 - 100^2/2/9.80616*z^2 + 0.01*sin(30*x)*sin(23*y)*cos(9*z)",
        "Case/Expression/u": "100*sqrt(1 - z^2)",
        "Case/Expression/Coriolis parameter": 0,
        "Mesh/Cells": 8,
        "Time/Step": step,
        "Time/End": 45 * step,
        "Output/Interval": 15 * step,
    }
    run = bora(settings)
    noise = run.fields.divergence.std("lon").max("lat")
    assert noise[3] < 2 * noise[1] and run.summary["retried_steps"] == 0


def test_outer_iterations_converge_and_lower_the_error_of_a_long_step(bora):
    bubble = {"Case/Name": "thermal-3d", "Mesh/Cells": "3, 3", "Vertical/Layers": 3, "Time/End": 240}
    bubble |= {"Output/Grid": "12, 12, 12"}
    reference = bora(bubble | {"Time/Step": 5}).last.w
    w = [bora(bubble | {"Time/Step": 40, "Time/Outer iterations": n}).last.w for n in range(3)]
    assert (w[1] - reference).std() < 0.8 * (w[0] - reference).std()
    assert (w[2] - w[1]).std() < 0.5 * (w[1] - w[0]).std()


# Trajectories cross in the first steps, until the converging wind has spent itself.
CLASH = {
    "Case/Name": "expression-3d",
    AIR + "u": "40*sin(2*pi*x/20e3)*cos(pi*z/10e3)",
    AIR + "w": "-40*cos(2*pi*x/20e3)*sin(pi*z/10e3)",
    "Mesh/Type": "box",
    "Mesh/Cells": "4, 3",
    "Mesh/Sides": "periodic",
    "Mesh/Sides in y": "walls",
    "Vertical/Lid": 10e3,
    "Vertical/Layers": 3,
    "Atmosphere/Sponge/Top depth": 0,
    "Physics/Schemes": "turbulence",
    "Time/Step": 400,
    "Time/End": 12000,
    "Output/Interval": 400,
    "Output/Grid": "8, 2, 4",
}


def test_a_failed_step_is_taken_again_and_the_step_recovers(bora):
    run = bora(CLASH)
    assert run.summary["retried_steps"] > 1 and run.output.count("taken again") == 1
    assert run.statistics.step_size[1:].min() <= 200 and run.statistics.step_size.iloc[-1] == 400

    assert_identical(bora(CLASH, ranks=3), run)
    early = bora(CLASH | {"Time/End": 400})
    assert early.statistics.step_size.iloc[-1] < 300  # The checkpoint falls within the recovery.
    resumed = bora(CLASH, "--resume", folder=early.folder, ranks=2)
    assert_identical(resumed, run)
    assert "taken again" not in resumed.output


def test_the_minimum_step_can_forbid_retries(bora):
    assert "Longer tries" not in bora(CLASH | {"Time/Minimum step": 400}, status=3).error


HEATED = {
    "Case/Name": "expression-3d",
    AIR + "Surface temperature": 900,
    AIR + "u": 30,
    "Physics/Schemes": "surface-fluxes",
    "Physics/surface-fluxes/Drag": False,
    "Physics/surface-fluxes/Land wetness": 0,
    AIR + "Land fraction": 1,
    "Mesh/Type": "box",
    "Mesh/Cells": "4, 1",
    "Mesh/Sides": "periodic",
    "Mesh/Sides in y": "walls",
    "Discretization/Pressure degree": 1,
    "Time/Step": 60,
    "Time/End": "1 h",
    "Output/Grid": "4, 1, 4",
}


def test_impossible_heat_ends_the_run_and_the_advice_works(bora):
    run = bora(HEATED, status=3)
    assert re.search(r"temperature rises to 40\d.* K at x = .* height", run.error), run.error
    assert "Physics/Schemes = surface-fluxes" in run.error and "Guards/Highest temperature" in run.error
    assert bora(HEATED | {"Guards/Highest temperature": 1000}, "--resume", folder=run.folder).summary[
        "finished"
    ]


def test_the_limits_follow_the_case(bora):
    for temperature, speed in ((60, 30), (740, 30), (250, 400)):
        air = {AIR + "Temperature": temperature, AIR + "u": speed, "Physics/Schemes": "", "Vertical/Lid": 5e3}
        assert bora(HEATED | air | {"Time/End": 120}).summary["retried_steps"] == 0


def test_a_supersonic_wind_ends_the_run(bora):
    """Coriolis's force turns air at rest into twice the geostrophic wind."""
    driven = {AIR + "u": 0, AIR + "Geostrophic u": 200, "Atmosphere/Coriolis parameter": 1e-3}
    run = bora(
        HEATED | driven | {"Physics/Schemes": "", "Mesh/Cells": "4, 4", "Mesh/Sides in y": "same"}, status=3
    )
    assert re.search(r"wind reaches 1[.\d]* times the speed of sound at x = ", run.error), run.error
    assert run.statistics.wind_max.max() < 300


def test_a_slice_is_guarded_too(bora):
    bubble = {"Case/Name": "warm-bubble", "Mesh/Cells": "4, 5", "Guards/Highest Mach number": 1e-3}
    assert re.search("speed of sound at x = .*, z = ", bora(bubble, status=3).error)


def test_a_runaway_wind_is_named_as_such(bora):
    run = bora(jet(1e3, 100, 1e6, 250, steps=1) | {AIR + "Theta perturbation": 0}, status=3)
    assert "across more than 1000 cells" in run.error and "trajectories cross" not in run.error
