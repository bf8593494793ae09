"""What test_python.py runs under MPI."""

import signal

import numpy as np
import pytest
import xarray as xr
from mpi4py import MPI

from bora import InputError, Simulation

WORLD = MPI.COMM_WORLD
SETTINGS = {"Case/Name": "held-suarez", "Mesh/Cells": 2, "Vertical/Layers": 3, "Output/Grid": (12, 6)}
fault = None


def warm(block, step):
    block["theta"] += 1e-5 * step * np.cos(block.latitude)
    if fault and WORLD.rank == 1:
        fault()


shared = Simulation("", SETTINGS, schemes={"warm": warm})
own = Simulation("", SETTINGS, WORLD.Split(WORLD.rank), schemes={"warm": warm})
assert WORLD.allreduce(len(shared.nodes)) == len(own.nodes) > len(shared.nodes)

with pytest.raises(InputError, match="shape"):
    shared.set("theta", shared.get("theta")[WORLD.rank :])

fault = lambda: 1 / 0  # noqa: E731
with pytest.raises(ZeroDivisionError if WORLD.rank == 1 else RuntimeError, match="division by zero"):
    shared.step()

fault = lambda: signal.raise_signal(signal.SIGINT)  # noqa: E731
with pytest.raises(KeyboardInterrupt):
    shared.step()

fault = None
for run in shared, own:
    run.advance_to(6 * 3600)
xr.testing.assert_equal(shared.to_xarray(), own.to_xarray())
