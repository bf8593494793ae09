"""bora-benchmark's commands 'errors' and 'savings'. Nothing here depends on a measured time."""

import json

import numpy as np
import pytest
import xarray as xr

from bora_tools.benchmark import accuracy, frontier
from bora_tools.benchmark import command as benchmark
from bora_tools.benchmark.flows import Flow
from bora_tools.benchmark.frontier import Point
from bora_tools.benchmark.trials import Cube, Truncation
from bora_tools.errors import InputError
from bora_tools.installation import find_bora, resource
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


def test_savings_give_each_run_its_errors_and_find_none_against_the_same_program(tmp_path, capsys):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/bora").symlink_to(find_bora())
    (tmp_path / "parameter_files").symlink_to(resource("parameter_files"))
    small = ["--repeats=1", "--set=Mesh/Cells=2", "--set=Time/End=2 h", "--set=Output/Grid=36, 18"]
    assert benchmark.main(["savings", "wave", "single", f"--baseline={tmp_path}", *small]) == 0
    wave, single = (line.split("|") for line in capsys.readouterr().out.splitlines()[-2:])
    assert "hPa" in wave[3] and wave[3].strip() == wave[5].strip()
    assert float(single[3].split()[0]) < 1 and single[5].strip() == "the reference"


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [(["storm"], "--baseline"), (["gale"], "Choose from"), (["--baseline=/"], "Build")],
)
def test_savings_refuse_what_cannot_be_compared(arguments, remedy):
    with pytest.raises(InputError, match=remedy):
        benchmark.main(["savings", *arguments])
