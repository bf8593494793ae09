"""Boxes and regions with open sides: what enters, what leaves, and what drives them."""

import json
import shutil

import numpy as np
import pytest

from run_checks import assert_identical, contents
from test_atmosphere import AIR, COARSE

OPEN = {"Case/Name": "expression-3d", "Mesh/Type": "box", "Mesh/Sides": "open"}
SLICE = OPEN | {
    "Mesh/Sides in y": "walls",
    "Mesh/Width": 80e3,
    "Mesh/Length": 5e3,
    "Mesh/Cells": "16, 1",
    "Vertical/Lid": 16e3,
    "Vertical/Layers": 6,
    "Vertical/Stretching": 1,
    "Atmosphere/Reference/Profile": "constant-N",
    "Atmosphere/Sponge/Top depth": 6e3,
    "Atmosphere/Sponge/Rate": 0.01,
    AIR + "u": 10,
    AIR + "Hydrostatic start": True,
    "Time/End": "1 h",
    "Output/Interval": "30 min",
    "Output/Grid": "80, 1, 16",
}
HILL = {AIR + "Orography": "100*exp(-(x - 40e3)^2/5e3^2)"}
BUBBLE = {AIR + "Theta perturbation": "0.5*exp(-(x - 40e3)^2/5e3^2 - (z - 3e3)^2/1.5e3^2)"}
OBLIQUE = (
    OPEN
    | COARSE
    | {
        "Mesh/Width": 60e3,
        "Mesh/Length": 60e3,
        "Mesh/Cells": "12, 12",
        "Vertical/Lid": 6e3,
        "Vertical/Stretching": 1,
        AIR + "u": 10,
        AIR + "v": -7,
        "Time/Step": 300,
        "Output/Grid": "30, 30, 3",
    }
)
GLOBE = COARSE | {"Case/Name": "baroclinic-wave", "Mesh/Cells": 8, "Time/End": "8 h"}
GLOBE |= {"Case/Baroclinic wave/Trigger speed": 10, "Output/Nesting interval": "2 h"}
GLOBE |= {"Tracers/Names": "smoke", "Tracers/smoke/Formula": "exp(-(distance(lon, lat, 10, 45)/25)^2)"}
GLOBE |= {"Output/Window": "-20, 60, 20, 90", "Output/Grid": "40, 35"}
REGION = {"Mesh/Type": "region", "Mesh/Centre": "20, 42", "Mesh/Cells": "6, 4"}
REGION |= {"Mesh/Width": 7500e3, "Mesh/Length": 5000e3}


@pytest.fixture(scope="module")
def parent(module_bora):
    return module_bora(GLOBE, ranks=2)


@pytest.fixture
def nest(parent):
    return GLOBE | REGION | {"Boundary/Parent": parent.folder, "Output/Nesting interval": 0}


def misfit(run, other, name):
    """The largest outside the zone, as a share of the largest signal."""
    ours = run.fields[name].where(run.fields.relaxation_zone == 0)
    theirs = other.fields[name].reindex_like(ours, method="nearest")
    return float(abs(ours - theirs).max() / abs(theirs).max())


@pytest.mark.parametrize("step", [100, 600])  # At 600 s the wind crosses six nodes.
@pytest.mark.parametrize(
    ("flow", "name"), [(HILL, "w"), (BUBBLE, "theta_perturbation")], ids=["hill", "bubble"]
)
def test_waves_leave_as_if_the_box_went_on(bora, flow, name, step):
    settings = SLICE | flow | {"Time/Step": step}
    longer = {
        "Mesh/Sides": "periodic",
        "Mesh/Width": 400e3,
        "Mesh/Cells": "80, 1",
        "Output/Grid": "400, 1, 16",
    }
    assert misfit(bora(settings), bora(settings | longer), name) < 0.03


@pytest.mark.parametrize("precision", ["double", "single"])
def test_a_uniform_wind_passes_unchanged(bora, precision):
    run = bora(
        OBLIQUE
        | {"Time/End": "1 h", "Discretization/Precision": precision, "Mesh/Refinement": "x + y < 40e3"}
    )
    bound = 1e-10 if precision == "double" else 2e-4
    assert abs(run.last.u - 10).max() < bound and abs(run.last.v + 7).max() < bound
    assert abs(run.last.w).max() < bound


