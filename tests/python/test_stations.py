"""Time series at named stations."""

import pandas as pd
import pytest

FLOW = {"Case/Name": "laeuter", "Mesh/Cells": 4, "Time/Step": "1 h", "Time/End": "4 h"}
# The first two are points of the output grid, and the second is on an edge of the cube.
STATIONS = {"Stations/St. Étienne, Loire": "5, 45", "Stations/West": "-45 -15", "Stations/Pole": "0, 90"}


def series(run):
    return pd.read_csv(run.folder / "stations.csv", float_precision="round_trip")


@pytest.mark.parametrize("ranks", [1, 3])
def test_stations_see_the_fields_at_every_step(bora, ranks):
    run = bora(FLOW | STATIONS, ranks=ranks)
    table = series(run)
    assert list(table["time"]) == list(run.statistics["time"])
    assert table.notna().all(axis=None)
    for name, lon, lat in ("St. Étienne, Loire", 5, 45), ("West", 315, -15):
        for field in "depth", "u", "v", "vorticity":
            expected = float(run.last[field].sel(lon=lon, lat=lat))
            assert table[f"{name}.{field}"].iloc[-1] == pytest.approx(expected, rel=1e-9)


def test_a_resumed_run_writes_the_same_series(bora):
    settings = FLOW | STATIONS | {"Output/Interval": "2 h"}
    straight = bora(settings)
    first = bora(settings | {"Time/End": "2 h"}, folder="parts")
    with open(first.folder / "stations.csv", "a") as table:
        table.write("10800,1,2\n144")  # As a kill after the checkpoint leaves it.
    moved = bora(settings | {"Stations/West": "0, 0"}, "--resume", folder="parts", status=2)
    assert "Stations/West" in moved.error
    resumed = bora(
        {"Time/End": "4 h", "Output/Interval": None},
        "--resume",
        folder="parts",
        file=first.folder / "parameters.prm",
    )
    assert (resumed.folder / "stations.csv").read_text() == (straight.folder / "stations.csv").read_text()


@pytest.mark.parametrize(
    ("case", "place", "cause"),
    [
        ("laeuter", "35.7, 139.7", "longitude, latitude"),
        ("laeuter", "13,8 45,6", "two numbers"),
        ("warm-bubble", "100, -1", "outside the domain"),
    ],
)
def test_a_misplaced_station_is_refused_before_anything_is_written(bora, case, place, cause):
    run = bora({"Case/Name": case, "Stations/Here": place}, status=2)
    assert "Stations/Here" in run.error and cause in run.error
    assert not run.folder.exists()


BOX = {"Case/Name": "expression-3d", "Mesh/Type": "box", "Mesh/Cells": "4, 1", "Output/Grid": "4, 2"}


@pytest.mark.parametrize(
    ("domain", "table", "needed"),
    [
        (BOX, "name,x,z\nmast,15000,3000\n", "x, y"),
        (BOX, "name,lon,lat\nTrieste,13.8,45.6\n", "x, y"),
        (BOX, "name,y,z\nmast,15000,3000\n", "x, y"),
        (BOX, "name,z,y,x\nmast,3000,50,15000\n", None),
        (FLOW, "name,x (m),y (m)\nmast,15,30\n", "lon, lat"),
        ({"Case/Name": "warm-bubble"}, "name,lon,lat\nTrieste,13.8,45.6\n", "x, z"),
    ],
)
def test_a_tables_headings_must_fit_the_domain(bora, tmp_path, domain, table, needed):
    (tmp_path / "list.csv").write_text(table)
    (tmp_path / "run.prm").write_text("subsection Stations\ninclude list.csv\nend\n")
    run = bora(domain, "--check", file=tmp_path / "run.prm", status=2 if needed else 0)
    assert not needed or f"needs the columns {needed}" in run.error


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_profile_is_the_column_on_the_models_levels(bora, ranks):
    air = {"Case/Name": "baroclinic-wave", "Mesh/Cells": 2, "Vertical/Layers": 3, "Vertical/Degree": 2}
    times = {"Time/Step": "1 h", "Time/End": "2 h", "Output/Interval": "1 h"}
    places = {"Stations/Jet": "5, 45", "Stations/Balloon": "5, 45, 5000", "Stations/Other": "200, -10"}
    run = bora(air | times | places, ranks=ranks)
    profiles = pd.read_csv(run.folder / "station_profiles.csv").set_index(["time", "level"])
    assert list(profiles.index) == [(time, level) for time in (0, 3600, 7200) for level in range(9)]
    last, at_stations = profiles.loc[7200], series(run).iloc[-1]
    assert last["Jet.u"].equals(last["Balloon.u"]) and not last["Jet.u"].equals(last["Other.u"])
    assert last["Jet.z"].is_monotonic_increasing and last["Jet.pressure"].is_monotonic_decreasing
    for name in "Jet.u", "Jet.temperature", "Other.pressure":
        assert last[name][0] == pytest.approx(at_stations[name], rel=1e-12)
