"""Physics schemes in Python, and the examples of them."""

import gc
import runpy
import weakref
from datetime import datetime

import numpy as np
import pytest

from bora import Field, InputError, Scheme, Simulation
from conftest import ROOT

DRY = {"Case/Name": "held-suarez", "Mesh/Cells": 2, "Vertical/Layers": 3, "Time/Step": "2 h"}
DAY = 86400


def example(name):
    return runpy.run_path(str(ROOT / "contrib/examples/python" / name))


def state(run):
    return np.array([run.get(name) for name in ("theta", "u", "v", "w")])


def test_held_suarez_in_numpy_is_the_built_in_scheme():
    built_in = Simulation("", DRY)
    in_numpy = Simulation("", DRY, schemes={"held-suarez": example("held_suarez.py")["held_suarez"]})
    for run in built_in, in_numpy:
        run.advance_to(2 * DAY)
    assert np.abs(state(in_numpy) - state(built_in)).max() < 1e-9


@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
def test_a_network_learns_a_scheme():
    steps = example("learned_physics.py")
    scheme = steps["train"](*steps["collect"](DRY, days=8), count=5000)
    learned, without = steps["errors"](DRY, scheme, days=2)
    assert learned < without / 4


def test_the_wide_blocks_of_a_scheme_that_does_nothing_change_no_bit_of_the_suite():
    settings = {"Mesh/Cells": 2, "Output/Grid": "12, 6"}
    file = ROOT / "parameter_files/weather.prm"
    dates = []
    runs = (
        Simulation(file, settings),
        Simulation(file, settings, schemes={"idle": lambda b, _: dates.append(b.date)}),
    )
    for run in runs:
        run.advance_to(7200)
    assert np.array_equal(*map(state, runs)) and np.array_equal(*(run.get("precipitation") for run in runs))
    assert dates[0] == datetime(2011, 1, 15, 12) < dates[-1]


def test_a_scheme_owns_fields_and_closes_its_budget():
    def settle(block, step):
        fallen = block["dust"][0] * min(step / DAY, 1)
        block["dust"][0] -= fallen
        block["deposit"] += fallen * block.density[0] * block.thickness[0]

    fields = [Field("dust", where="levels", carried=True, initial=1e-6), Field("deposit", "kg m-2")]
    run = Simulation("", DRY, schemes={"dust": Scheme(settle, fields, interval=4 * 3600)})
    run.step()
    deposit = run.get("deposit")
    assert deposit.min() > 0 and run.get("dust").max() <= 1e-6 and "deposit" in run.to_xarray()
    assert run.get("dust")[:, 0] == pytest.approx(1e-6 * 5 / 6, rel=0.02)
    run.step()
    assert np.array_equal(run.get("deposit"), deposit)


def test_arrays_are_views_and_those_that_are_kept_stay_whole():
    kept = []

    def keep(block, _step):
        assert np.shares_memory(block["theta"], block["theta"]) and not block["theta"].flags.owndata
        kept.append((block, block["theta"], block["theta"].copy()))

    run = Simulation("", DRY, schemes={"keep": keep})
    run.advance_to(4 * 3600)
    del run
    assert len(kept) > 2 and all(np.array_equal(view, copy) for _, view, copy in kept)
    with pytest.raises(RuntimeError, match="only in the call"):
        kept[0][0]["theta"]


@pytest.mark.parametrize(
    ("statement", "error", "cause"),
    [
        ("block['u'] += 1; 1 / 0", ZeroDivisionError, "division"),
        ("block['temperature'] = 300", InputError, "may change theta"),
        ("block.pressure *= 2", ValueError, "read-only"),
        ("block.theta = 300", AttributeError, "theta"),
        ("block['thetta']", InputError, "theta"),
        ("block['vorticity']", InputError, "equire"),
        ("run.get('u')", RuntimeError, "only its block"),
    ],
)
def test_a_schemes_fault_is_raised_and_the_run_can_go_on(statement, error, cause):
    def scheme(block, _step):
        exec(statement, {"block": block, "run": run})

    run, straight = Simulation("", DRY, schemes={"mine": scheme}), Simulation("", DRY)
    with pytest.raises(error, match=cause):
        run.step()
    statement = "pass"
    run.step()
    straight.step()
    assert np.array_equal(state(run), state(straight))


def test_a_scheme_that_cannot_act_is_refused(tmp_path):
    with pytest.raises(InputError, match="three dimensions"):
        Simulation("", {"Case/Name": "laeuter", "Mesh/Cells": 2}, schemes={"mine": print}, output=tmp_path)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(TypeError, match="must change its block"):
        Simulation("", DRY, schemes={"mine": lambda block, _: block["theta"] + 1}).step()


def test_a_simulation_is_freed_although_its_scheme_refers_to_it():
    class Coupler:
        def __init__(self):
            self.run = Simulation("", DRY, schemes={"mine": self.force})

        def force(self, block, step):
            block["u"] += 1e-5 * step

    coupler = Coupler()
    gc.collect()
    coupler.run.step()
    run = weakref.ref(coupler.run)
    del coupler
    gc.collect()
    assert run() is None
