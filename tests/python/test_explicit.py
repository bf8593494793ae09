"""The explicit Runge-Kutta scheme."""

import numpy as np
import pytest

EXPLICIT = {"Time/Scheme": "explicit", "Time/Step": 0, "Discretization/Mass fixer": False}

# Hanging faces, and neighbours of different degrees.
UNEVEN = {
    "Mesh/Cells": 3,
    "Mesh/Refinement": "lat > 10 && lon > 200",
    "Adaptivity/Static": True,
    "Adaptivity/Cap": "3.5 + x",
}


def error(run, field="h"):
    return run.summary["errors"][field]["l2"]


@pytest.mark.parametrize(("velocity_degree", "order"), [(3, 3.5), (4, 3.3)])
def test_it_converges_on_an_unsteady_flow(bora, velocity_degree, order):
    degrees = {"Discretization/Pressure degree": 3, "Discretization/Velocity degree": velocity_degree}
    settings = EXPLICIT | degrees | {"Case/Name": "laeuter", "Time/End": "12 h"}
    coarse, fine = (bora(settings | {"Mesh/Cells": cells}) for cells in (4, 8))
    for field in "hu":
        assert np.log2(error(coarse, field) / error(fine, field)) > order


def test_it_is_of_third_order_in_time(bora):
    settings = EXPLICIT | {"Case/Name": "expression", "Mesh/Cells": 3, "Time/End": "3 h"}
    settings |= {"Case/Expression/Depth": "5000 + 3000 * x * z", "Discretization/Pressure degree": 8}
    long, short, truth = (bora(settings | {"Time/Step": step}).last.u for step in (400, 200, 50))
    assert np.log2(abs(long - truth).max() / abs(short - truth).max()) > 2.7


@pytest.mark.parametrize(
    ("mesh", "cells", "degrees"),
    [("cubed-sphere", 6, (4, 5)), ("cubed-sphere", 6, (2, 2)), ("longitude-latitude", "10, 5", (6, 7))],
)
def test_the_automatic_step_is_stable_and_near_the_limit(bora, mesh, cells, degrees):
    settings = EXPLICIT | {
        "Case/Name": "williamson2",
        "Mesh/Type": mesh,
        "Mesh/Cells": cells,
    }
    settings |= {"Discretization/Pressure degree": degrees[0], "Discretization/Velocity degree": degrees[1]}
    first_step = bora(settings | {"Time/End": "3 h"}).statistics.step_size.max()
    stable = bora(settings | {"Time/End": 400 * first_step})
    assert error(stable) < 1e-3
    too_long = 1.5 * stable.statistics.step_size.max()
    failed = bora(settings | {"Time/Step": too_long, "Time/End": 200 * too_long}, status=3)
    assert "may be unstable" in failed.output


@pytest.mark.parametrize("mesh", [UNEVEN, UNEVEN | {"Mesh/Type": "reduced", "Mesh/Cells": "14, 7"}])
def test_a_lake_stays_at_rest(bora, mesh):
    lake = {"Case/Name": "expression", "Case/Expression/Orography": "3000 * max(0, y * z)", "Time/End": "6 h"}
    last = bora(EXPLICIT | mesh | lake).last
    assert np.hypot(last.u, last.v).max() < 1e-9


def test_mass_is_conserved_and_ranks_and_restarts_change_nothing(bora):
    settings = EXPLICIT | UNEVEN | {"Case/Name": "williamson5", "Adaptivity/Dynamic": True, "Mesh/Cells": 6}
    settings |= {"Output/Interval": "3 h", "Time/End": "6 h", "Adaptivity/Tolerance": 1e-3}
    straight = bora(settings)
    assert abs(straight.summary["drift"]["mass"]) < 1e-13
    assert straight.statistics.unknowns.nunique() > 1
    assert abs(bora(settings, ranks=3).last.u - straight.last.u).max() < 1e-8
    bora(settings | {"Time/End": "3 h"}, folder="parts")
    assert np.array_equal(bora(settings, "--resume", folder="parts").last.u, straight.last.u)


@pytest.mark.parametrize(
    "settings",
    [{"Case/Name": "dry-thermal"}, {"Case/Name": "laeuter", "Tracers/Names": "q", "Tracers/q/Formula": "z"}],
)
def test_slices_and_tracers_are_refused(bora, settings):
    assert "shallow water without tracers" in bora(EXPLICIT | settings, "--check", status=2).error
