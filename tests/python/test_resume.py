"""--resume: what it reproduces, what it lets change, and what it refuses."""

import json
import re
import shutil

import pytest
import xarray as xr

from conftest import ROOT
from run_checks import HOUR, HOURLY, assert_identical, contents, listed_times, relative_difference

SPREADING_WAVE = {
    "Case/Name": "expression",
    "Case/Expression/Surface height": "5000 + 300*exp(-((lon - 100)^2 + (lat - 30)^2)/150)",
    "Mesh/Cells": 5,
    "Adaptivity/Dynamic": True,
    "Adaptivity/Interval": 3,
}
MERIDIANS = {"Mesh/Type": "longitude-latitude", "Mesh/Cells": "12, 6"}
TRACERS = {
    "Tracers/Names": "dust, smoke",
    "Tracers/dust/Formula": "lat > 20",
    "Tracers/smoke/Source": "1e-5*exp(4*x)",
    "Tracers/smoke/Decay time": "3 h",
}
EXPERIMENTS = {
    "file input": (1, {"Case/Name": "analysis", "Mesh/Cells": 4} | TRACERS),
    "prescribed wind": (1, {"Case/Name": "deformational-flow", "Adaptivity/Dynamic": True}),
    "adaptive steps": (1, {"Time/Error tolerance": 1e-5}),
    "multigrid": (2, MERIDIANS | {"Time/Scheme": "Crank-Nicolson", "Time/Step": "1 h"}),
    "explicit": (1, {"Time/Scheme": "explicit", "Time/Step": 0}),
    "slice": (1, {"Case/Name": "hydrostatic-mountain", "Mesh/Cells": "4, 3", "Time/Step": "5 min"}),
}


def whole_and_halves(bora, settings, ranks, later_ranks):
    whole = bora(settings, ranks=ranks)
    half = bora(settings | {"Time/End": "2 h"}, ranks=ranks)
    resumed = bora(settings, "--resume", ranks=later_ranks, folder=half.folder)
    assert "Resuming at 7200 s" in resumed.output
    return whole, resumed


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_a_run_continues_bit_for_bit_to_a_later_end(bora, name):
    ranks, settings = EXPERIMENTS[name]
    assert_identical(*whole_and_halves(bora, HOURLY | settings, ranks, ranks))


def test_so_does_one_whose_degrees_steps_and_partition_change(bora):
    settings = HOURLY | SPREADING_WAVE | {"Time/Error tolerance": 1e-2}
    whole, resumed = whole_and_halves(bora, settings, 2, 2)
    assert_identical(resumed, whole)
    pieces = sorted(whole.folder.glob("solution/*.0000.vtu"))
    own_cells = [re.search(r'NumberOfCells="(\d+)"', piece.read_text())[1] for piece in pieces]
    assert own_cells[2] != "75" and len(set(own_cells)) > 1
    assert whole.statistics.step_size[1:].nunique() > 1


@pytest.mark.parametrize(("ranks", "later_ranks"), [(1, 3), (2, 1)])
def test_another_number_of_ranks_continues_it(bora, ranks, later_ranks):
    whole, resumed = whole_and_halves(bora, HOURLY | SPREADING_WAVE, ranks, later_ranks)
    assert resumed.fields.equals(whole.fields)
    assert listed_times(resumed.folder) == list(resumed.fields.time) == list(whole.fields.time)


@pytest.fixture(scope="module")
def finished(module_bora):
    """A run with checkpoints at 2 h and at its end, 4 h."""
    return module_bora(HOURLY | {"Output/Checkpoint interval": "2 h"})


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished.folder, tmp_path / "copy")


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-9])


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("checkpoint-00003.0000.cells", flip_a_bit),
        ("checkpoint-00003.0000.cells", lambda path: path.unlink()),
        ("checkpoint-00003.manifest", cut_short),
    ],
)
def test_a_damaged_checkpoint_is_named_and_the_one_before_is_used(bora, finished, copy, name, damage):
    damage(copy / "checkpoint" / name)
    resumed = bora(HOURLY, "--resume", folder=copy)
    assert re.search(f"Warning: .*{name}.*\n.*Resuming at 7200 s", resumed.output)
    assert_identical(resumed, finished)


