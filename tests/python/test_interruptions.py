"""Signals, kills, full disks and rival runs."""

import contextlib
import os
import random
import resource
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from run_checks import HOUR, HOURLY, SMALL, assert_identical, contents, listed_times, wait_for_step

# No test depends on how fast this goes: it is stopped, and then gets an end after the time it has reached.
ENDLESS = HOURLY | {"Time/End": "1000 days"}


def assert_readable(run):
    assert list(run.fields.time) == [HOUR * index for index in range(run.fields.time.size)]
    assert np.all(run.fields.depth > 1000)
    assert listed_times(run.folder)[0] == 0
    assert run.statistics.notna().all(axis=None)


def assert_resumes_as_if_never_stopped(bora, stopped, settings=HOURLY, ranks=1):
    settings = settings | {"Time/End": (stopped.statistics.time.max() // HOUR + 2) * HOUR}
    resumed = bora(settings, "--resume", folder=stopped.folder, ranks=ranks)
    assert_identical(resumed, bora(settings, ranks=ranks))


# mpirun passes SIGUSR1 on to the ranks and waits for them.
@pytest.mark.parametrize(("ranks", "stop"), [(1, signal.SIGTERM), (2, signal.SIGUSR1)])
def test_a_signal_stops_the_run_at_a_checkpoint(bora, ranks, stop):
    process = bora.start(ENDLESS, ranks=ranks)
    wait_for_step(process, 3)
    process.send_signal(stop)
    stopped = process.finish(status=1)
    assert f"Stopped by {stop.name}" in stopped.output
    assert not stopped.summary["finished"]
    assert stopped.summary["simulated_seconds"] == stopped.statistics.time.max()
    assert_resumes_as_if_never_stopped(bora, stopped, ranks=ranks)


@pytest.mark.parametrize(
    ("settings", "count"),
    [({}, 2), ({"Output/Checkpoint interval": "70 min"}, 5), ({"Output/Checkpoint wall time": 1e-9}, 9)],
)
def test_checkpoints_follow_simulated_and_wall_time_and_two_are_kept(bora, settings, count):
    kept = sorted(path.stem for path in bora(SMALL | settings).folder.glob("checkpoint/*.manifest"))
    assert kept == [f"checkpoint-{index:05}" for index in (count - 1, count)]


def rank_ids(launcher):
    """The processes that mpirun has started."""
    ids = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):  # Other processes come and go.
            if f"PPid:\t{launcher.pid}\n" in status.read_text(errors="replace"):
                ids.append(int(status.parent.name))
    return sorted(ids)


@pytest.mark.parametrize(("ranks", "kills"), [(1, 10), (2, 3)])
def test_kills_at_random_moments_lose_nothing(bora, ranks, kills):
    # Most of the time goes into writing, so that is what the kills hit.
    busy = {"Time/Step": "1 h", "Output/Checkpoint interval": "2 h", "Adaptivity/Dynamic": True}
    generator = random.Random(9)
    step, options = 0, []
    for _ in range(kills):
        process = bora.start(ENDLESS | busy, *options, folder="killed", ranks=ranks)
        wait_for_step(process, step + generator.randint(1, 3))
        time.sleep(generator.uniform(0, 0.02))
        os.kill(generator.choice(rank_ids(process)) if ranks > 1 else process.pid, signal.SIGKILL)
        killed = process.finish(status=None)
        assert killed.status in (-signal.SIGKILL, 128 + signal.SIGKILL)
        assert_readable(killed)
        step, options = len(killed.statistics) - 1, ["--resume"]
    assert_resumes_as_if_never_stopped(bora, killed, HOURLY | busy, ranks)


def limit_files_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize(
    ("victim", "size", "settings"),
    [
        ("fields.nc", 200_000, {}),
        ("statistics.csv", 150_000, {"Time/Step": 20, "Mesh/Cells": 1, "Output/Grid": "4, 2"}),
    ],
)
def test_a_full_disk_names_the_file_and_leaves_a_run_to_resume(bora, victim, size, settings):
    settings = settings | {"Output/Checkpoint interval": "1 h"}
    stopped = bora(ENDLESS | settings, status=1, preexec_fn=limit_files_to(size))
    assert victim in stopped.error
    assert_readable(stopped)
    assert_resumes_as_if_never_stopped(bora, stopped, HOURLY | settings)


def test_a_checkpoint_that_does_not_fit_leaves_the_earlier_ones(bora):
    settings = SMALL | {"Mesh/Cells": 4, "Output/Grid": "4, 2", "Output/Interval": "1 h"}
    first = bora(settings | {"Time/End": "1 h"})
    before = contents(first.folder / "checkpoint")
    stopped = bora(settings, "--resume", folder=first.folder, status=1, preexec_fn=limit_files_to(100_000))
    assert "checkpoint-00003.0000.cells" in stopped.error
    assert contents(first.folder / "checkpoint") == before
    assert not (first.folder / "summary.json").exists()
    assert_resumes_as_if_never_stopped(bora, stopped, settings)


def test_an_error_on_one_rank_ends_all_with_one_message(bora, tmp_path):
    obstacle = "solution/solution-00000.0001.vtu/a file"
    (tmp_path / "blocked" / obstacle).mkdir(parents=True)
    error = bora(HOURLY | {"Output/VTU": True}, ranks=3, folder="blocked", status=1).error
    assert error.count("Error:") == 1 and "solution-00000.0001.vtu" in error


def test_a_folder_in_use_is_refused(bora):
    process = bora.start(ENDLESS)
    wait_for_step(process, 1)
    process.send_signal(signal.SIGSTOP)
    for options in ([], ["--overwrite"], ["--resume"]):
        assert "in use" in bora(HOURLY, *options, folder=process.folder, status=2).error
    process.send_signal(signal.SIGCONT)
    process.terminate()
    assert_readable(process.finish(status=1))


def test_only_overwrite_replaces_results_and_only_boras_own(bora):
    folder = bora(HOURLY).folder
    own_files = [folder / name for name in ("notes.txt", "fields.nc.bak", "solution/view.pvsm")]
    for path in own_files:
        path.write_text("mine")
    before = contents(folder)
    assert "--overwrite" in bora(SMALL, folder=folder, status=2).error
    for mistake in ({"Mesh/Cells": 0}, {"Output/Reference file": "absent.nc"}, {"Case/Name": "warm-bubble"}):
        bora(SMALL | mistake, "--overwrite", folder=folder, status=2)
    assert contents(folder) == before

    assert bora(SMALL, "--overwrite", folder=folder).fields.time.size == 2
    assert all(path.read_text() == "mine" for path in own_files)
    assert list(folder.glob("solution*")) == [folder / "solution"]
    assert list(folder.glob("solution/*")) == own_files[-1:]


def test_a_file_that_there_is_no_room_to_compress_stays_whole_until_a_resume_does_it(bora):
    cramped = bora(SMALL, preexec_fn=limit_files_to(500_000))
    assert "no room to compress" in cramped.output and not list(cramped.folder.glob("fields.nc.*"))
    assert (cramped.folder / "fields.nc").read_bytes()[:3] == b"CDF" and cramped.fields.time.size == 2
    resumed = bora(SMALL, "--resume", folder=cramped.folder)
    assert (resumed.folder / "fields.nc").read_bytes()[1:4] == b"HDF"
    assert resumed.fields.equals(cramped.fields)
