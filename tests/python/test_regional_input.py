"""Real weather in a region: drivers on any map, the user's own terrain, and the tools."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.plot.command import main as plot
from bora_tools.reader import Reader
from bora_tools.verify.command import main as verify
from conftest import ROOT
from run_checks import assert_identical
from test_atmosphere import COARSE

RADIUS = 6371e3
LEVELS = np.array([1000, 850, 700, 500, 400, 300, 200, 100, 50.0])
FILE = "Case/Weather/File"
REGION = COARSE | {
    "Case/Name": "weather",
    "Mesh/Type": "region",
    "Mesh/Centre": "-2, 52",
    "Mesh/Width": 1200e3,
    "Mesh/Length": 1000e3,
    "Mesh/Cells": "5, 4",
    "Vertical/Layers": 4,
    "Time/End": "6 h",
    "Output/Pressure levels": 500,
    "Output/Grid": None,
}
START = REGION | {"Time/End": "1 s", "Case/Weather/Orography scale": 0}


def air(lon, lat, hours):
    """Isothermal, with a wind that turns about an axis through the equator, and so crosses the poles."""
    lon, lat = np.radians(lon), np.radians(lat)
    speed = 10 + np.reshape(hours, (-1, 1, 1, 1))
    height = 287 * 250 / 9.80616 * np.log(1000 / LEVELS)[:, None, None] + 100 * np.cos(lat) * np.sin(lon)
    fields = (height, 250.0, speed * np.sin(lat) * np.cos(lon), -speed * np.sin(lon))
    return dict(zip(("gh", "t", "u", "v"), np.broadcast_arrays(*fields), strict=True))


def dataset(fields, hours, rows, columns):
    """`rows` and `columns` are each a name, values and attributes."""
    axes = [("time", list(hours), {"units": "hours since 2020-01-01"}), ("level", LEVELS, {"units": "hPa"})]
    axes += [rows, columns]
    units = {"gh": "m", "t": "K", "u": "m/s", "v": "m/s"}
    names = [axis[0] for axis in axes]
    variables = {name: (names, values.copy(), {"units": units[name]}) for name, values in fields.items()}
    return xr.Dataset(variables, {axis[0]: axis for axis in axes})


def plain(lon=None, lat=None, hours=(0, 3, 6)):
    lon, lat = np.arange(-20, 16.0) if lon is None else lon, np.arange(62, 41.0, -1) if lat is None else lat
    rows, columns = ("lat", lat, {"units": "degrees_north"}), ("lon", lon, {"units": "degrees_east"})
    return dataset(air(*np.meshgrid(lon, lat), hours), hours, rows, columns)


def conic(cone, meridian, origin, parallel):
    """The inverse of a conformal map on a cone, from Snyder's formulas."""

    def stretch(lat):
        return np.tan(np.pi / 4 - np.radians(lat) / 2) ** cone

    scale = RADIUS * np.cos(np.radians(parallel)) / cone / stretch(parallel)

    def inverse(x, y):
        south = scale * stretch(origin) - y
        lat = 90 - 2 * np.degrees(np.arctan((np.hypot(x, south) / scale) ** (1 / cone)))
        return meridian + np.degrees(np.arctan2(x, south)) / cone, lat

    return inverse


def mercator(x, y):
    scale = RADIUS * np.cos(np.radians(50))
    return np.degrees(x / scale), np.degrees(np.arctan(np.sinh(y / scale)))


def rotated(x, y):
    """Its equator passes through 40°N 30°E."""
    x, y, tilt = np.radians(x), np.radians(y), np.radians(40)
    ahead = np.cos(y) * np.cos(x) * np.cos(tilt) - np.sin(y) * np.sin(tilt)
    up = np.cos(y) * np.cos(x) * np.sin(tilt) + np.sin(y) * np.cos(tilt)
    return 30 + np.degrees(np.arctan2(np.cos(y) * np.sin(x), ahead)), np.degrees(np.arcsin(up))


