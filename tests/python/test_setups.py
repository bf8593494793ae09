"""Real weather on untuned set-ups: each is stable with its defaults, or refused with the remedy."""

import os
import random
import re

import numpy as np
import pytest

from conftest import ROOT

WEATHER = {"Case/Name": "weather", "Output/Grid": "8, 4", "Time/End": "1 day"}
N_SETUPS = int(os.environ.get("BORA_SETUPS", 6))  # More make a longer search.


def drawn_setup(seed):
    draw = random.Random(seed)
    degree = draw.randint(1, 10)
    cells = max(1, round(draw.uniform(9, 15) / (degree + 1)))
    rows = {"Mesh/Cells": f"{max(4, 2 * cells)}, {max(3, cells)}"}  # Polar rows take many iterations.
    meshes = [
        {"Mesh/Cells": cells},
        {"Mesh/Cells": cells, "Transport/Method": "split-rule"},
        {"Mesh/Cells": cells, "Mesh/Refinement": "lat > 50"},
        rows | {"Mesh/Type": "longitude-latitude"},
        rows | {"Mesh/Type": "reduced"},
        {"Mesh/Type": "file", "Mesh/File": ROOT / "data/meshes/sphere.msh"},
    ]
    mesh = meshes[seed % len(meshes)]
    vertical_degree = draw.randint(1, 6)
    return mesh | {
        "Discretization/Pressure degree": degree if "Mesh/Cells" in mesh else 1,
        "Vertical/Degree": vertical_degree,
        "Vertical/Layers": draw.randint(1, 20 // (vertical_degree + 1)),
        "Vertical/Lid": draw.choice([18e3, 22e3, 30e3, 35e3, 45e3, 60e3, 80e3, 120e3]),
        "Vertical/Stretching": draw.choice([0.5, 1, 4, 10, 30]),
    }


def assert_calm(run, since=0):
    assert run.summary["retried_steps"] == 0
    assert run.statistics.wind_max[since:].max() < 150 and run.statistics.w_max.max() < 2


@pytest.mark.parametrize("seed", range(N_SETUPS))
def test_a_drawn_setup_is_stable_or_refused_with_a_remedy_that_works(bora, seed):
    settings = WEATHER | drawn_setup(seed)
    run = bora(settings, status=None)
    if run.status == 2:
        assert not run.folder.exists()
        run = bora(settings | {"Vertical/Layers": re.search(r"Layers .* Set it to (\d+)", run.error)[1]})
    # The start's imbalance rings as a Lamb wave, whose wind is a hundred times as strong at 120 km as below.
    assert_calm(run, since=12 if settings["Vertical/Lid"] > 100e3 else 0)


def test_a_high_degree_is_stable(bora):
    assert_calm(bora(WEATHER | {"Mesh/Cells": 2, "Discretization/Pressure degree": 8, "Time/End": "2 days"}))


def test_a_high_lid_is_stable_by_its_absorbing_top(bora):
    settings = WEATHER | {"Mesh/Cells": 2, "Vertical/Lid": 80e3, "Time/End": "3 days"}
    run = bora(settings)
    assert_calm(run)
    reflecting = bora(settings | {"Atmosphere/Absorbing top/Depth": 0}, status=None)
    assert reflecting.statistics.w_max.max() > 3 * run.statistics.w_max.max()


def test_thin_air_gets_no_gale_from_the_flux_through_the_levels(bora):
    layers = {"Vertical/Degree": 1, "Vertical/Layers": 11, "Vertical/Lid": 80e3, "Vertical/Stretching": 1}
    assert_calm(
        bora(WEATHER | layers | {"Mesh/Cells": 2, "Discretization/Pressure degree": 8, "Time/End": "4 h"})
    )


def test_an_unstable_reference_is_refused_and_the_advice_works(bora):
    mars = WEATHER | {"Planet/Gravity": 3.7, "Mesh/Cells": 2, "Vertical/Layers": 3, "Time/End": "2 h"}
    error = bora(mars, status=2).error
    assert "Planet/Gravity" in error and "isothermal" in error and "iterations" not in error
    assert_calm(
        bora(
            mars
            | {"Atmosphere/Reference/Profile": "isothermal", "Atmosphere/Reference/Surface temperature": 250}
        )
    )


def test_cells_from_the_equator_to_a_pole_are_refused_and_the_advice_works(bora):
    rows = WEATHER | {"Mesh/Type": "reduced", "Time/End": "12 h"}
    assert "as in 6, 3" in bora(rows | {"Mesh/Cells": "4, 2"}, status=2).error
    assert_calm(bora(rows | {"Mesh/Cells": "6, 3"}))


def test_a_lid_beyond_the_limit_is_refused(bora):
    assert "Lower it to 120000 m" in bora(WEATHER | {"Vertical/Lid": 150e3}, status=2).error


def test_unopposed_cooling_fades_in_cold_air(bora):
    cooled = {"Case/Name": "expression-3d", "Mesh/Cells": 1, "Discretization/Pressure degree": 1}
    cooled |= {"Physics/Schemes": "radiative-cooling", "Physics/radiative-cooling/Rate": 20}
    run = bora(cooled | {"Time/Step": "3 h", "Time/End": "20 days", "Output/Pressure levels": "700, 400"})
    assert run.last.temperature.values == pytest.approx(170, abs=10)


@pytest.mark.parametrize("mesh", ["reduced", "longitude-latitude"])
def test_polar_rows_are_as_accurate_as_the_cubed_sphere(bora, mesh):
    def polar_drift(settings):
        steady = {"Case/Name": "baroclinic-wave", "Case/Baroclinic wave/Trigger speed": 0, "Time/End": "8 h"}
        fields = bora(steady | {"Vertical/Layers": 2} | settings).fields
        change = np.hypot(fields.u[-1] - fields.u[0], fields.v[-1] - fields.v[0])
        return np.sqrt((change**2).where(abs(fields.lat) > 70).mean())

    assert polar_drift({"Mesh/Type": mesh, "Mesh/Cells": "12, 6"}) < 2 * polar_drift({"Mesh/Cells": 3})


def test_many_levels_need_few_iterations(bora):
    """The preconditioner finds only the deepest of their 4000 vertical modes."""
    tall = {"Case/Name": "baroclinic-wave", "Mesh/Cells": 1, "Discretization/Pressure degree": 2}
    assert bora(tall | {"Vertical/Layers": 1000, "Time/End": "1 h"}).summary["mean_iterations"] < 6