def test_a_cloud_keeps_its_mass_until_it_leaves_and_the_driver_brings_another(bora):
    hill = "exp(-((x - {0} - 10*t)^2 + (y - {1} + 7*t)^2)/4e3^2)"
    tracers = {"Tracers/Names": "leaving, coming, even", "Tracers/even/Formula": 2}
    tracers |= {"Tracers/leaving/Formula": "(abs(x - 25e3) < 3e3)*(abs(y - 35e3) < 3e3)"}
    tracers |= {"Tracers/coming/Formula": hill.format(-30e3, 72e3).replace("4e3", "8e3")}
    run = bora(OBLIQUE | tracers | {"Time/End": 6000, "Output/Interval": 6000})
    rows = run.statistics
    assert rows.leaving_mass[1] == pytest.approx(rows.leaving_mass[0], rel=1e-4)
    assert rows.leaving_mass.iloc[-1] < 1e-4 * rows.leaving_mass[0]
    assert np.allclose(rows.leaving_mass - rows.leaving_inflow, rows.leaving_mass[0], rtol=1e-12)
    end = run.last
    exact = np.exp(-((end.x - 30e3) ** 2 + (end.y - 30e3) ** 2) / 8e3**2)
    assert abs(end.coming - exact).max() < 0.03
    assert list(run.summary["ranges"]["even"].values()) == pytest.approx([2, 2], rel=1e-12)
    assert all(abs(run.summary["drift"][f"{name}_mass"]) < 1e-12 for name in ("leaving", "coming", "even"))


def test_the_air_follows_a_driver_that_changes(bora):
    run = bora(OBLIQUE | {AIR + "u": "10 + t/3600", "Time/End": "1 h"})
    assert abs(run.last.u - 11).max() < 0.3


def test_water_is_counted_across_the_sides(bora):
    moist = {
        "Physics/Schemes": "kessler",
        AIR + "Vapour": "0.009*exp(-z/2500)",
        AIR + "u": 20,
        "Time/Step": 120,
    }
    run = bora(SLICE | moist | {AIR + "Orography": "1000*exp(-(x - 40e3)^2/8e3^2)"})
    assert run.last.precipitation.max() > 0.05 and run.statistics.vapour_inflow.iloc[-1] > 0
    assert abs(run.summary["drift"]["water"]) < 1e-12


@pytest.mark.parametrize("centre", ["20, 42", "0, 75"], ids=["mid-latitudes", "pole"])
def test_a_region_follows_its_parent(bora, parent, nest, centre):
    run = bora(nest | {"Mesh/Centre": centre})
    assert run.last.u.isnull().any()
    change = (parent.last.v - parent.fields.v[0]).where(run.last.u.notnull()).std()
    # The trigger's sound passes between two records, and so never enters.
    assert (run.last.v - parent.last.v).std() < 0.4 * change
    assert abs((run.last.surface_pressure - parent.last.surface_pressure).mean()) < 10  # Pa
    assert misfit(run, parent, "smoke") < 0.03


def test_nudging_holds_the_long_waves_to_the_driver(bora):
    vortex = {"Case/Name": "baroclinic-wave", "Case/Baroclinic wave/Trigger speed": 10, "Time/End": "12 h"}
    settings = COARSE | REGION | vortex | {"Output/Grid": None, "Output/Pressure levels": 500}
    nudged = {"Boundary/Nudging time": "1 h", "Boundary/Nudging wavelength": 2500e3}
    free, held = (float(bora(settings | more).last.v.std()) for more in ({}, nudged))
    assert held < 0.7 * free


def test_ranks_and_restarts_keep_every_bit(bora, nest):
    settings = nest | {"Mesh/Refinement": "lon > 30 && lon < 180", "Output/Interval": "3 h"}
    settings |= {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 2, "Adaptivity/Tolerance": 0.05}
    settings |= {"Boundary/Nudging time": "6 h", "Boundary/Nudging wavelength": 5000e3}
    settings |= {"Discretization/Precision": "single"}
    straight = bora(settings)
    assert straight.summary["unknowns_fraction"] < 1
    assert bora(settings, ranks=3).fields.equals(straight.fields)
    part = bora(settings | {"Time/End": "3 h"})
    assert_identical(bora(settings, "--resume", folder=part.folder), straight)


def test_a_region_may_start_later_than_its_parent(bora, parent, nest):
    run = bora(nest | {"Boundary/Start": "6 h", "Time/End": "2 h"})
    assert run.fields.time.units == "seconds since 2000-01-01 06:00:00"
    assert abs(run.last.smoke - parent.last.smoke).max() < 0.02


def write(path, settings):
    path.write_text("".join(f"set {name} = {value}\n" for name, value in settings.items()))
    return path


