"""The fixture `bora`, which runs the program as a user would.

    run = bora({"Case/Name": "laeuter", "Mesh/Cells": 3, "Time/End": "1 d"}, ranks=2)
    assert run.summary["errors"]["h"]["l2"] < 1e-3
    assert "Mesh/Cells" in bora({"Mesh/Cells": 0}, status=2).error

The environment variables BORA and MPIEXEC name the programs; CTest sets them.
"""

import fcntl
import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

ROOT = Path(__file__).resolve().parents[2]
LITTLE_OUTPUT = {"Output/Grid": "36, 18", "Output/Interval": 0, "Output/VTU": False}
DEADLOCK_SECONDS = 900


@dataclass
class Result:
    """A run that has ended. Each file is read when it is first asked for."""

    folder: Path
    status: int
    output: str
    error: str

    @cached_property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    @cached_property
    def statistics(self):
        return pd.read_csv(self.folder / "statistics.csv", float_precision="round_trip")

    @cached_property
    def fields(self):
        """fields.nc, with the time in seconds."""
        return xr.load_dataset(self.folder / "fields.nc", decode_times=False)

    @property
    def last(self):
        """The fields at the last output time."""
        return self.fields.isel(time=-1)


class Process(subprocess.Popen):
    """A run under way."""

    def __init__(self, command, folder, **options):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        super().__init__(command, **pipes, encoding="utf-8", errors="replace", **options)
        self.folder = folder

    def finish(self, status=0):
        """Waits for the end, and requires the exit status `status` unless that is None."""
        output, error = self.communicate(timeout=DEADLOCK_SECONDS)
        assert status in (None, self.returncode), f"exit status {self.returncode}\n{output}\n{error}"
        return Result(self.folder, self.returncode, output, error)


@contextmanager
def turn_for(ranks):
    """Ranks that wait for each other crawl beside other work, so they get the machine to themselves."""
    with open(Path(tempfile.gettempdir()) / f"bora-tests-{os.getuid()}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX if ranks > 1 else fcntl.LOCK_SH)
        yield


def launcher(ranks):
    return [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(ranks)] if ranks > 1 else []


def run_python(*arguments, ranks=1, status=0):
    """Runs a Python that finds the package bora."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with turn_for(ranks):
        return Process([*launcher(ranks), sys.executable, *arguments], None, env=environment).finish(status)


class Bora:
    """Runs the program with `directory` as its working directory."""

    def __init__(self, directory):
        self.directory = directory
        self.processes = []

    def __call__(self, settings, *options, status=0, **how):
        """Runs to the end, and requires the exit status `status` unless that is None. See start()."""
        with turn_for(how.get("ranks", 1)):
            return self.start(settings, *options, **how).finish(status)

    def start(self, settings, *options, ranks=1, folder=None, file=None, **popen):
        """Starts a run into `folder`, by default a new one. `settings` override LITTLE_OUTPUT and the
        parameter file `file`; a value of None leaves a parameter unset. `options` are like "--resume"."""
        folder = self.directory / (folder or f"run-{len(self.processes)}")
        if file is None:
            file = self.directory / "empty.prm"
            file.touch()
        command = [
            *launcher(ranks),
            os.environ.get("BORA", ROOT / "build/bora"),
            file,
            "--output",
            folder,
            *options,
        ]
        for path, value in (LITTLE_OUTPUT | settings).items():
            if value is not None:
                command += ["--set", f"{path}={str(value).lower() if isinstance(value, bool) else value}"]
        self.processes.append(Process(command, folder, cwd=self.directory, **popen))
        return self.processes[-1]

    def kill_all(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture
def bora(tmp_path):
    runner = Bora(tmp_path)
    yield runner
    runner.kill_all()


@pytest.fixture(scope="module")
def module_bora(tmp_path_factory):
    """The same, for a module's fixtures whose runs several tests share."""
    runner = Bora(tmp_path_factory.mktemp("shared"))
    yield runner
    runner.kill_all()
