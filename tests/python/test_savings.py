"""What makes a run in three dimensions cheap must not change its weather. Nothing here is timed."""

import netCDF4
import numpy as np
import pytest

from run_checks import assert_identical, orders
from test_atmosphere import ADAPTIVE, AIR, COARSE, HILL, SMOKE, WAVE

SINGLE = {"Discretization/Precision": "single"}
DOUBLE = {"Discretization/Precision": "double"}
ALTERNATING = {"Transport/Splitting": "alternating"}
STORM = {
    "Case/Name": "supercell",
    "Case/Supercell/Amplitude": 5,
    "Mesh/Cells": "8, 6",
    "Discretization/Pressure degree": 3,
    "Vertical/Layers": 4,
    "Time/Step": 60,
    "Time/End": "30 min",
    "Output/Grid": "32, 24, 8",
}
WEATHER = COARSE | {"Case/Name": "weather", "Mesh/Cells": 4, "Vertical/Layers": 5, "Time/End": "4 h"}
PATCH = {"Mesh/Refinement": "distance(lon, lat, 45, 35) < 20 ? 2 : 0"}  # Over a corner of the cube.


@pytest.mark.parametrize(
    "settings",
    [
        STORM,
        STORM | {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 3},
        WAVE | SMOKE | PATCH | SINGLE | ALTERNATING,
        WAVE | SMOKE | PATCH | ADAPTIVE,
        HILL | {"Mesh/Refinement": "abs(x - 30e3) < 9e3 && y < 20e3"},
    ],
    ids=["storm", "adaptive storm", "refined", "refined and adaptive", "refined box"],
)
def test_ranks_and_restarts_keep_every_bit(bora, settings):
    step = 60 if "Case/Supercell/Amplitude" in settings else settings.get("Time/Step", 3600)
    settings = settings | {"Output/Interval": 3 * step}  # An odd number of steps, for the alternation.
    straight = bora(settings)
    assert bora(settings, ranks=3).fields.equals(straight.fields)
    part = bora(settings | {"Time/End": 3 * step})
    assert_identical(bora(settings, "--resume", folder=part.folder), straight)


def test_a_storm_is_the_same_without_any_saving(bora):
    plain = DOUBLE | {"Transport/Splitting": "symmetric", "Solver/Tolerance": 1e-5}
    cheap, dear = bora(STORM), bora(STORM | plain)
    assert dear.last.precipitation.max() > 0.1
    assert (cheap.last.rain == 0).mean() > 0.5  # The transport could skip it.
    assert abs(cheap.last.w - dear.last.w).max() < 0.02 * dear.last.w.max()
    assert cheap.last.precipitation.sum() == pytest.approx(dear.last.precipitation.sum(), rel=0.01)
    assert abs(cheap.summary["drift"]["mass"]) < 1e-13 and abs(cheap.summary["drift"]["water"]) < 1e-13


def test_a_tracer_that_is_absent_from_most_cells_moves_like_one_that_is_everywhere(bora):
    puff = "(abs(x - 15e3) < 5e3)*(abs(y - 15e3) < 5e3)*(z < 4e3)"
    pair = {"Tracers/Names": "a, b", "Tracers/a/Formula": puff, "Tracers/b/Formula": f"1 + {puff}"}
    free = {"Tracers/Limiter": False, "Tracers/Mass fixer": False, AIR + "v": 10, "Time/Step": 350}
    for splitting in ({}, ALTERNATING):
        end = bora(HILL | pair | free | splitting).last
        assert end.a.max() > 0.3 and abs(end.b - 1 - end.a).max() < 1e-11


def test_alternating_sweeps_differ_from_symmetric_ones_at_second_order(bora):
    steps, differences = (7200, 1800), []  # At shorter steps the difference is that of the projections.
    for step in steps:
        settings = WAVE | {"Mesh/Cells": 4, "Discretization/Pressure degree": 5, "Time/Step": step}
        settings |= {"Solver/Tolerance": 1e-6, "Time/End": "8 h"}
        differences.append(float((bora(settings | ALTERNATING).last.u - bora(settings).last.u).std()))
    assert orders(steps, differences).min() > 1.7


