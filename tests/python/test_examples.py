"""The shipped parameter files, and the tools, with the real program."""

import json
import os
import subprocess
import sys

import pytest

from bora_tools.installation import find_bora, resource
from bora_tools.plot import command as plot
from bora_tools.program import bora_command, call
from bora_tools.study import command as study

FILES = sorted(resource("parameter_files").glob("*.prm"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_a_parameter_file_says_how_long_it_takes_and_is_accepted(file):
    heading = file.read_text().split("\n\n")[0]
    assert heading.startswith("# ") and "takes" in heading
    assert "Courant" in call(bora_command(file, {}, "--check"))


def test_a_study_against_its_finest_run_converges_and_can_be_drawn(tmp_path):
    options = "--steps 1h 30min 5min --reference finest --set Mesh/Cells=10x5 --set Time/End=6h"
    options += " --set Output/Grid=48x24"
    file = resource("parameter_files/laeuter.prm")
    assert study.main([str(file), *options.split(), "--output", str(tmp_path)]) == 0
    coarse, fine, _ = json.loads((tmp_path / "study.json").read_text())["runs"]
    assert fine["errors"]["u"]["l2"] < coarse["errors"]["u"]["l2"] / 2

    folder = tmp_path / fine["folder"]
    plot.main([str(folder), "--only", "vorticity", "invariants", "steps"])
    assert {path.stem for path in folder.glob("plots/*.png")} == {"vorticity", "invariants", "steps"}


def test_the_cheapest_rows_of_the_paper_are_met(tmp_path):
    tables = ["williamson2-degrees", "laeuter"]
    assert study.main(["--paper", *tables, "--max-cost", "1", "--output", str(tmp_path)]) == 0
    assert (tmp_path / "paper.md").read_text().startswith("2 met, 0 missed")


def test_a_study_of_degrees_in_three_dimensions_says_how_it_measures(tmp_path):
    options = ["--degrees", "2", "4", "--output", str(tmp_path)]
    for setting in ("Mesh/Cells=2", "Time/End=2h", "Case/Baroclinic wave/Trigger speed=0", "Output/Grid=8x4"):
        options += ["--set", setting]
    assert study.main([str(resource("parameter_files/baroclinic-wave.prm")), *options]) == 0
    low, high = json.loads((tmp_path / "study.json").read_text())["runs"]
    assert high["settings"]["Discretization/Velocity degree"] == "4"
    assert high["errors"]["v"]["l2"] < low["errors"]["v"]["l2"] / 3 < 0.1
    assert "The exact v is zero" in (tmp_path / "study.md").read_text()


def test_a_study_that_finds_bora_beside_itself_passes_on_its_message(tmp_path):
    (tmp_path / "bora").symlink_to(find_bora())
    script = "import sys, bora_tools.launch as to; sys.argv.pop(0); to.launch('bora_tools.study.command')"
    file = resource("parameter_files/laeuter.prm")
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "bora-study", file, "--steps", "1h", "--set", "Tim/End=1"],
        env={name: value for name, value in os.environ.items() if name != "BORA"},
        cwd=resource("contrib"),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "Time/End" in done.stderr and "Traceback" not in done.stderr
