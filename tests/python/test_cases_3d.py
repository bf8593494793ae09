"""Small versions of the claims in doc/validation.md about the dry cases."""

import numpy as np
import pytest

from conftest import ROOT


def order(runs, field):
    coarse, fine = (run.summary["errors"][field]["l2"] for run in runs)
    return np.log2(coarse / fine)


def test_waves_on_the_sphere_are_of_second_order_in_time(bora):
    case = {"Case/Name": "spherical-gravity-wave", "Case/Spherical gravity wave/Sharpness": 1}
    case |= {"Mesh/Cells": 2, "Vertical/Layers": 2, "Vertical/Degree": 5, "Time/End": 80}
    runs = [bora(case | {"Time/Step": step}) for step in (2, 1)]
    assert order(runs, "theta") > 1.9
    assert order(runs, "w") > 1.9


def test_oblique_waves_converge_at_the_degree_in_space(bora):
    case = {"Case/Name": "oblique-wave", "Case/Oblique wave/Half-width": 80000, "Output/Grid": "8, 8, 4"}
    case |= {"Discretization/Pressure degree": 2, "Vertical/Degree": 2, "Time/Step": 1, "Time/End": 30}
    case |= {"Atmosphere/Coriolis parameter": 1e-2}
    runs = [bora(case | {"Mesh/Cells": f"{4 * n}, {4 * n}", "Vertical/Layers": 2 * n}) for n in (1, 2)]
    assert order(runs, "theta") > 2
    assert order(runs, "u") > 2


def test_a_box_that_is_uniform_in_y_gives_the_linear_gravity_waves(bora):
    settings = {"Vertical/Layers": 2, "Time/Step": 20, "Output/Grid": "600, 2, 50"}
    end = bora(settings, file=ROOT / "parameter_files/inertia-gravity-wave-3d.prm").last
    assert float(end.theta_perturbation.min()) == pytest.approx(-1.5194e-3, rel=0.02)
    assert float(end.theta_perturbation.max()) == pytest.approx(2.7881e-3, rel=0.02)
    assert float(abs(end.v).max()) < 1e-8


def test_the_thermal_keeps_its_symmetries(bora):
    case = {"Case/Name": "thermal-3d", "Mesh/Cells": "4, 4", "Vertical/Layers": 4, "Time/Step": 10}
    end = bora(case | {"Time/End": 200, "Output/Grid": "16, 16, 16"}).last
    theta = end.theta_perturbation.values
    assert float(end.w.max()) > 1
    for image in (theta[:, ::-1], theta[:, :, ::-1], theta.swapaxes(1, 2)):
        assert abs(theta - image).max() < 1e-4