def test_sweeps_on_a_refined_mesh_agree_with_the_split_rule(bora):
    hill = {"Tracers/Names": "smoke", "Tracers/smoke/Formula": "exp(-(distance(lon, lat, 25, 40)/25)^2)"}
    settings = WAVE | PATCH | hill | {"Mesh/Cells": 4, "Time/End": "8 h", "Output/Grid": "72, 36"}
    swept, split = bora(settings), bora(settings | {"Transport/Method": "split-rule"})
    moved = abs(split.last.smoke - split.fields.smoke[0]).max()
    assert moved > 0.1 and abs(swept.last.smoke - split.last.smoke).max() < 0.03 * moved
    assert abs(swept.last.v - split.last.v).max() < 0.1


def test_a_run_resumes_in_the_precision_that_it_had(bora):
    settings = WEATHER | {"Mesh/Cells": 2, "Output/Interval": "2 h"}
    straight = bora(settings | DOUBLE)
    assert not np.array_equal(straight.statistics.wind_max, bora(settings).statistics.wind_max)
    half = bora(settings | DOUBLE | {"Time/End": "2 h"})
    assert (
        "Discretization/Precision" in bora(settings | SINGLE, "--resume", folder=half.folder, status=2).error
    )
    assert_identical(bora(settings, "--resume", folder=half.folder), straight)


def test_tracers_in_any_units_fit_into_single_precision(bora):
    shape = SMOKE["Tracers/smoke/Formula"]
    sizes = {"tiny": 2.0**-200, "plain": 1, "huge": 2.0**200}
    tracers = {f"Tracers/{name}/Formula": f"{size!r}*{shape}" for name, size in sizes.items()}
    end = bora(
        WAVE | SINGLE | tracers | {"Tracers/Names": ", ".join(sizes), "Output/Single precision": False}
    ).last
    for name, size in sizes.items():
        assert abs(end[name] / size - end.plain).max() < 1e-6


def test_the_default_adaptivity_leaves_a_coarse_wave_as_it_is(bora):
    wave = SINGLE | ALTERNATING | {"Case/Name": "baroclinic-wave", "Case/Baroclinic wave/Trigger speed": 20}
    wave |= {"Mesh/Cells": 5, "Time/Step": "2 h", "Time/End": "8 days"}
    lows = [bora(wave | {"Adaptivity/Dynamic": on}).statistics.surface_pressure_min for on in (False, True)]
    assert lows[0].min() < 94000 and abs(lows[1] - lows[0]).max() < 100


def test_ranks_that_keep_only_their_latitudes_of_an_analysis_start_alike(bora):
    # The south loses its degrees, so cells move to ranks that must read more.
    moist = WEATHER | {"Mesh/Cells": 8, "Physics/Schemes": "surface-fluxes, condensation", "Time/End": "1 h"}
    moist |= {"Adaptivity/Cap": "lat < 20 ? 1 : 3"}
    assert bora(moist, ranks=6).fields.equals(bora(moist).fields)


def test_a_finished_file_is_compressed_without_loss(bora):
    settings = STORM | {"Time/End": "4 min", "Output/Interval": "2 min", "Output/Grid": "64, 48, 16"}
    packed, plain = bora(settings), bora(settings | {"Output/Compression": False})
    assert packed.fields.equals(plain.fields)
    assert all(packed.fields[name].attrs == plain.fields[name].attrs for name in plain.fields.variables)
    sizes = [(run.folder / "fields.nc").stat().st_size for run in (packed, plain)]
    assert sizes[0] < sizes[1] / 2
    assert [path.name for path in packed.folder.glob("fields.*")] == ["fields.nc"]
    with netCDF4.Dataset(plain.folder / "fields.nc") as file:
        assert file.data_model == "NETCDF3_64BIT_OFFSET"