MAPS = {
    "lambert_conformal_conic": (
        conic(np.sin(np.radians(50)), 25, 50, 50),
        (-1.8e6, 0.6e6),
        {
            "standard_parallel": 50.0,
            "longitude_of_central_meridian": 25.0,
            "latitude_of_projection_origin": 50.0,
        },
    ),
    "polar_stereographic": (
        conic(1, -45, 90, 60),
        (2.8e6, -3e6),
        {
            "standard_parallel": 60.0,
            "straight_vertical_longitude_from_pole": -45.0,
            "latitude_of_projection_origin": 90.0,
        },
    ),
    "mercator": (
        mercator,
        (-0.1e6, 4.4e6),
        {"standard_parallel": 50.0, "longitude_of_projection_origin": 0.0},
    ),
    "rotated_latitude_longitude": (
        rotated,
        (-20, 16),
        {"grid_north_pole_longitude": -150.0, "grid_north_pole_latitude": 50.0},
    ),
}


def on_map(name, hours=(0, 3, 6)):
    """With winds along the grid."""
    inverse, centre, attributes = MAPS[name]
    step, unit, names = (0.8, "degrees", "rlon rlat") if inverse is rotated else (80e3, "m", "x y")
    x, y = (middle + step * np.arange(-16, 17) for middle in centre)
    points = np.meshgrid(x, y)
    lon, lat = inverse(*points)
    ahead = inverse(points[0] + 1e-4 * step, points[1])
    turn = np.arctan2(ahead[1] - lat, (ahead[0] - lon) * np.cos(np.radians(lat)))
    fields = air(lon, lat, hours)
    wind = (fields["u"] + 1j * fields["v"]) * np.exp(-1j * turn)
    fields |= {"u": wind.real, "v": wind.imag}
    x_name, y_name = names.split()
    data = dataset(fields, hours, (y_name, y, {"units": unit}), (x_name, x, {"units": unit}))
    for variable in data.data_vars.values():
        variable.attrs["grid_mapping"] = "map"
    data.u.attrs["standard_name"], data.v.attrs["standard_name"] = "x_wind", "y_wind"
    data["map"] = ((), 0, attributes | {"grid_mapping_name": name, "earth_radius": RADIUS})
    return data


def saved(data, path):
    data.to_netcdf(path)
    return path


def assert_starts_rightly(run):
    start = run.fields.isel(time=0, plev=0)
    exact = air(*np.meshgrid(start.lon, start.lat), [0])
    assert start.u.notnull().mean() > 0.4
    for name, ours, bound in (
        ("u", start.u, 0.02),
        ("v", start.v, 0.02),
        ("gh", start.geopotential_height, 1),
    ):
        assert abs(ours - exact[name][0, 3]).max() < bound


@pytest.mark.parametrize("name", MAPS)
def test_each_map_gives_the_same_start(bora, tmp_path, name):
    file = saved(on_map(name), tmp_path / "map.nc")
    assert_starts_rightly(bora(START | {FILE: file}))
    with Reader() as reader:
        wind = reader.field([file], "v", level=500)
    assert abs(wind.values - air(*wind.places, [0])["v"][0, 3]).max() < 0.01


@pytest.mark.parametrize("centre", ["180, -30", "0, 10", "40, 88", "0, -90"])
def test_a_global_file_serves_a_region_anywhere(bora, tmp_path, centre):
    file = saved(plain(np.arange(0, 360, 3.0), np.arange(-90, 91, 3.0), (0, 3)), tmp_path / "globe.nc")
    assert_starts_rightly(bora(START | {FILE: file, "Mesh/Centre": centre}))


