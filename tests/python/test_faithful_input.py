"""What the user asks for is what runs, or else the user is told."""

import os
import resource
import signal
import subprocess

import numpy as np
import pandas as pd
import pytest

SLICE = {"Case/Name": "expression", "Mesh/Type": "slice", "Mesh/Width": 16000, "Mesh/Height": 8000}
SLICE |= {"Mesh/Cells": "8, 2", "Time/End": 0, "Output/Grid": "32, 40"}
HOUR = {"Mesh/Cells": 2, "Time/Step": "1 h", "Time/End": "1 h"}
CHIMNEY = "(abs(lon - 77.7) < 0.1 && abs(lat - 33.3) < 0.1 && t > 100 && t < 400)"
CHIMNEY_SHARE = 0.2 / 360 * (np.sin(np.radians(33.4)) - np.sin(np.radians(33.2))) / 2


def test_a_source_emits_its_integral(bora):
    settings = {"Case/Name": "expression", "Tracers/Names": "a, b", "Tracers/a/Source": CHIMNEY}
    run = bora(HOUR | settings | {"Tracers/b/Source": "exp(-(distance(lon, lat, -3, -50) / 0.2)^2)"})
    last = run.statistics.iloc[-1]
    assert last["a_mass"] == pytest.approx(5000 * 300 * CHIMNEY_SHARE, rel=0.01)
    assert last["b_mass"] == pytest.approx(5000 * 3600 * np.radians(0.2) ** 2 / 4, rel=0.01)
    assert [warning.split(" =")[0] for warning in run.summary["warnings"]] == [
        "Tracers/a/Source",
        "Tracers/b/Source",
    ]


def test_a_source_emits_its_integral_in_three_dimensions(bora):
    """The tracer `b` fills the same heights all over the globe, and so has the same density of air."""
    settings = {"Case/Name": "expression-3d", "Tracers/Names": "a, b", "Vertical/Layers": 2}
    sources = {"Tracers/a/Source": f"{CHIMNEY} * (z < 50)", "Tracers/b/Source": "z < 50"}
    run = bora(HOUR | settings | sources | {"Vertical/Lid": 10000})
    last = run.statistics.iloc[-1]
    assert last["b_mass"] == pytest.approx(1.17 * 50 * 3600, rel=0.06)
    assert last["a_mass"] / last["b_mass"] == pytest.approx(CHIMNEY_SHARE * 300 / 3600, rel=0.01)


def test_the_output_has_the_valley_and_the_ground_that_was_used(bora):
    valley = "-800 * exp(-((x - 8000) / 3000)^2) + x / 200"
    settings = SLICE | {"Mesh/Sides": "periodic", "Case/Expression/Orography": valley}
    run = bora(settings)
    ground = run.fields["orography"]
    assert float(ground[0]) == pytest.approx(float(ground[-1]))
    assert run.fields["z"][0] < -600 and (run.last["u"].notnull() == (run.fields["z"] > ground)).all()
    assert len(run.summary["warnings"]) == 1 and "tilted" in run.summary["warnings"][0]
    assert "200 m on the right" in bora(settings | {"Case/Expression/Orography": "x / 80"}, status=2).error


def test_a_check_warns_of_what_the_run_cannot_resolve(bora):
    settings = {"Case/Expression/Orography": "300 * (x > 7300)", "Case/Expression/u": "t / 100"}
    settings |= {"Slice/Viscosity": 1e4, "Slice/Sponge/Top depth": 20, "Mesh/Stretching": 2}
    output = bora(SLICE | settings, "--check").output
    assert output.count("Warning:") == 4
    for words in ("too sharp", "only at t = 0", "Slice/Viscosity", "Top depth = 20"):
        assert words in output


def test_a_station_on_the_pole_follows_its_meridian(bora):
    stations = {"Stations/pole": "40, 90", "Stations/near": "40, 89.99"}
    run = bora({"Case/Name": "williamson2", "Mesh/Cells": 2, "Time/End": 0} | stations)
    row = pd.read_csv(run.folder / "stations.csv").iloc[0]
    assert (row["pole.u"], row["pole.v"]) == pytest.approx((row["near.u"], row["near.v"]), abs=0.05)


def test_a_failure_has_figures_and_advice_for_its_scheme(bora):
    settings = {"Case/Name": "williamson5", "Mesh/Cells": 2, "Time/Step": "4 h"}
    explicit = bora(settings | {"Time/Scheme": "explicit"}, status=3).error
    assert "(step " in explicit and "Courant" in explicit and "Time/Step = 0" in explicit
    assert "tolerance" not in explicit
    solve = bora(settings | {"Solver/Maximum iterations": 1}, status=3).error
    assert "(step 1)" in solve and "of its residual" in solve and "Maximum iterations = 1" in solve


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="AddressSanitizer reserves terabytes of addresses")
def test_the_limit_on_memory_is_that_of_the_process(bora):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))

    run = bora({"Case/Name": "williamson2", "Mesh/Cells": 140}, "--check", status=2, preexec_fn=limit)
    assert "GB" in run.error


def test_a_signal_during_the_set_up_gives_status_1(bora, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.prm")
    process = bora.start({}, file=pipe)
    with pipe.open("w"):  # This returns once Bora reads its parameters.
        process.send_signal(signal.SIGUSR1)
        run = process.finish(1)
    assert "during set-up" in run.error and not run.folder.exists()


def test_all_ranks_run_the_parameters_on_standard_input_and_resume_finds_the_folder(tmp_path):
    launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", "2"]
    program = os.environ.get("BORA", "bora")
    text = "set Case/Name = williamson2\nset Mesh/Cells = 2\nset Time/End = 900\nset Output/Grid = 8, 4\n"
    how = {"cwd": tmp_path, "check": True, "capture_output": True, "text": True, "timeout": 300}
    subprocess.run([*launcher, program, "/dev/stdin"], input=text, **how)
    resumed = subprocess.run([program, "output/stdin-001/parameters.prm", "--resume"], **how)
    assert "Resuming at 900 s" in resumed.stdout
