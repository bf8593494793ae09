"""bora-study's sweeps, norms and verdicts."""

import json
import math

import numpy as np
import pytest

import stand_in
from bora_tools.errors import InputError
from bora_tools.results import Run
from bora_tools.study import paper
from bora_tools.study.axis import CELLS, DEGREES, STEP, Axis
from bora_tools.study.command import main
from bora_tools.study.norms import errors_against
from synthetic import DAY, sphere_grid, travelling_wave, write_sphere


@pytest.fixture
def runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.prm").write_text("")
    return stand_in.install(tmp_path, monkeypatch)


def column(text, heading):
    rows = [[cell.strip() for cell in line.split(" | ")] for line in text.splitlines() if line[:1] == "|"]
    rows = [[cell.strip("| ") for cell in row] for row in rows]
    start = next(index for index, row in enumerate(rows) if heading in row)
    return [row[rows[start].index(heading)] for row in rows[start + 2 :]]


def test_lists_advance_together_and_orders_refer_to_the_first(runs, tmp_path, capsys):
    assert main(["a.prm", "--cells", "4x2", "16x8", "--steps", "3600", "1800", "--degrees", "2", "3/3"]) == 0
    varied = [(run["Mesh/Cells"], run["Time/Step"], run["Discretization/Velocity degree"]) for run in runs()]
    assert varied == [("4x2", "3600", "3"), ("16x8", "1800", "3")]
    assert column(capsys.readouterr().out, "Order") == ["", "1.00"]
    folder = tmp_path / "output/a-study-001"
    assert json.loads((folder / "study.json").read_text())["runs"][1]["errors"]["h"]["l2"] == 0.25
    assert (folder / "study.png").exists()


def test_a_failed_run_is_marked_and_the_others_go_on(runs, capsys):
    assert main(["a.prm", "--steps", "9999", "1800", "900"]) == 3
    table = capsys.readouterr().out
    assert column(table, "Status") == ["failed", "", ""]
    assert column(table, "Order") == ["", "", "2.00"]


def test_text_reaches_the_program_unchanged_and_stays_in_its_cell(runs, tmp_path, capsys):
    texts = ["../$(x) | $_", "..?$(x) | $_"]
    main(["a.prm", "--vary", "Output/Title", *texts, "--set", "Time/Step=60", "--output", "s"])
    assert [run["Output/Title"] for run in runs()] == texts
    assert len(list((tmp_path / "s").glob("*/summary.json"))) == 2
    assert column(capsys.readouterr().out, "Output/Title") == [text.replace("|", r"\|") for text in texts]


@pytest.mark.parametrize(
    "words, message",
    [
        ("a.prm --steps 60 bad", "no duration"),
        ("a.prm --steps 60 30 --cells 4", "equally many"),
        ("a.prm --steps 60 30 --set time/step=5", "twice"),
        ("a.prm --degrees high", "no degree"),
        ("a.prm", "Nothing varies"),
        ("b.prm --steps 60", "no parameter file"),
        ("a.prm --steps 60 --reference nowhere", "nowhere"),
        ("a.prm --steps 60 --output .", "not empty"),
        ("--paper lauter", "laeuter"),
    ],
)
def test_bad_input_is_refused_before_any_run(runs, tmp_path, words, message):
    with pytest.raises(InputError, match=message):
        main(words.split())
    assert not runs() and not (tmp_path / "output").exists()


@pytest.mark.parametrize("scale, verdict, status", [(1.52e-3, "met", 0), (1.54e-3, "missed", 1)])
def test_laeuter_is_held_to_a_quarter_of_the_papers_error(runs, capsys, scale, verdict, status):
    assert main(f"--paper laeuter --max-cost 1s --set Case/Scale={scale}".split()) == status
    assert column(capsys.readouterr().out, "Result") == [verdict, "not run", "not run", "not run"]


def test_resuming_repeats_only_what_is_missing_or_changed(runs, tmp_path, capsys):
    words = ["--paper", "laeuter", "--output", "s"]
    main([*words, "--max-cost", "1"])
    main([*words, "--max-cost", "10", "--resume"])
    assert [run["Mesh/Cells"] for run in runs()] == ["10, 5", "20, 10"]
    next(tmp_path.glob("s/*10x5*/summary.json")).write_text("{}")
    main([*words, "--max-cost", "1", "--resume"])
    assert len(runs()) == 3
    assert column((tmp_path / "s/paper.md").read_text(), "Order of l2(h)") == ["", "2.00", "", ""]


def test_every_row_of_the_paper_has_a_file_and_a_bound():
    rows = paper.read_rows()
    assert all(row.job({}).file.is_file() for row in rows)
    assert len({row.job({}).folder_name for row in rows}) == len(rows)
    assert [row.bound for row in rows if row.is_adaptive] == [3.4e-4, 3.5e-4, 3.5e-4, 3.0e-3]
    assert rows[0].bound == 1.25 * 6.805e-3
    dynamic = next(row for row in rows if row.is_dynamic)
    assert dynamic.is_met(1e-4, 0.45) and not dynamic.is_met(1e-4, 0.5) and not dynamic.is_met(math.nan, 0.4)


@pytest.mark.parametrize(
    "name, values, finest",
    [
        (CELLS, "8x4 16x8 4x2", 1),
        (STEP, "15min 1h 1000", 0),
        (DEGREES, "5/6 3", 0),
        ("Time/Scheme", "a b", 1),
    ],
)
def test_the_finest_run_is_found_in_any_order(name, values, finest):
    assert Axis(name, tuple(values.split())).finest == finest


def test_the_error_of_the_surface_is_weighted_by_area_and_divided_by_the_depth(tmp_path):
    fields = travelling_wave([0, DAY], 96)
    fields["depth"] = np.full_like(fields["depth"], 100)
    reference = Run(write_sphere(tmp_path / "reference", [DAY, 2 * DAY], fields))
    shifted = {**fields, "surface_height": fields["surface_height"] + np.sin(sphere_grid(96)[1])}
    run = Run(write_sphere(tmp_path / "run", [0, 2 * DAY], shifted))
    errors = errors_against(run, reference)
    assert errors["h"] == pytest.approx({"l1": 0.01 / 2, "l2": 0.01 / 3**0.5, "linf": 0.01}, rel=1e-3)
    assert errors["u"]["l2"] == 0
    with pytest.raises(InputError, match="Output/Grid"):
        errors_against(Run(write_sphere(tmp_path / "coarse", [DAY], travelling_wave([0]))), reference)