def test_a_series_of_files_gives_the_same_bits_on_any_ranks_and_after_a_restart(bora, tmp_path):
    # It is fine enough to be averaged, and each rank reads less than the whole.
    fine = plain(np.arange(-20, 16, 0.25), np.arange(42, 62, 0.2))
    files = [
        saved(fine.isel(time=[t])[[*names]], tmp_path / f"{names[0]}{t}.nc")
        for t in (2, 0, 1)
        for names in (("gh", "t"), "uv")
    ]
    settings = REGION | {FILE: ", ".join(map(str, files)), "Mesh/Cells": "8, 6", "Output/Interval": "2 h"}
    straight = bora(settings)
    assert straight.fields.orography.max() > 100  # The shipped relief.
    assert bora(settings | {FILE: saved(fine, tmp_path / "all.nc")}, ranks=4).fields.equals(straight.fields)
    part = bora(settings | {"Time/End": "4 h"})
    assert_identical(bora(settings, "--resume", folder=part.folder), straight)

    plot([str(straight.folder)])
    pictures = {path.stem for path in straight.folder.glob("plots/*.png")}
    assert {"terrain", "sea-level", "jet"} <= pictures and not {"polar", "ground"} & pictures


def test_scores_leave_out_the_relaxation_zone(bora, tmp_path):
    file = saved(on_map("lambert_conformal_conic"), tmp_path / "map.nc")
    run = bora(START | {FILE: file, "Time/End": "3 h"})
    fields = run.fields
    exact = air(*np.meshgrid(fields.lon, fields.lat), [0, 3])["u"][:, [3]]
    fields["u"] = 0 * fields.u + exact + 2 + 100 * fields.relaxation_zone
    fields.to_netcdf(run.folder / "fields.nc")
    verify([str(run.folder), str(file), "--quantities", "u"])
    scores = pd.read_csv(run.folder / "verification.csv")
    assert list(scores.region) == ["region"] * 2 and np.allclose(scores.rms, 2, atol=0.02)


def unlabelled_wind():
    data = on_map("mercator")
    del data.u.attrs["standard_name"]
    return data


def misplaced():
    data = on_map("mercator")
    lon, lat = mercator(*np.meshgrid(data.x, data.y))
    return data.assign_coords(
        lon=(("y", "x"), lon + 2, {"units": "degrees_east"}),
        lat=(("y", "x"), lat, {"units": "degrees_north"}),
    )


@pytest.mark.parametrize(
    ("data", "change", "words"),
    [
        (
            plain,
            {"Mesh/Centre": "10, 52"},
            ["does not cover the region", "needs longitudes", "to longitude 15"],
        ),
        (
            plain,
            {"Time/End": "7 h"},
            ["3 time(s), from 2020-01-01 00:00:00", "to 2020-01-01 07:00:00", "at most 6 h"],
        ),
        (plain, {"Case/Weather/Date": "2020-01-01 01:00"}, ["no record for"]),
        (lambda: plain(hours=(0, 3, 15)), {}, ["gap of 12 h", "from 2020-01-01 03:00:00"]),
        (lambda: plain().isel(level=slice(6)), {}, ["far below Vertical/Lid"]),
        (
            lambda: (data := plain()).assign(t=data.t.where((data.lon != 0) | (data.level != 500))),
            {},
            ["gap above the ground"],
        ),
        (unlabelled_wind, {}, ["along the grid or east and north"]),
        (misplaced, {}, ["grid mapping puts a corner"]),
    ],
)
def test_a_driver_that_falls_short_is_refused_before_the_run(bora, tmp_path, data, change, words):
    run = bora(REGION | {FILE: saved(data(), tmp_path / "driver.nc")} | change, status=2)
    assert all(word in run.error for word in words), run.error
    assert not run.folder.exists()


def test_a_short_gap_and_a_low_top_get_warnings(bora, tmp_path):
    file = saved(plain(hours=(0, 1, 6)).isel(level=slice(8)), tmp_path / "driver.nc")
    log = bora(REGION | {FILE: file}, "--check").output
    assert "Warning: Case/Weather/File has a gap of 5 h" in log and "Warning: The levels" in log