def refusal(bora, folder, settings=HOURLY):
    """The message of a resume that must be refused, and leave the folder as it was."""
    before = contents(folder)
    error = bora(settings, "--resume", folder=folder, status=2).error
    assert contents(folder) == before
    return error


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("Mesh/Cells", 3),
        ("Case/Name", "williamson2"),
        ("Case/Laeuter/Tilt", 10),
        ("Discretization/Pressure degree", 3),
        ("Adaptivity/Static", True),
        ("Tracers/Names", "cosine_bell"),
        ("Time/End", "1 h"),
        ("Output/Grid", "20, 10"),
    ],
)
def test_a_changed_experiment_is_refused_by_name(bora, copy, path, value):
    flip_a_bit(copy / "checkpoint/checkpoint-00003.manifest")  # So that a resume would drop output.
    assert path in refusal(bora, copy, HOURLY | {path: value})


def test_a_table_with_other_columns_is_refused(bora, copy):
    flip_a_bit(copy / "checkpoint/checkpoint-00003.manifest")
    (copy / "statistics.csv").write_text("time,notes\n")
    assert "statistics.csv" in refusal(bora, copy)


def test_no_usable_checkpoint_is_refused(bora, copy, tmp_path):
    for piece in copy.glob("checkpoint/*.cells"):
        cut_short(piece)
    error = refusal(bora, copy)
    assert "checkpoint-00002.0000.cells" in error and "checkpoint-00003.0000.cells" in error
    assert "no checkpoint" in refusal(bora, tmp_path / "absent")
    assert not (tmp_path / "absent").exists()


def test_an_input_file_may_move_but_not_change(bora, tmp_path):
    settings = HOURLY | {"Case/Name": "analysis", "Time/End": "1 h"}
    first = bora(settings)
    moved = shutil.copy(ROOT / "data/etopo60.cdf", tmp_path)
    settings |= {"Case/Analysis/Orography file": moved, "Time/End": "2 h"}
    assert bora(settings, "--resume", folder=first.folder).summary["steps"] == 4
    with xr.set_options(keep_attrs=True):
        (0.9 * xr.load_dataset(moved)).to_netcdf(moved)
    assert "input files" in refusal(bora, first.folder, settings)


def test_the_step_and_the_output_interval_may_change(bora, copy):
    later = {"Time/Step": "20 min", "Time/End": "7 h", "Output/Interval": "3 h"}
    run = bora(later | {"Output/VTU": None}, "--resume", folder=copy, file=copy / "parameters.prm")
    assert listed_times(copy) == list(run.fields.time) == [hour * HOUR for hour in (0, 1, 2, 3, 4, 6, 7)]
    assert list(run.statistics.step_size) == [0] + 8 * [1800] + 9 * [1200]


def test_resuming_a_finished_run_adds_nothing(bora, finished, copy):
    assert_identical(bora(HOURLY, "--resume", folder=copy), finished)


STORED = sorted((ROOT / "tests/checkpoints").glob("format-*"))


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.name)
def test_a_stored_checkpoint_of_each_format_is_resumed(bora, tmp_path, stored):
    """errors.json has the l2 errors that the release which wrote it found, when it resumed to two ends."""
    released = json.loads((stored / "errors.json").read_text())
    folder = shutil.copytree(stored, tmp_path / "stored")
    opened = bora({"Time/End": "2 h"}, "--resume", file=stored / "run.prm", folder=folder)
    for name, error in released["2 h"].items():
        assert opened.summary["errors"][name]["l2"] == pytest.approx(error, rel=1e-9)

    later = {"Time/End": "3 h"}
    resumed = bora(later, "--resume", file=stored / "run.prm", folder=folder)
    whole = bora(later, file=stored / "run.prm")
    assert "Resuming at 7200 s" in resumed.output and resumed.summary["steps"] == 6
    # The numerics may have changed since it was written, but not for the worse. A resumed run then has
    # their error, and the one that it inherits.
    for name, error in released["3 h"].items():
        present = whole.summary["errors"][name]["l2"]
        assert present < 1.1 * error
        assert resumed.summary["errors"][name]["l2"] < present + released["2 h"][name]
    for name in ("depth", "dust"):
        assert relative_difference(resumed, whole, name) < 2e-3


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize(("name", "end"), [("dry-wave", 10800), ("moist-storm", 1800)])
def test_a_run_of_the_second_release_goes_on_in_its_own_files(bora, tmp_path, name, end, ranks):
    stored = ROOT / "tests/checkpoints" / name
    released = xr.load_dataset(stored / "fields.nc", decode_times=False)
    folder = shutil.copytree(stored, tmp_path / "stored")
    run = bora(
        {"Time/End": end + 1e-3, "Output/Grid": None},
        "--resume",
        file=stored / "run.prm",
        folder=folder,
        ranks=ranks,
    )
    assert run.fields.isel(time=slice(0, -1)).equals(released)
    # What condenses in the next step does so however short that is.
    for field in (
        ("u", "v", "degree", "smoke") if name == "dry-wave" else ("u", "v", "w", "rain", "precipitation")
    ):
        assert abs(run.last[field] - released[field][-1]).max() < 1e-3 * abs(released[field][-1]).max(), field
    for table in ("statistics.csv", "stations.csv"):
        assert (folder / table).read_text().startswith((stored / table).read_text())
    assert all(
        abs(drift) < 1e-12
        for key, drift in run.summary["drift"].items()
        if key in ("mass", "water", "smoke_mass")
    )


