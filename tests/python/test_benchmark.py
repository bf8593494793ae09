"""bora-benchmark's arithmetic, and the spectral model. Nothing here depends on a measured time."""

import json
import os

import numpy as np
import pytest
import xarray as xr

import stand_in
from bora_tools.benchmark import command as benchmark
from bora_tools.benchmark import hardware, report
from bora_tools.benchmark.models import Conditions, Spectral
from bora_tools.errors import InputError
from bora_tools.installation import resource
from bora_tools.program import call
from bora_tools.spectral import command as spectral
from bora_tools.spectral.cases import CASES
from bora_tools.spectral.leapfrog import Leapfrog
from bora_tools.spectral.model import Model
from bora_tools.spectral.stepper import Stepper


def test_models_take_turns_and_times_are_scaled_to_a_day(tmp_path, monkeypatch, capsys):
    runs = stand_in.install(tmp_path, monkeypatch)
    benchmark.main(["explicit-16", "explicit-60x30", "--repeats", "2"])
    assert [run["Time/Scheme"] for run in runs()] == ["TR-BDF2", "explicit"] * 4
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in capsys.readouterr().out.splitlines()]
    ratios = {row[0]: row[3:] for row in rows if row and row[0].startswith("explicit")}
    assert ratios == {"explicit-16": ["9.00", "1", "met"], "explicit-60x30": ["9.00", "20", "missed"]}


def test_a_peer_without_shtns_is_refused_before_any_run(tmp_path, monkeypatch):
    runs = stand_in.install(tmp_path, monkeypatch)
    with pytest.raises(InputError, match="pip install shtns"):
        benchmark.main(["spectral-16", "--python", "false"])
    assert not runs()


def test_the_peer_takes_whole_steps(tmp_path):
    summary = Spectral(10, 700, 3600).run(Conditions(), tmp_path)
    assert (summary["steps"], summary["simulated_seconds"]) == (5, pytest.approx(3500))


def test_the_spectral_model_keeps_a_steady_flow_steady(tmp_path):
    spectral.main(f"williamson2 --truncation 10 --step 3600 --days 0.01 2 --output {tmp_path}/a.nc".split())
    fields = xr.load_dataset(tmp_path / "a.nc")
    assert abs(fields["surface_height"][1] - fields["surface_height"][0]).max() <= 1 / 128
    assert abs(fields["u"][1] - 38.61068 * np.cos(np.radians(fields["lat"]))).max() < 1e-3


def test_a_coarse_spectral_run_comes_near_the_shipped_reference(tmp_path):
    files = f"--output {tmp_path}/a.nc --summary {tmp_path}/a.json"
    spectral.main(f"williamson5 --truncation 31 --step 3600 --days 5 {files}".split())
    ours = xr.load_dataset(tmp_path / "a.nc")["surface_height"][0]
    reference = xr.load_dataset(resource("data/reference/williamson5.nc"))["surface_height"][0]
    assert np.linalg.norm(ours - reference) < 3e-4 * np.linalg.norm(reference)
    drift = json.loads((tmp_path / "a.json").read_text())["drift"]
    assert abs(drift["mass"]) < 1e-13 and abs(drift["energy"]) < 1e-6


def test_leapfrog_steps_are_of_second_order():
    def after_two_hours(scheme, steps):
        stepper = scheme(Model(CASES["williamson5"], 10), 7200 / steps)
        for _ in range(steps):
            stepper.advance()
        return stepper.model.state[2]

    exact = after_two_hours(Stepper, 24)
    long, short = (np.linalg.norm(after_two_hours(Leapfrog, steps) - exact) for steps in (12, 24))
    assert 3.3 < long / short < 4.5


def test_the_error_stands_beside_the_time(tmp_path):
    model = Spectral(21, 3600, 5 * 86400, leapfrog=True)
    summary = model.run(Conditions(), tmp_path)
    assert 1e-4 < summary["error"] < 1.2e-3
    assert f"| {summary['error']:.2e} |" in report.as_markdown({}, {model: [summary]})


def test_runs_on_one_rank_are_pinned_to_one_core():
    allowed = os.sched_getaffinity(0)
    with hardware.one_core():
        assert call(["nproc"]).strip() == "1"
    assert os.sched_getaffinity(0) == allowed