def geotiff(path, heights, step):
    """Centred on 9°E and 5200 km north, in UTM zone 32."""
    corner = (
        f"xllcorner {500e3 - step * heights.shape[1] / 2}\nyllcorner {5200e3 - step * heights.shape[0] / 2}"
    )
    header = f"ncols {heights.shape[1]}\nnrows {heights.shape[0]}\n{corner}\ncellsize {step}\nNODATA_value -1"
    np.savetxt(path.with_suffix(".asc"), heights, "%g", header=header, comments="")
    subprocess.run(
        ["gdal_translate", "-q", "-a_srs", "EPSG:32632", path.with_suffix(".asc"), path], check=True
    )
    return path


def test_terrain_and_land_come_from_geotiff_files(bora, tmp_path):
    x, y = np.meshgrid(*(np.arange(-15e3 + 50, 15e3, 100) * sign for sign in (1, -1)))
    hills = 2500 * np.exp(-((x - 3e3) ** 2 + y**2) / 1.5e3**2) + 300 * np.exp(
        -((x + 3e3) ** 2 + (y - 2e3) ** 2) / 2e3**2
    )
    driver = plain(np.arange(5, 13.0), np.arange(43, 51.0))
    driver["orog"] = 0 * driver.t[0, 0].drop_vars(["time", "level"]) + 50
    driver.orog.attrs["units"] = "m"
    settings = REGION | {
        FILE: saved(driver, tmp_path / "driver.nc"),
        "Mesh/Centre": "9, 46.9535",
        "Time/End": "1 s",
    }
    settings |= {
        "Mesh/Width": 20e3,
        "Mesh/Length": 20e3,
        "Mesh/Cells": "16, 16",
        "Case/Weather/Mountain smoothing": 0.5,
    }
    settings |= {"Case/Weather/Orography file": geotiff(tmp_path / "hills.tif", hills, 100)}
    free = bora(settings | {"Case/Weather/Steepest slope": 9}).fields.orography
    top = free.where(free == free.max(), drop=True)
    assert float(top.lon) == pytest.approx(9.0394, abs=0.003) and float(top.lat) == pytest.approx(
        46.9535, abs=0.002
    )
    assert free.max() == pytest.approx(2500, rel=0.05) and abs(free[1] - 50).max() < 1

    limited = bora(settings).fields.orography
    assert abs(limited.diff("lat")).max() < 0.82 * RADIUS * np.radians(np.diff(limited.lat)[0])
    assert abs(limited - free).sel(lon=slice(8.9, 8.97)).max() < 0.5  # The gentle hill stays.

    cover = {"Case/Weather/Land cover file": geotiff(tmp_path / "cover.tif", np.where(x > 0, 11, 42), 100)}
    assert "no share of land" in bora(settings | cover, "--check", status=2).error
    assert "from 0 to 1" in bora(settings | cover | {"Case/Weather/Water classes": 11}, "--check").output
    assert "less than half" in bora(settings | {"Mesh/Centre": "9.5, 47"}, "--check", status=2).error


def test_the_shipped_chain_starts(bora):
    small = {"Mesh/Cells": "6, 5", "Time/End": "1 h", "Time/Step": "20 min", "Output/Grid": None}
    run = bora(small, file=ROOT / "parameter_files/regional.prm")
    assert run.fields.time.units == "seconds since 2011-01-15 12:00:00"
    assert run.fields.orography.max() > 2000 and run.summary["warnings"] == []


@pytest.mark.parametrize(
    ("name", "variable", "last"),
    [
        ("eta.grb", "gh", (57.289, -49.385)),
        ("COS2I_orog_20180825.grb", "hsurf", (47.973, 21.491)),
        ("ngm.grb", "orog", (44.288, -23.747)),
        ("safrica.grib2", "pwat", (-0.462, 52.961)),
    ],
)
def test_published_grids_end_where_their_makers_say(name, variable, last):
    file = Path(os.environ.get("BORA_REGIONAL_DIR", ROOT.parent / "shared/data/regional/reader")) / name
    if not file.exists():
        pytest.skip(f"BORA_REGIONAL_DIR lacks {name}")
    with Reader() as reader:
        lon, lat = reader.field([file], variable=variable).places
    assert (lat[-1, -1], (lon[-1, -1] + 180) % 360 - 180) == pytest.approx(last, abs=2e-3)
