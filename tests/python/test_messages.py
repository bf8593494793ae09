"""What the program says to bad input and to a failing computation, and what becomes of a user's text."""

import re

import pytest

from run_checks import HOURLY, SMALL, listed_times

PLACE = r"longitude [\d.]+°, latitude -?[\d.]+°"
FORMULAS = SMALL | {"Case/Name": "expression"}


def refusal(bora, settings, **how):
    run = bora(settings, status=2, **how)
    assert not run.folder.exists()
    assert run.error.count("Error:") == 1
    return run.error


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"Time/Step": -1}, "Time/Step"),
        ({"Case/Name": "analysis", "Case/Analysis/File": "absent.nc"}, r"absent\.nc"),
        ({"Case/Name": "analysis", "Case/Analysis/Height variable": "absent"}, "gfs_.*'absent'"),
        (FORMULAS | {"Case/Expression/u": "3 * (lat"}, "Case/Expression/u"),
        (FORMULAS | {"Case/Expression/Depth": "lat + 60"}, f"depth is -.* at {PLACE}"),
        ({"Adaptivity/Minimum degree": 5}, "Minimum degree.*Pressure degree"),
        ({"Adaptivity/Tolerance": 0}, "Adaptivity/Tolerance"),
        ({"Discretization/Velocity degree": 7}, "Velocity degree.*Pressure degree"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(bora, settings, message):
    assert re.search(message, refusal(bora, SMALL | settings))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("Discretization/Pressure degree", 11),
        ("Output/Grid", "100000, 100000"),
        ("Output/Interval", 1e-3),
        ("Time/Step", 1e-9),
        ("Mesh/Cells", 100000),
        ("Mesh/Refinement", 9),
    ],
)
def test_a_setting_past_its_limit_is_refused(bora, path, value):
    assert path in refusal(bora, SMALL | {path: value})


def test_refinement_counts_toward_the_memory(bora):
    error = refusal(
        bora, SMALL | {"Mesh/Cells": 64, "Mesh/Refinement": 8, "Discretization/Pressure degree": 10}
    )
    assert re.search("Mesh/Refinement.* GB", error)


def test_a_mistyped_name_gets_its_line_and_the_right_one_once(bora, tmp_path):
    file = tmp_path / "typo.prm"
    file.write_text("subsection Time\n  set Stpe = 60\nend\n")
    assert re.search(r"typo\.prm, line 2.*'Time/Step'", refusal(bora, SMALL, file=file, ranks=2))


def test_bad_input_that_one_rank_meets_is_reported_once(bora):
    settings = FORMULAS | {"Case/Expression/u": "sqrt(lat + 70)"}
    assert "Case/Expression/u" in refusal(bora, settings, ranks=3)


def test_more_ranks_than_cells_are_refused(bora):
    assert re.search("6 cells .* 7 ranks", refusal(bora, SMALL | {"Mesh/Cells": 1}, ranks=7))


def test_settings_without_effect_get_warnings(bora):
    ignored = {
        "Case/Analysis/Level": 850,
        "Mesh/Width": 5000,
        "Adaptivity/Cap": 2,
        "Adaptivity/Minimum degree": 3,
        "Adaptivity/Tolerance": 0.123,
        "Time/Maximum step": 60,
    }
    run = bora(SMALL | ignored | {"Case/Laeuter/Tilt": 10}, "--check")
    assert sorted(re.findall("Warning: (.*) = .* has no effect", run.output)) == sorted(ignored)
    assert not run.folder.exists()


AIR = "Case/Expression 3D/"
GLOBE = {"Case/Name": "expression-3d", "Mesh/Cells": 1, "Vertical/Layers": 2}
BOX = GLOBE | {"Mesh/Type": "box", "Mesh/Cells": "4, 1", "Vertical/Lid": 12e3}
SINGLE = {"Transport/Precision": "single"}


