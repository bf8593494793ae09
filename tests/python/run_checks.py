"""What the tests of whole runs look at in a run's folder."""

import time
from xml.etree import ElementTree

import numpy as np

from conftest import DEADLOCK_SECONDS

HOUR = 3600
SMALL = {"Case/Name": "laeuter", "Mesh/Cells": 2, "Time/Step": "30 min", "Time/End": "4 h"}
HOURLY = SMALL | {"Output/Interval": "1 h", "Output/VTU": True}


def contents(folder):
    """All that is in a folder, to tell whether anything has changed."""
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def listed_times(folder):
    """The times in solution.pvd. All files that it leads to must be whole."""
    entries = list(ElementTree.parse(folder / "solution.pvd").iter("DataSet"))
    for entry in entries:
        head = folder / entry.get("file")
        for piece in ElementTree.parse(head).iter("Piece"):
            ElementTree.parse(head.parent / piece.get("Source"))
    return [float(entry.get("timestep")) for entry in entries]


def relative_difference(run, other, name="depth"):
    return float(abs(run.last[name] - other.last[name]).max() / abs(other.last[name]).max())


def assert_identical(run, other):
    """Every output of two runs is the same, bit for bit."""
    assert run.fields.equals(other.fields)
    assert run.statistics.equals(other.statistics)
    for key in (
        "steps",
        "rejected_steps",
        "retried_steps",
        "mean_iterations",
        "unknowns_fraction",
        "drift",
        "errors",
    ):
        assert run.summary.get(key) == other.summary.get(key)
    if (other.folder / "solution.pvd").exists():
        assert listed_times(run.folder) == listed_times(other.folder) == list(other.fields.time)
        assert sorted(path.name for path in run.folder.glob("solution/*")) == sorted(
            path.name for path in other.folder.glob("solution/*")
        )


def wait_for_step(process, step):
    """Returns once a run under way has written the statistics of that step."""
    table = process.folder / "statistics.csv"
    deadline = time.monotonic() + DEADLOCK_SECONDS
    while not (table.exists() and table.read_bytes().count(b"\n") >= step + 2):
        assert process.poll() is None, process.finish(None).error
        assert time.monotonic() < deadline
        time.sleep(0.002)


def orders(sizes, errors):
    """The observed orders between successive runs."""
    return np.diff(np.log(errors)) / np.diff(np.log(sizes))
