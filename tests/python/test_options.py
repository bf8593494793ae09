"""The choices of transport, solver and static adaptivity do what their descriptions say."""

import numpy as np
import pytest

from run_checks import orders, relative_difference

LAEUTER = {"Case/Name": "laeuter", "Mesh/Cells": 3, "Time/Step": 3600, "Time/End": "1 d"}
SWEEPS = {"Transport/Method": "sweeps"}


def error(run):
    return run.summary["errors"]["h"]["l2"]


@pytest.fixture(scope="module")
def usual(module_bora):
    return module_bora(LAEUTER)


def test_block_jacobi_finds_the_same_flow_in_more_iterations(bora, usual):
    run = bora(LAEUTER | {"Solver/Preconditioner": "block-Jacobi"})
    assert relative_difference(run, usual) < 1e-8
    assert run.summary["mean_iterations"] > 1.5 * usual.summary["mean_iterations"]


def test_the_frozen_wind_changes_an_unsteady_flow_by_less_than_its_error(bora, usual):
    frozen = bora(LAEUTER | {"Transport/Wind": "frozen"})
    assert 1e-7 < relative_difference(frozen, usual) < error(usual)


def test_trajectories_of_higher_order_follow_a_steady_flow_better(bora):
    steady = {"Case/Name": "williamson2", "Mesh/Cells": 2, "Discretization/Pressure degree": 7}
    steady |= {"Time/Step": "3 h", "Time/End": "6 h", "Tracers/Names": "q", "Tracers/q/Formula": "y"}
    second, third, fourth = (
        bora(steady | {"Transport/Trajectory order": order}).last.q for order in (2, 3, 4)
    )
    assert 0 < abs(third - fourth).max() < 0.2 * abs(second - fourth).max()


def test_the_polar_width_lowers_degrees_and_the_floor_overrules_it(bora):
    settings = LAEUTER | {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "12, 6", "Time/End": 0}
    settings |= {
        "Adaptivity/Static": True,
        "Adaptivity/Polar width": 60,
        "Adaptivity/Floor": "if(lat > 0, 3, 1)",
    }
    degree = bora(settings).last.degree
    assert (degree == degree.isel(lon=0)).all()
    assert list(degree.isel(lon=0).sel(lat=np.arange(-75, 90, 30))) == [1, 3, 4, 4, 3, 3]


def test_sweeps_are_of_second_order_and_about_as_accurate_as_the_split_rule(bora, usual):
    settings = LAEUTER | SWEEPS | {"Discretization/Pressure degree": 6}
    errors = [error(bora(settings | {"Time/Step": step})) for step in (3600, 1800)]
    assert orders([3600, 1800], errors) > 1.8
    assert errors[0] < 1.5 * error(usual)


@pytest.mark.parametrize(
    ("obstacle", "word"),
    [({"Mesh/Refinement": "lat > 0"}, "unrefined"), ({"Adaptivity/Dynamic": True}, "degree")],
)
def test_sweeps_are_refused_where_they_cannot_run_and_fastest_does_without(bora, obstacle, word):
    settings = LAEUTER | obstacle | {"Time/End": "1 h"}
    assert word in bora(settings | SWEEPS, status=2).error
    assert error(bora(settings | {"Transport/Method": "fastest"})) < 1e-3
