"""No bit of a result depends on the number of ranks, and only round-off on the point evaluator."""

import pytest

from run_checks import assert_identical, relative_difference

LAEUTER = {"Case/Name": "laeuter", "Mesh/Cells": 3, "Time/Step": 3600, "Time/End": "5 days"}
MIXED_DEGREES = {"Adaptivity/Static": True, "Adaptivity/Cap": "3 + 2*sin(lon*lat)", "Time/End": "12 h"}
LONG_STEPS = {"Discretization/Pressure degree": 2, "Time/Step": "12 h", "Time/End": "12 h"}
EXPERIMENTS = {
    "uniform": {},
    "mixed degrees and hanging faces": MIXED_DEGREES | {"Mesh/Refinement": "lat > 30"},
    "long steps": LONG_STEPS | {"Case/Name": "williamson2", "Mesh/Cells": 10},
    "sweeps, with long steps and a tracer": LONG_STEPS
    | {"Mesh/Cells": 8, "Transport/Method": "sweeps", "Tracers/Names": "q", "Tracers/q/Formula": "1 + x * z"},
    "long steps across the poles": LONG_STEPS
    | {"Case/Name": "williamson2", "Mesh/Type": "longitude-latitude", "Mesh/Cells": "24, 12"},
}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_ranks_and_evaluators_agree(bora, name):
    settings = LAEUTER | EXPERIMENTS[name]
    serial = bora(settings)
    for ranks in (2, 3):
        assert_identical(bora(settings, ranks=ranks), serial)
    other = bora(settings | {"Discretization/Point evaluation": "FEPointEvaluation"})
    for field in ("depth", "u", "v"):
        assert relative_difference(other, serial, field) < (1e-9 if field == "depth" else 1e-7)


def test_one_and_two_ranks_choose_the_same_degrees_and_share_the_load(bora):
    settings = {
        "Case/Name": "analysis",
        "Mesh/Cells": 6,
        "Adaptivity/Dynamic": True,
        "Adaptivity/Tolerance": 5e-2,
        "Adaptivity/Interval": 4,
        "Time/Step": 1800,
        "Time/End": "1 d",
        "Output/Interval": "6 h",
        "Output/Grid": "72, 36",
    }
    one, two = bora(settings), bora(settings, ranks=2)
    assert one.statistics.unknowns.nunique() > 2
    assert_identical(two, one)
    assert abs(two.summary["drift"]["mass"]) < 1e-12
    assert two.summary["load_imbalance"] < 1.07  # The largest load over the mean: 15 % between two.
