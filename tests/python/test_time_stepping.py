"""The implicit schemes' orders, the error estimate, step control and the output times."""

import numpy as np
import pytest

from run_checks import HOUR, SMALL, listed_times, orders

# The error in space is far below that in time.
LAEUTER = {"Case/Name": "laeuter", "Mesh/Cells": 3, "Discretization/Pressure degree": 6, "Time/End": "1 d"}
GRAVITY_WAVE = {
    "Case/Name": "expression",
    "Case/Expression/Surface height": "5000 + 1500*exp(4*(0.6*x + 0.8*z - 1))",
    "Mesh/Cells": 3,
    "Discretization/Pressure degree": 6,
    "Time/End": "6 h",
}


def error(run):
    return run.summary["errors"]["h"]["l2"]


def observed_orders(bora, settings, steps):
    errors = [error(bora(settings | {"Time/Step": step})) for step in steps]
    return orders(steps, errors)


def test_tr_bdf2_is_of_second_order(bora):
    assert min(observed_orders(bora, LAEUTER, [3600, 1800, 900])) >= 1.9


def test_so_it_is_on_a_strongly_divergent_flow(bora):
    reference = bora(GRAVITY_WAVE | {"Time/Step": 75})
    assert abs(reference.last.divergence).max() * 6 * HOUR > 0.1
    settings = GRAVITY_WAVE | {"Output/Reference file": reference.folder / "fields.nc"}
    assert min(observed_orders(bora, settings, [2400, 1200, 600])) >= 1.9


def test_off_centred_crank_nicolson_is_of_first_order(bora):
    settings = LAEUTER | {"Time/Scheme": "Crank-Nicolson", "Time/Off-centring": 0.6}
    assert observed_orders(bora, settings, [1800, 900, 450]) == pytest.approx(1, abs=0.15)


def test_the_error_estimate_goes_as_the_cube_of_the_step(bora):
    settings = LAEUTER | {"Time/Estimate error": True, "Time/End": "6 h"}
    steps = [3600, 1800, 900]
    estimates = [bora(settings | {"Time/Step": step}).statistics.error_estimate.iloc[-1] for step in steps]
    assert orders(steps, estimates) == pytest.approx(3, abs=0.2)


def test_step_control_follows_three_decades_of_tolerance(bora):
    tolerances = [1e-3, 1e-4, 1e-5, 1e-6]
    runs = [
        bora(LAEUTER | {"Time/Error tolerance": tolerance, "Time/End": "2 d"}) for tolerance in tolerances
    ]
    for tolerance, run in zip(tolerances, runs, strict=True):
        assert run.statistics.error_estimate.max() <= tolerance
        assert run.summary["rejected_steps"] < 0.1 * run.summary["steps"]
    # The step goes as the tolerance's cube root, and the error as the step's square.
    assert orders(tolerances, [error(run) for run in runs]) == pytest.approx(2 / 3, abs=0.2)


def test_step_control_keeps_to_the_longest_step(bora):
    run = bora(SMALL | {"Time/Error tolerance": 0.1, "Time/Maximum step": 1200})
    assert run.statistics.step_size.max() == 1200


@pytest.mark.parametrize(
    ("step", "interval", "end", "times", "lengths"),
    [
        (700, 3600, 9000, [0, 3600, 7200, 9000], 15 * [600]),
        (0.1, 0.3, 1, [0, 0.3, 0.6, 0.9, 1], 10 * [0.1]),
        (900, 0, 0, [0], []),
    ],
)
def test_output_lands_on_its_times_without_a_sliver_of_a_step(bora, step, interval, end, times, lengths):
    run = bora(SMALL | {"Time/Step": step, "Time/End": end, "Output/Interval": interval, "Output/VTU": True})
    assert listed_times(run.folder) == list(run.fields.time) == pytest.approx(times, rel=1e-15)
    assert set(run.fields.time.values) <= set(run.statistics.time) and run.statistics.time.max() == end
    assert list(run.statistics.step_size[1:]) == pytest.approx(lengths, rel=1e-12)


def test_steps_of_changing_length_lose_no_accuracy(bora):
    """An output a second after a resume makes one step 1800 times shorter than its neighbours."""
    settings = LAEUTER | {"Time/Step": 1800, "Time/End": "6 h"}
    even = bora(settings)
    folder = bora(settings | {"Time/End": 10801}).folder
    uneven = bora(settings | {"Output/Interval": 10802}, "--resume", folder=folder)
    assert np.min(uneven.statistics.step_size[1:]) == 1
    assert error(uneven) < 1.05 * error(even)
