"""The shipped parameter files, and the tools, with the real program."""

import json

import pytest

from bora_tools.installation import resource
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
