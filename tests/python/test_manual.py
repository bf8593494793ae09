"""The manual's links lead somewhere, and its tutorials run. test_installation.py has the plugin's."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from conftest import ROOT
from manual import CODE_BLOCK, follow

PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("doc/*.md"))]


def prose(page):
    return CODE_BLOCK.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)$", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\(([^)\s]+)\)", prose(page)):
        if not target.startswith("https://"):
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def test_each_link_leads_somewhere():
    broken = [
        f"{page.name}: {file}#{anchor}"
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_each_page_and_picture_can_be_reached():
    in_readme = {file for file, _ in links(ROOT / "README.md")}
    assert set(ROOT.glob("doc/*.md")) - in_readme == set()
    linked = {file for page in PAGES for file, _ in links(page)}
    assert set(ROOT.glob("doc/images/**/*.*")) - linked == set()


def test_each_parameter_file_that_the_manual_names_exists():
    named = {
        name for page in PAGES for name in re.findall(r"parameter_files/[a-z0-9-]+\.prm", page.read_text())
    }
    assert {name for name in named if not (ROOT / name).exists()} == set()


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_first_experiment(empty_folder):
    follow("first-experiment.md", {"Mesh/Cells": 3, "Time/End": "6 h", "Output/Grid": "36, 18"})
    assert (empty_folder / "mountain/plots/vorticity.png").exists()
    (study,) = empty_folder.glob("output/*/study.json")
    errors = [run["errors"]["h"]["l2"] for run in json.loads(study.read_text())["runs"]]
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.25)


def download(_option, address):
    """The shipped state stands for each of the reanalysis's first days."""
    name = Path(address).name
    variable = name.split(".")[0]
    with xr.open_dataset(ROOT / "data/gfs_20110115T12.nc") as state:
        field = state[{"hgt": "gh", "air": "t", "uwnd": "u", "vwnd": "v"}[variable]].squeeze(drop=True)
        field.encoding = {}
        days = np.datetime64("2022-01-01", "ns") + np.arange(3) * np.timedelta64(1, "D")
        field.expand_dims(time=days).to_dataset(name=variable).to_netcdf(name)


def test_the_forecast(empty_folder):
    small = {"Mesh/Cells": 2, "Time/Step": "3 h", "Time/End": "2 days", "Output/Interval": "1 day"}
    follow("tutorial-forecast.md", small | {"Output/Grid": "36, 18"}, {"curl": download})
    assert (empty_folder / "january/plots/upper-air-2days.png").exists()
    assert set(pd.read_csv(empty_folder / "january/verification.csv")["lead_hours"]) == {0, 24, 48}


def test_the_hill(empty_folder):
    follow("three-dimensions.md", {"Mesh/Cells": "4, 4", "Time/End": "2 min", "Output/Grid": "18, 12, 10"})
    assert (empty_folder / "hill/plots/section.png").exists()


def test_the_storms(empty_folder):
    (empty_folder / "parameter_files").symlink_to(ROOT / "parameter_files")
    small = {"Mesh/Cells": "6, 4", "Vertical/Layers": 4, "Time/Step": 90, "Output/Grid": "30, 20, 9"}
    follow("storms.md", small | {"Time/End": "45 min"})
    for picture in ("radar", "storm-section", "swaths"):
        assert (empty_folder / f"storm/plots/{picture}.png").exists()
