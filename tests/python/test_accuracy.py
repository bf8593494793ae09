"""The shallow-water solutions' errors in space, and what they conserve."""

import numpy as np
import pytest

from conftest import ROOT
from run_checks import relative_difference

MERIDIANS = {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "10, 5"}
MESHES = {"longitude-latitude": MERIDIANS, "cubed-sphere": {"Mesh/Cells": 3}}
LAKE = {"Case/Name": "analysis", "Case/Analysis/Lake at rest": True, "Mesh/Cells": 5, "Time/End": "6 h"}


def error(run):
    return run.summary["errors"]["h"]["l2"]


@pytest.mark.parametrize("mesh", MESHES)
@pytest.mark.parametrize(
    ("case", "step", "days", "bound"), [("williamson2", 2880, 10, 3e-5), ("laeuter", 3600, 5, 1.5e-3)]
)
def test_the_error_is_small_and_mass_is_kept(bora, mesh, case, step, days, bound):
    run = bora(MESHES[mesh] | {"Case/Name": case, "Time/Step": step, "Time/End": f"{days} days"})
    assert error(run) <= bound
    assert abs(run.statistics.mass / run.statistics.mass[0] - 1).max() < 1e-12
    # The fixer has little to do, and nothing else keeps these.
    assert abs(run.summary["mass_correction"]) < 1e-4
    assert abs(run.summary["drift"]["energy"]) < 1e-4
    assert abs(run.summary["drift"]["enstrophy"]) < 1e-3


@pytest.mark.parametrize(
    ("case", "days", "cells", "step", "bound"),
    [("williamson5", 5, 3, 3600, 1.5e-3), ("williamson6", 15, 3, 3600, 4e-2), ("galewsky", 6, 4, 3600, 3e-2)],
)
def test_a_coarse_run_comes_near_the_shipped_reference(bora, case, days, cells, step, bound):
    settings = {"Case/Name": case, "Mesh/Type": "cubed-sphere", "Mesh/Cells": cells, "Time/Step": step}
    reference = {"Output/Reference file": ROOT / f"data/reference/{case}.nc", "Time/End": f"{days} days"}
    assert error(bora(settings | reference)) < bound


def test_a_flow_across_the_poles_is_the_same_with_and_without_poles_in_the_mesh(bora):
    settings = {"Case/Name": "mcdonald-bates", "Time/Step": 3600, "Time/End": "1 d"}
    poles, cube = (bora(settings | {"Mesh/Type": "cubed-sphere"} | mesh) for mesh in MESHES.values())
    change = abs(cube.last.depth - cube.fields.depth[0]).max() / cube.last.depth.max()
    assert relative_difference(poles, cube) < 0.05 * change


def test_the_error_falls_exponentially_with_the_degree(bora):
    settings = {"Case/Name": "williamson2", "Mesh/Cells": 2, "Time/Step": 300, "Time/End": "6 h"}
    errors = np.array([error(bora(settings | {"Discretization/Pressure degree": p})) for p in (1, 3, 5, 7)])
    assert np.all(errors[1:] < errors[:-1] / 30)


def test_the_coarsest_cubed_sphere_works(bora):
    settings = {"Case/Name": "williamson2", "Mesh/Cells": 1, "Discretization/Pressure degree": 8}
    run = bora(settings | {"Time/Step": 900, "Time/End": "6 h"})
    assert error(run) < 1e-3


def test_the_mass_fixer_reports_what_would_have_been_lost(bora):
    settings = {"Case/Name": "williamson5", "Mesh/Cells": 3, "Time/End": "1 d"}
    fixed = bora(settings).summary
    free = bora(settings | {"Discretization/Mass fixer": False}).summary
    assert abs(fixed["drift"]["mass"]) < 1e-12 and free["mass_correction"] == 0
    assert fixed["mass_correction"] == pytest.approx(-free["drift"]["mass"], rel=0.01)


def assert_at_rest(run):
    assert run.fields.orography.max() > 1000
    assert np.hypot(run.fields.u, run.fields.v).max() < 1e-8
    assert abs(run.summary["drift"]["mass"]) < 1e-12


@pytest.mark.parametrize("mesh", [{}, MERIDIANS, {"Mesh/Refinement": "lat > 20"}])
def test_a_lake_stays_at_rest_over_real_orography(bora, mesh):
    assert_at_rest(bora(LAKE | mesh))


def test_so_it_does_while_the_degrees_change(bora):
    # Nothing moves, so only a new tolerance changes the degrees.
    settings = LAKE | {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 1, "Output/Interval": "6 h"}
    folder = bora(settings | {"Adaptivity/Tolerance": 1}, ranks=2).folder
    run = bora(
        settings | {"Adaptivity/Tolerance": 1e-4, "Time/End": "12 h"}, "--resume", ranks=2, folder=folder
    )
    assert run.statistics.unknowns.nunique() > 2
    assert_at_rest(run)


def test_a_single_gauss_rule_blows_up_where_the_split_rule_does_not(bora):
    settings = MERIDIANS | {"Case/Name": "williamson2", "Time/Step": 2880, "Time/End": "10 days"}
    run = bora(settings | {"Transport/Quadrature": "Gauss"}, status=3)
    assert "Error: In the step" in run.error