def test_one_command_runs_and_resumes_a_chain(bora, tmp_path):
    quiet = {"Output/VTU": "false", "Output/Interval": 0}
    outer = write(tmp_path / "outer.prm", GLOBE | quiet)
    middle = write(tmp_path / "middle.prm", GLOBE | REGION | quiet | {"Boundary/Parent": outer.name})
    inner = GLOBE | REGION | {"Mesh/Width": 3000e3, "Mesh/Length": 2000e3, "Boundary/Parent": middle}
    inner |= {"Output/Interval": "2 h", "Time/End": "4 h"}
    straight = bora(inner)
    assert (
        json.loads((straight.folder / "parent/parent/summary.json").read_text())["simulated_seconds"] == 14400
    )
    part = bora(inner | {"Time/End": "2 h"})
    assert_identical(bora(inner, "--resume", folder=part.folder), straight)
    shutil.rmtree(part.folder / "checkpoint")  # As if it had been stopped among its parents.
    assert_identical(bora(inner, "--resume", folder=part.folder), straight)

    refused = bora(inner | {"Mesh/Centre": "20, 70"}, status=2)
    assert "does not cover the region" in refused.error and not refused.folder.exists()
    assert (
        "chain of over"
        in bora(
            inner | {"Boundary/Parent": write(middle, GLOBE | REGION | {"Boundary/Parent": middle.name})},
            status=2,
        ).error
    )


def test_a_check_draws_the_domain_and_writes_nothing_else(bora, tmp_path):
    settings = GLOBE | REGION | {"Boundary/Parent": write(tmp_path / "outer.prm", GLOBE)}
    assert not bora(settings, "--check", "--draw", "a b.png").folder.exists()
    picture = (tmp_path / "a b.png").read_bytes()
    assert picture.startswith(b"\x89PNG")
    assert "new file" in bora(settings, "--check", "--draw", "a b.png", status=2).error
    assert (tmp_path / "a b.png").read_bytes() == picture


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"Time/End": "9 h"}, ["has states at 0 s, 2 h", "up to 9 h"]),
        ({"Boundary/Start": "1 h", "Time/End": "1 h"}, ["needs one at 1 h"]),
        ({"Vertical/Lid": 40e3}, ["lid of 30000 m", "Vertical/Lid"]),
        ({"Planet/Radius": 6e6}, ["Planet"]),
        ({"Physics/Schemes": "kessler", "Tracers/Names": "smoke, vapour, cloud, rain"}, ["is dry"]),
        ({"Boundary/Parent": "nowhere"}, ["does not exist"]),
        ({"Boundary/Parent": "."}, ["Output/Nesting interval"]),
        ({"Boundary/Zone width": 2500e3}, ["cover all", "Boundary/Zone width"]),
        ({"Boundary/Nudging time": "1 h", "Boundary/Nudging wavelength": 1e3}, ["Give one from"]),
        ({"Mesh/Type": "cubed-sphere", "Mesh/Cells": 2}, ["only a region"]),
        ({"Mesh/Centre": "20"}, ["Mesh/Centre", "longitude, latitude"]),
        ({"Mesh/Width": 2e7}, ["larger than a panel"]),
        ({"Mesh/Cells": 4}, ["Mesh/Cells"]),
        ({"Transport/Method": "split-rule"}, ["open sides"]),
        ({"Output/Window": "5, 20, 49, 40"}, ["Output/Window", "south, north"]),
    ],
)
def test_what_cannot_be_driven_is_refused_before_the_run(bora, nest, change, words):
    run = bora(nest | change, status=2)
    assert all(word in run.error for word in words), run.error
    assert not run.folder.exists()


def test_a_parent_is_safe_from_its_region_and_its_gaps_are_found(bora, parent, nest, tmp_path):
    before = contents(parent.folder)
    assert "folder of its" in bora(nest, "--overwrite", folder=parent.folder, status=2).error
    assert contents(parent.folder) == before
    copy = shutil.copytree(parent.folder, tmp_path / "copy")
    for name, words in (("00003.0001.nc", "lacks nesting/"), ("00002.json", "has a gap")):
        (copy / f"nesting/nesting-{name}").unlink()
        assert words in bora(nest | {"Boundary/Parent": copy}, status=2).error


def test_a_window_of_the_globe_has_its_values_on_a_grid_as_fine_as_the_mesh(bora):
    flow = {"Case/Name": "williamson2", "Mesh/Cells": 4, "Time/End": "1 h"}
    whole = bora(flow).last.depth
    part = bora(flow | {"Output/Window": "340, 20, 0, 30", "Output/Grid": "4, 3"}).last.depth
    assert list(part.lon) == [345, 355, 365, 375]
    assert np.allclose(part, whole.sel(lon=part.lon % 360, lat=part.lat), rtol=1e-12)
    assert bora(flow | {"Output/Window": "0, 45, 0, 45", "Output/Grid": None}).last.depth.shape == (11, 11)
