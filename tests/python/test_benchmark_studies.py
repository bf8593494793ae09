"""bora-benchmark's commands 'errors' and 'scaling'. Nothing here depends on a measured time."""

import json
import os

import numpy as np
import pytest
import xarray as xr

from bora_tools.benchmark import accuracy, frontier, scaling
from bora_tools.benchmark import command as benchmark
from bora_tools.benchmark.flows import Flow
from bora_tools.benchmark.frontier import Point
from bora_tools.benchmark.traffic import Counter, Traffic, traffic_between
from bora_tools.benchmark.trials import Cube, Truncation
from bora_tools.errors import InputError
from bora_tools.spectral import command as spectral


def test_the_table_names_the_cheapest_run_for_each_error():
    runs = [("coarse", 1, 2e-3), ("wasteful", 5, 2.5e-3), ("fine", 8, 5e-5)]
    points = [Point("Spectral", name, 1, seconds, error) for name, seconds, error in runs]
    points.append(Point("Bora, explicit", "only", 1, 3, 9e-4))
    lines = frontier.table({"Flow": points}).splitlines()[2:]
    assert [[cell.strip() for cell in line.split("|")[2:-1]] for line in lines] == [
        ["3e-3", "", "3 s: only", "1 s: coarse"],
        ["1e-3", "", "3 s: only", "8 s: fine"],
        ["1e-4", "", "", "8 s: fine"],
    ]


def test_bora_and_the_spectral_model_agree_on_a_forecast_from_one_state(tmp_path, monkeypatch):
    flow = Flow("Three hours", 0.125, (Cube(4, 5, 900),), reference=Truncation(31, 900))
    monkeypatch.setattr(accuracy, "FLOWS", {"forecast": flow})
    monkeypatch.setattr(accuracy, "FINE_START", Cube(6, 5))
    monkeypatch.setattr(accuracy, "require_shtns", lambda python: None)
    command = ["errors", "--output", str(tmp_path)]
    assert benchmark.main(command) == 0
    results = (tmp_path / "errors.json").read_text()
    (point,) = json.loads(results).values()
    start, end = (
        xr.load_dataset(tmp_path / f"forecast-{name}.nc")["surface_height"].values[0]
        for name in ("start", "reference")
    )
    persistence = np.linalg.norm(end - start) / np.linalg.norm(end)
    assert point["steps"] == 12 and point["error"] < persistence / 2
    assert (tmp_path / "error-against-time.png").exists()

    with pytest.raises(InputError, match="--resume"):
        benchmark.main(command)
    monkeypatch.setenv("BORA", "false")
    assert benchmark.main([*command, "--resume"]) == 0
    assert (tmp_path / "errors.json").read_text() == results


def test_the_spectral_model_reads_a_flow_over_the_poles(bora, tmp_path):
    flow = {"Case/Name": "williamson2", "Mesh/Cells": 4, "Time/End": 0, "Output/Grid": "360, 180"}
    start = bora(flow)
    spectral.main(
        f"{start.folder}/fields.nc --truncation 10 --step 1 --days 1e-8 --output {tmp_path}/a.nc".split()
    )
    copy = xr.load_dataset(tmp_path / "a.nc").isel(time=0)
    for name, tolerance in {"u": 0.01, "v": 0.01, "surface_height": 1}.items():
        assert abs(copy[name].values - start.last[name].values).max() < tolerance


@pytest.mark.parametrize("name", ["absent.nc", __file__])
def test_the_spectral_model_refuses_what_is_no_state(name):
    with pytest.raises(InputError, match=r"Choose from|Name the fields\.nc"):
        spectral.main([name, "--truncation=5", "--step=1", "--days=1"])


def test_set_up_drops_out_of_the_traffic_and_the_model_adds_it_up():
    short = {"messages_to": [1, 50, 7, 20], "bytes": 900, "collectives": 100}
    long = {"messages_to": [1, 70, 7, 30], "bytes": 1100, "collectives": 116}
    traffic = traffic_between(short, long, 2)
    assert traffic == Traffic(neighbours=2, messages=15, bytes=100, reductions=8)
    measured = scaling.Measurement({"cells": 40}, [traffic, Traffic(1, 1, 1, 8)])
    parts = scaling.modelled_step(measured, scaling.Machine(cell_time=3, latency=2, bandwidth=50), 1000)
    assert parts == {"Computing": 60, "Messages": 30, "Bytes": 2, "Reductions": 160}


def test_two_ranks_exchange_as_much_as_each_other(tmp_path, monkeypatch):
    # AddressSanitizer otherwise refuses a preloaded library.
    monkeypatch.setenv("ASAN_OPTIONS", os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0")
    measured = scaling.measure(Counter(tmp_path), ranks=2, cells=12, steps=2, overrides={})
    first, second = measured.ranks
    assert first.neighbours == second.neighbours == 1
    assert first.messages == second.messages > 0
    assert first.bytes == pytest.approx(second.bytes, rel=0.2)
    assert first.reductions == second.reductions > 2 * measured.summary["mean_iterations"]
