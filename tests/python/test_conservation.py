"""Discretization/Local conservation: mass is kept without any fixer, and nothing is moved far."""

import numpy as np
import pytest
import xarray as xr

NO_FIXERS = {"Discretization/Mass fixer": False, "Tracers/Mass fixer": False}
LOCAL = NO_FIXERS | {"Discretization/Local conservation": True}
SMALL = {"Mesh/Cells": 3, "Discretization/Pressure degree": 3}
MOUNTAIN = SMALL | {"Case/Name": "williamson5", "Time/Step": "2 h", "Time/End": "16 h"}
WAVE = SMALL | {"Case/Name": "baroclinic-wave", "Time/Step": "2 h", "Time/End": "8 h"}
BUBBLE = {"Case/Name": "warm-bubble", "Mesh/Cells": "4, 5", "Time/Step": 10, "Time/End": 150}
RUNS = {
    "refined": MOUNTAIN | {"Mesh/Refinement": "lat > 0 && lon > 180"},
    "polar": MOUNTAIN | {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "10, 5", "Adaptivity/Static": True},
    "slice": BUBBLE,
    "columns": WAVE,
}
# A belt of 128 cells, many more than a short step reaches.
BELT = {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "128, 2", "Discretization/Pressure degree": 2}


def with_tracers(settings):
    """Adds a tracer with a sharp edge, and a uniform one."""
    edge = "x < 2500 && z < 1500" if settings is BUBBLE else "lat > 20 && lon < 200"
    names = {"Tracers/Names": "patch, uniform", "Tracers/uniform/Formula": 0.7}
    return settings | names | {"Tracers/patch/Formula": f"{edge} ? 1 : 0"}


def drift(run, name):
    return abs(run.statistics[name] / run.statistics[name][0] - 1).max()


@pytest.mark.parametrize("name", RUNS)
def test_masses_bounds_and_uniform_tracers_are_kept(bora, name):
    run = bora(with_tracers(RUNS[name]) | LOCAL)
    for mass in ("mass", "patch_mass", "uniform_mass"):
        assert drift(run, mass) < 1e-13
    assert abs(run.last.uniform - 0.7).max() < 1e-12
    if name != "columns":  # There the bounds hold at the nodes only.
        assert run.last.patch.min() >= -1e-12 and run.last.patch.max() <= 1 + 1e-12


def test_those_runs_lose_mass_otherwise(bora):
    run = bora(with_tracers(RUNS["refined"]) | NO_FIXERS)
    assert drift(run, "mass") > 1e-8 and drift(run, "patch_mass") > 1e-6


def test_ranks_agree_and_a_uniform_tracer_needs_no_limiter(bora):
    settings = with_tracers(RUNS["refined"]) | LOCAL | {"Tracers/Limiter": False}
    one, three = bora(settings), bora(settings, ranks=3)
    xr.testing.assert_allclose(one.last, three.last, rtol=1e-7, atol=1e-7)
    assert drift(three, "patch_mass") < 1e-13
    assert abs(three.last.uniform - 0.7).max() < 1e-12


def test_a_distant_cloud_changes_nothing_but_through_the_fixer(bora):
    near = "abs(lon - 90) < 10 && abs(lat - 20) < 15"
    settings = BELT | {"Case/Name": "deformational-flow", "Time/Step": 600, "Time/End": 600}
    settings |= {
        "Tracers/Names": "one, two",
        "Tracers/one/Formula": f"{near} ? 1 : 0",
        "Output/Grid": "256, 8",
    }
    settings |= {"Tracers/two/Formula": f"({near}) || (abs(lon - 250) < 10 && lat > 5 && lat < 50) ? 1 : 0"}

    def influence(more):
        fields = bora(settings | {"Tracers/Limiter": False} | more).last.sel(lon=slice(45, 135))
        return abs(fields.one - fields.two).max()

    assert influence(LOCAL) < 1e-15
    assert influence({}) > 1e-10


def test_a_bump_leaves_distant_water_alone_but_through_the_fixer(bora):
    settings = BELT | {"Case/Name": "galewsky", "Case/Galewsky/Wind speed": 0, "Solver/Tolerance": 1e-13}
    settings |= {"Time/Step": 60, "Time/End": 240, "Output/Grid": "128, 2"}

    def influence(more):
        return abs(bora(settings | more).last.depth.sel(lon=slice(150, 210)) - 1e4).max()

    assert influence(LOCAL) < 0.01 * influence({})


def test_steps_across_many_cells_keep_their_accuracy(bora):
    settings = {"Case/Name": "williamson1", "Mesh/Cells": 8, "Time/Step": "32 h"}
    fixed, local = (bora(settings | more).summary["errors"]["cosine_bell"]["l2"] for more in ({}, LOCAL))
    assert np.isclose(local, fixed, rtol=0.1)