def test_a_resume_compares_every_name_in_a_list_of_files(bora, tmp_path):
    state = xr.load_dataset(ROOT / "data/gfs_20110115T12.nc", decode_cf=False)
    (tmp_path / "moved").mkdir()
    for name in ("land.nc", "sea.nc", "moved/land.nc"):
        state[["lsm"]].to_netcdf(tmp_path / name)
    state.drop_vars("lsm").to_netcdf(tmp_path / "air.nc")
    small = {"Case/Name": "weather", "Mesh/Cells": 1, "Time/End": "1 h"}
    folder = bora(small | {"Case/Weather/File": "land.nc, air.nc"}).folder
    assert (
        "Case/Weather/File"
        in bora(small | {"Case/Weather/File": "sea.nc, air.nc"}, "--resume", folder=folder, status=2).error
    )
    bora(small | {"Case/Weather/File": "moved/land.nc, air.nc"}, "--resume", folder=folder)


def test_a_stored_forecast_goes_on_with_the_defaults_of_its_release(bora, tmp_path):
    stored = ROOT / "tests/checkpoints/refined-weather"
    released = xr.load_dataset(stored / "fields.nc", decode_times=False).isel(time=-1)
    folder = shutil.copytree(stored, tmp_path / "stored")
    (folder / "fields.nc").unlink()
    for end in (7201, 7202):  # The second resume reads a checkpoint of the present release.
        run = bora({"Time/End": end, "Output/Grid": None}, "--resume", file=stored / "run.prm", folder=folder)
        assert abs(run.last.orography - released.orography).max() < 1e-3
        assert run.last.degree.values.tolist() == released.degree.values.tolist()
        assert abs(run.last.u - released.u).max() < 0.05
        # Where vapour condenses, the pressure jumps however short the step.
        assert abs(run.last.surface_pressure - released.surface_pressure).median() < 1
    anew = bora({"Time/End": 0, "Output/Grid": None, "Vertical/Layers": 4}, file=stored / "run.prm")
    assert abs(anew.last.orography - released.orography).max() > 50


@pytest.mark.parametrize(
    "settings",
    [
        {
            "Case/Name": "weather",
            "Physics/Schemes": "kessler, turbulence",
            "Mesh/Cells": 1,
            "Vertical/Lid": 50e3,
        },
        {"Case/Name": "moist-baroclinic-wave", "Mesh/Type": "reduced", "Mesh/Cells": "4, 2"},
        {"Case/Name": "supercell", "Mesh/Cells": "4, 4", "Time/End": 30},
        {"Case/Name": "deformational-flow", "Mesh/Cells": 2},
    ],
    ids=lambda settings: settings["Case/Name"],
)
def test_a_runs_own_parameters_repeat_and_resume_it(bora, settings):
    first = bora({"Time/End": "1 h"} | settings)
    file = first.folder / "parameters.prm"
    again = bora({}, file=file)
    assert again.fields.equals(first.fields)
    assert len(again.summary["warnings"]) == len(first.summary["warnings"])
    assert "Resuming" in bora({}, "--resume", file=file, folder=first.folder).output


def test_a_checkpoint_of_the_present_format_is_stored(finished):
    def signature(folder):
        return next(folder.glob("checkpoint/*.manifest")).read_bytes().splitlines()[0]

    assert signature(finished.folder) in map(signature, STORED)


def test_results_that_begin_at_sea_level_over_a_valley_are_continued(bora):
    """Version 0.1 wrote them so."""
    flat = {"Case/Name": "expression", "Mesh/Type": "slice", "Mesh/Cells": "4, 2", "Time/Step": 10}
    valley = flat | {"Case/Expression/Orography": "-2000*sin(pi*x/20000)^2"}
    run = bora(valley | {"Time/End": 10})
    assert run.fields.z[0] < 0
    (bora(flat | {"Time/End": 10}).folder / "fields.nc").replace(run.folder / "fields.nc")
    resumed = bora(valley | {"Time/End": 20}, "--resume", folder=run.folder)
    assert list(resumed.fields.time) == [0, 10, 20]
    assert resumed.fields.z[0] > 0
