"""Small versions of the vertical slice's claims in doc/validation.md."""

import numpy as np
import pandas as pd
import pytest

from conftest import ROOT
from linear_mountain import flux_share

LOOSE_SOLVE = {"Solver/Tolerance": 1e-6}


def test_coarse_bubble_stays_bounded_without_a_limiter(bora):
    """The sharpest test of the transport: any weaker quadrature or wind blows up here."""
    case = {"Case/Name": "warm-bubble", "Mesh/Cells": "8, 10", "Time/Step": 4, "Time/End": 3200}
    run = bora(case | LOOSE_SOLVE)
    assert run.statistics.theta_min.min() > -1.5
    assert run.statistics.theta_max.max() < 3.5
    assert abs(run.summary["drift"]["mass"]) < 1e-12


@pytest.mark.parametrize("adaptive", [False, True])
def test_bubble_rises_symmetrically(bora, adaptive):
    case = {"Case/Name": "warm-bubble", "Mesh/Cells": "8, 10", "Time/Step": 4, "Time/End": "5 min"}
    theta = bora(case | {"Output/Grid": "64, 200", "Adaptivity/Dynamic": adaptive}).last.theta_perturbation
    assert float(theta.z[(theta > 0.2).any("x")].max()) == pytest.approx(2310, rel=0.03)
    assert abs(theta.values - theta.values[:, ::-1]).max() < 1e-3


def test_mixed_degrees_need_about_as_many_iterations_as_uniform_ones(bora):
    case = {"Case/Name": "warm-bubble", "Mesh/Cells": "32, 40", "Time/Step": 1, "Time/End": 12} | LOOSE_SOLVE
    uniform, mixed = (bora(case | {"Adaptivity/Dynamic": dynamic}).summary for dynamic in (False, True))
    assert mixed["unknowns_fraction"] < 0.5
    assert mixed["mean_iterations"] < 1.3 * uniform["mean_iterations"]


def test_gravity_waves_reach_the_linear_extremes(bora):
    case = {"Case/Name": "inertia-gravity-wave", "Mesh/Cells": "60, 2", "Time/Step": 20}
    theta = bora(case | LOOSE_SOLVE | {"Output/Grid": "600, 50"}).last.theta_perturbation
    assert float(theta.min()) == pytest.approx(-1.5194e-3, rel=0.02)
    assert float(theta.max()) == pytest.approx(2.7881e-3, rel=0.02)


@pytest.mark.parametrize("scheme", ["TR-BDF2", "Crank-Nicolson"])
def test_second_order_on_exact_compressible_waves(bora, scheme):
    case = {"Case/Name": "baldauf-brdar", "Time/Scheme": scheme, "Time/End": 60} | LOOSE_SOLVE
    runs = [bora(case | {"Mesh/Cells": f"{75 * n}, {2 * n}", "Time/Step": 4 / n}) for n in (1, 2)]
    errors = [run.summary["errors"]["w"]["l2"] for run in runs]
    assert np.log2(errors[0] / errors[1]) > 1.9


@pytest.mark.parametrize(("cells", "end"), [("6, 20", 400), ("30, 100", 100)])
def test_flat_cells_take_few_iterations(bora, cells, end):
    """An aspect ratio of 100. Only the larger mesh has several levels of multigrid."""
    case = {"Case/Name": "inertia-gravity-wave", "Mesh/Cells": cells, "Time/Step": 100, "Time/End": end}
    iterations = bora(case).statistics[["iterations_1", "iterations_2"]].astype(float)
    iterations.loc[1, "iterations_1"] /= 2  # The very first stage is solved twice.
    assert 0 < iterations.max().max() <= 15


def test_mountain_waves_carry_the_theoretical_momentum_flux(bora):
    case = {"Case/Name": "hydrostatic-mountain", "Mesh/Cells": "16, 12", "Time/Step": 150, "Time/End": "5 h"}
    run = bora(case | LOOSE_SOLVE | {"Output/Grid": "240, 30"})
    profile = pd.read_csv(run.folder / "momentum_flux.csv").query("time > 0 and z < 15000")
    assert profile.query("1000 < z < 6000").flux.mean() == pytest.approx(-0.4286, rel=0.1)
    # The long waves have not yet arrived aloft, where a quarter of the flux is still missing.
    expected = np.interp(profile.z, *flux_share(5 * 3600, layers=60))
    np.testing.assert_allclose(profile.flux / -0.4286, expected, atol=0.05)


def test_stratified_air_stays_at_rest_over_a_mountain(bora):
    end = bora({"Time/End": "20 min"}, file=ROOT / "parameter_files/rest-over-mountain.prm").last
    assert float(np.hypot(end.u, end.w).max()) < 4e-5
    assert end.u.isnull().any(), "points under the ground are missing"


def test_density_current_has_its_front(bora):
    case = {"Case/Name": "density-current", "Mesh/Cells": "20, 5", "Time/Step": 6}
    assert bora(case | LOOSE_SOLVE).statistics.front_position.iloc[-1] == pytest.approx(15537, rel=0.05)


def test_step_control_and_ranks(bora):
    case = {"Case/Name": "dry-thermal", "Mesh/Cells": "10, 5", "Time/End": 60, "Time/Error tolerance": 1e-2}
    one, two = (bora(case, ranks=ranks) for ranks in (1, 2))
    assert one.statistics.error_estimate.max() <= 1e-2
    assert one.statistics.step_size.nunique() > 3
    assert two.fields.equals(one.fields)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Case/Name": "schaer-mountain", "Case/Schaer mountain/Mountain height": 30000}, "the lid"),
        ({"Case/Name": "warm-bubble", "Mesh/Height": 40000}, "runs out"),
        ({"Case/Name": "laeuter", "Mesh/Type": "slice", "Mesh/Cells": "8, 4"}, "on the sphere"),
    ],
)
def test_impossible_slices_are_refused(bora, settings, cause):
    run = bora(settings, status=2)
    assert cause in run.error
    assert not run.folder.exists()