@pytest.mark.parametrize(
    ("base", "ignored"),
    [
        (
            GLOBE,
            {"Output/Mean start": "200 days", "Output/Vertical exaggeration": 50, AIR + "Geostrophic u": 10},
        ),
        (GLOBE | {"Output/Pressure levels": 500}, {"Output/Grid": "8, 4, 30", AIR + "Orography margin": 5}),
        (
            GLOBE | {"Output/Heights": 500},
            {"Output/Below ground": "missing", "Atmosphere/Absorbing top/Rate": 3},
        ),
        (
            GLOBE | {AIR + "Surface temperature": 300},
            {"Physics/Schemes": "friction, surface-fluxes, condensation"},
        ),
        (GLOBE | {"Transport/Method": "split-rule"}, {"Transport/Splitting": "alternating"}),
        (GLOBE | {"Discretization/Point evaluation": "FEPointEvaluation"}, SINGLE),
        (BOX, {AIR + "Geostrophic v": 10, AIR + "Surface temperature": 300, AIR + "Land fraction": 1}),
        (BOX, {AIR + "Orography smoothing": 5, "Output/Below ground": "missing"}),
        (BOX | {AIR + "Hydrostatic start": True}, {AIR + "w": "sin(pi*z/12e3)"}),
        (SMALL, SINGLE | {"Guards/Lowest temperature": 50, "Mesh/Local smoothing": False}),
    ],
)
def test_so_do_those_of_three_dimensions(bora, base, ignored):
    output = bora(base | ignored, "--check").output
    assert sorted(re.findall("Warning: (.*?) = ", output)) == sorted(ignored)


def test_a_refinement_is_doubted_only_where_it_misses_the_cells(bora):
    def warnings(radius):
        region = {"Mesh/Cells": 4, "Mesh/Refinement": f"distance(lon, lat, 11, 46.5) < {radius} ? 1 : 0"}
        return re.findall("Warning: .*", bora(GLOBE | region, "--check").output)

    assert warnings(16) == []
    assert re.search(r"misses the cells' centres, which lie [\d.]+ degrees apart", *warnings(2))


def failure(bora, settings, **how):
    """The message of a run that fails, and leaves what it had written readable."""
    run = bora(settings, status=3, **how)
    assert run.error.count("Error:") == 1
    assert re.search(f"from time {run.statistics.time.max():g} s .step {len(run.statistics)}., ", run.error)
    assert re.search(f"{PLACE}.* Courant numbers .* (Try|Raise) ", run.error)
    assert listed_times(run.folder) == list(run.fields.time)
    return run.error


def test_a_depth_that_falls_to_zero_is_reported(bora):
    draining = {"Case/Expression/Depth": "100 + 99*x", "Case/Expression/u": "40*sin(lon*pi/180)*(1 - z^2)"}
    settings = HOURLY | FORMULAS | draining | {"Time/End": "10 days", "Output/Interval": "6 h"}
    assert "'depth' is -" in failure(bora, settings, ranks=2)


def test_a_solve_that_fails_is_reported(bora):
    settings = HOURLY | {"Solver/Maximum iterations": 1, "Solver/Tolerance": 1e-14}
    assert "Solver/Maximum iterations" in failure(bora, settings)


def test_crossing_trajectories_are_reported_or_retried_shorter(bora):
    converging = {"Case/Expression/u": "60*sin(4*lon*pi/180)*(1 - z^2)^2", "Mesh/Cells": 4}
    settings = HOURLY | FORMULAS | converging | {"Time/Step": "1 d", "Time/End": "1 d", "Output/Interval": 0}
    assert "trajectories cross" in failure(bora, settings | {"Time/Minimum step": "1 d"}, ranks=2)
    assert bora(settings, ranks=2).summary["retried_steps"] > 0
    controlled = bora(settings | {"Time/Error tolerance": 0.1}, ranks=2)
    assert controlled.statistics.rejected_steps[1] > 0 and controlled.summary["finished"]


def test_a_tolerance_out_of_reach_is_reported(bora):
    error = bora(SMALL | {"Time/Error tolerance": 1e-12, "Time/Minimum step": 600}, status=3).error
    assert "Time/Minimum step" in error


def test_a_users_text_stays_text_and_the_written_parameters_repeat_the_run(bora, tmp_path):
    title = """Föhn <b> & "bora" #1, 'x' \\n $(touch made) %s"""
    quoted = '"' + title.replace('"', '""') + '"'
    run = bora(HOURLY | {"Output/Title": quoted}, folder="""a b/é <&> "$(touch made)" 'x' #1""")
    assert run.fields.title == title
    assert len(listed_times(run.folder)) == 5 and run.summary["finished"]
    again = bora({"Output/Interval": None, "Output/VTU": None}, file=run.folder / "parameters.prm")
    assert again.fields.identical(run.fields)
    assert not list(tmp_path.rglob("made"))


def test_a_log_gets_plain_lines_also_through_mpirun(bora):
    output = bora(SMALL, ranks=2).output
    assert "4.00 of 4.00 h | step 8" in output and "\033" not in output
