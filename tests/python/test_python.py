"""The package bora: simulations, their fields and their errors. test_python_physics.py has the schemes."""

import os
import signal
import threading
from datetime import timedelta

import numpy as np
import pytest
import xarray as xr

from bora import InputError, NumericalError, Simulation, __version__, resources
from conftest import LITTLE_OUTPUT, ROOT, run_python

WAVE = LITTLE_OUTPUT | {
    "Case/Name": "moist-baroclinic-wave",
    "Mesh/Cells": 2,
    "Vertical/Layers": 3,
    "Time/Step": "1 h",
    "Time/End": "4 h",
}
WATER = LITTLE_OUTPUT | {"Case/Name": "williamson5", "Mesh/Cells": 2, "Time/Step": "1 h", "Time/End": "4 h"}
SLICE = LITTLE_OUTPUT | {"Case/Name": "warm-bubble", "Mesh/Cells": "4, 4", "Time/Step": 2, "Time/End": 8}
each_model = pytest.mark.parametrize("settings", [WAVE, WATER, SLICE], ids=["air", "water", "slice"])


@each_model
def test_a_simulation_gives_the_programs_fields_whatever_is_read_or_set_unchanged(bora, settings):
    run = Simulation("", settings)
    run.step()
    run.advance_to(run.end_time / 2)
    assert run.to_xarray().sizes["time"] == 1
    for name in run.field_names:
        assert run.nodes_of(name).shape == run.get(name).shape
        run.set(name, run.get(name))
    run.advance_to(timedelta(seconds=run.end_time))
    written = xr.load_dataset(bora(settings).folder / "fields.nc")
    xr.testing.assert_equal(run.to_xarray(), written.isel(time=[-1]))


def test_a_change_lands_where_the_nodes_say():
    run = Simulation("", WAVE | {"Output/Variables": "theta", "Output/Heights": (2000, 15000)})
    nodes, before = run.nodes, run.to_xarray()["theta"]
    assert nodes.area[:, 0].sum() == pytest.approx(4 * np.pi * 6.37122e6**2, rel=1e-4)

    def pattern(at):
        lon, lat = np.radians(at.lon), np.radians(at.lat)
        return (np.sin(lat) + np.cos(lat) * np.sin(lon)) * at.z / 1e4

    run.set("theta", run.get("theta") + pattern(nodes))
    change = run.to_xarray()["theta"] - before
    assert abs(change - pattern(change)).max() < 0.01


def test_unfit_values_are_refused_and_change_nothing():
    run = Simulation("", WAVE)
    theta = run.get("theta")
    for values, cause in [
        (theta.T, "shape"),
        (theta[0], "shape"),
        (theta * np.nan, "not finite"),
        (np.ma.masked_greater(theta + 1, 300), "not finite"),
        (theta + 1j, "real numbers"),
        ("300", "real numbers"),
        (theta + 1000, "left as it was"),
    ]:
        with pytest.raises(InputError, match=cause):
            run.set("theta", values)
    with pytest.raises(InputError, match="theta"):
        run.get("thetta")
    assert np.array_equal(run.get("theta"), theta)


def test_errors_have_the_programs_messages(bora, tmp_path):
    file = tmp_path / "bad.prm"
    file.write_text("set Mesh/Cels = 4\n")
    with pytest.raises(InputError) as refusal:
        Simulation(file)
    assert bora({}, file=file, status=2).error == f"Error: {refusal.value}\n"
    with pytest.raises(TypeError, match="Time/End"):
        Simulation("", {"Time/End": None})

    def blow_up(block, _step):
        block["theta"] = np.nan

    run = Simulation("", WAVE, schemes={"bad": blow_up})
    with pytest.raises(NumericalError, match="not finite"):
        run.step()
    with pytest.raises(InputError, match="Cannot advance"):
        run.advance_to(-1)


def test_a_bare_name_may_be_a_shipped_file_and_warnings_are_logged(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    assert Simulation("williamson5.prm", {"Mesh/Cells": (8, 4), "Vertical/Layers": 3}).time == 0
    assert str(resources / "parameter_files") in caplog.text and "Vertical/Layers" in caplog.text
    (tmp_path / "williamson5.prm").write_text("set Case/Name = williamson2\nset Time/End = 7 s\n")
    assert Simulation("williamson5.prm", {"Mesh/Cells": 2}).end_time == 7
    assert list(tmp_path.iterdir()) == [tmp_path / "williamson5.prm"]


def test_ctrl_c_stops_a_run_between_steps():
    run, straight = Simulation("", WATER), Simulation("", WATER)
    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        run.advance_to(3600 * 1e7)
    run.advance_to(run.time + 3600)
    straight.advance_to(run.time)
    assert np.array_equal(run.get("u"), straight.get("u"))


def test_results_are_the_programs_and_can_be_resumed(bora, tmp_path):
    settings = WAVE | {"Output/Interval": "2 h", "Stations/Here": "10, 45"}
    folder = tmp_path / "results"
    run = Simulation("", settings, output=folder)
    run.advance_to(3600)
    assert list(run.to_xarray().data_vars) == list(xr.load_dataset(folder / "fields.nc").data_vars)
    with pytest.raises(InputError, match="Time/End"):
        run.advance_to(5 * 3600)
    run.close()
    with pytest.raises(InputError, match="closed"):
        run.step()
    with pytest.raises(InputError, match="scheme extra in Python"):
        Simulation("", settings, output=folder, mode="resume", schemes={"extra": print})
    with pytest.raises(InputError, match="results"):
        Simulation("", settings, output=folder)
    Simulation("", settings, output=folder, mode="resume").advance_to(4 * 3600)

    straight = bora(settings).folder
    xr.testing.assert_equal(xr.load_dataset(folder / "fields.nc"), xr.load_dataset(straight / "fields.nc"))
    for table in "stations.csv", "station_profiles.csv":
        assert (folder / table).read_text() == (straight / table).read_text()
    assert (folder / "summary.json").exists()


def test_ranks_share_a_run_or_have_their_own_and_fail_together():
    run_python("-m", "mpi4py", ROOT / "tests/python/on_two_ranks.py", ranks=2)


def test_a_script_can_start_the_program_under_mpi_which_has_the_same_version(bora):
    Simulation("", WATER)
    assert bora({}, "--version", ranks=2).output == f"bora {__version__}\n"
