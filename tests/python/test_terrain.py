"""Real mountains on fine meshes, and the turbulence over them."""

import numpy as np
import pytest
import xarray as xr

from conftest import ROOT
from run_checks import assert_identical

AIR = "Case/Expression 3D/"
SHARED = ROOT.parent / "shared/data"
START = {"Case/Name": "weather", "Mesh/Cells": 4, "Vertical/Layers": 2, "Time/End": 0}
START |= {"Output/Grid": "360, 180", "Output/Pressure levels": 500, "Output/Single precision": False}
REFINED = {
    "Mesh/Refinement": "distance(lon, lat, 11, 46.5) < 4 ? 4 : distance(lon, lat, 11, 46.5) < 16 ? 2 : 0"
}
ALPS = {"lon": slice(5, 16), "lat": slice(44, 48)}
ALPS_FILE = ROOT / "parameter_files/alps.prm"
VALAIS = {
    "Mesh/Width": 30e3,
    "Mesh/Length": 30e3,
    "Mesh/Cells": "6, 6",
    "Vertical/Layers": 4,
    AIR + "Temperature": "",
    AIR + "Orography centre": "7.8, 46",
    AIR + "Orography margin": 9e3,
    "Atmosphere/Sponge/Side width": 5e3,
    "Output/Grid": "30, 30, 10",
}


def test_a_refined_region_has_its_mountains_and_the_rest_stays(bora):
    coarse, fine = (bora(START | mesh).fields.orography for mesh in ({}, REFINED))
    assert coarse.sel(ALPS).max() < 500 and fine.sel(ALPS).max() > 1700
    assert fine.sel(lon=12.5, lat=45.5) < 250  # Venice
    assert abs(fine - coarse).sel(lon=slice(105, 255)).max() < 1e-6  # Halves of cells reach that far.
    assert bora(START | REFINED, ranks=2).fields.orography.equals(fine)


def test_another_world_gets_no_mountains_of_the_earth(bora, tmp_path):
    state = xr.load_dataset(ROOT / "data/gfs_20110115T12.nc")
    state.orog.values[:] = 0
    state.to_netcdf(tmp_path / "ocean.nc")
    run = bora(START | REFINED | {"Case/Weather/File": tmp_path / "ocean.nc"})
    assert abs(run.fields.orography).max() < 1e-9 and "unlike that of the Earth" in run.output


def test_a_box_has_the_ground_of_its_place(bora, tmp_path):
    """A plane that rises to the north-east, in a file that runs backward across the prime meridian."""
    lon, lat = np.linspace(1, -1, 201), np.linspace(61, 59, 301)
    ground = xr.DataArray(1000 + 500 * lon + 2000 * (lat[:, None] - 60), {"lat": lat, "lon": lon % 360})
    ground.lon.attrs["units"], ground.lat.attrs["units"] = "degrees_east", "degrees_north"
    ground.assign_attrs(units="m").to_dataset(name="orog").to_netcdf(tmp_path / "plane.nc")
    plane = VALAIS | {
        AIR + "Orography file": tmp_path / "plane.nc",
        AIR + "Orography centre": "0, 60",
        "Time/End": 0,
    }
    found = bora(plane, file=ALPS_FILE).fields.orography.sel(x=slice(10e3, 20e3), y=slice(10e3, 20e3))
    expected = 1000 + 500 * (found.x - 15e3) / 55.6e3 + 2000 * (found.y - 15e3) / 111.2e3
    assert abs(found - expected).max() < 1
    assert (
        "reaches beyond"
        in bora(plane | {AIR + "Orography centre": "0.9, 60"}, file=ALPS_FILE, status=2).error
    )
    assert (
        "longitude, latitude"
        in bora(plane | {AIR + "Orography centre": "60"}, file=ALPS_FILE, status=2).error
    )


def test_a_gale_crosses_the_highest_alps_in_steps_of_a_minute(bora):
    settings = VALAIS | {"Time/End": "30 min", "Tracers/Names": "dust", "Tracers/dust/Formula": "z < 3000"}
    run = bora(settings, file=ALPS_FILE)
    assert run.fields.orography.max() > 3400 and "Warning" not in run.output
    assert run.summary["steps"] == 30 and 25 < run.statistics.wind_max.max() < 60
    assert_identical(bora(settings, file=ALPS_FILE, ranks=3), run)


def test_a_plateau_is_not_sea_level(bora):
    bubble = {
        "Case/Name": "expression-3d",
        AIR + "Theta perturbation": "exp(-((x - 10e3)^2 + (z - 5500)^2)/2e3^2)",
        "Mesh/Type": "box",
        "Mesh/Cells": "4, 1",
        "Vertical/Lid": 12e3,
        "Time/Step": 30,
        "Time/End": 120,
        "Output/Grid": "4, 1, 4",
    }
    level, rippled = (
        bora(bubble | {AIR + "Orography": b}).statistics.w_max for b in (3000, "3000 + 1e-6*x/20e3")
    )
    assert list(level) == pytest.approx(list(rippled), abs=1e-6)


def lee_wind(run):
    """The strongest wind within a kilometre of the ground, behind the crest."""
    fields = run.fields.sel(x=slice(100e3, 190e3))
    return float(fields.u.where(fields.z < fields.orography + 1000).max())


WINDSTORM = {"Case/Name": "downslope-windstorm", "Mesh/Cells": "22, 1", "Vertical/Layers": 8, "Time/Step": 90}
WINDSTORM |= {"Time/End": "2 h", "Output/Grid": "110, 1, 50"}


def test_a_wave_breaks_aloft_and_a_windstorm_ends_in_a_jump(bora):
    run = bora(WINDSTORM)
    assert run.summary["retried_steps"] == 0 and lee_wind(run) > 40  # Upstream it is 8 to 13 m/s.
    assert run.last.u.sel(z=slice(12e3, 18e3)).min() < 0  # Upstream it is above 10 m/s.
    assert run.last.w.sel(x=slice(105e3, 170e3), z=slice(0, 5e3)).max() > 4


def test_so_it_does_in_the_observed_sounding(bora):
    sounding = SHARED / "regional/observations/grand_junction_19720111T12.csv"
    if not sounding.is_file():
        pytest.skip("The sounding of Grand Junction is not beside the checkout.")
    assert lee_wind(bora(WINDSTORM | {"Case/Downslope windstorm/Sounding file": sounding})) > 30


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("height,theta,u (kt)\n0,290,5\n30000,900,5\n", "m/s"),
        ("height,temperature,u\n0,290,5\n30000,220,5\n", "theta"),
        ("height,theta,u\n0,290,5\n9000,330,5\n", "Vertical/Lid"),
        ("height,theta,u\n0,290,5\n9000,330,-999\n30000,900,5\n", "line 3"),
    ],
)
def test_a_bad_sounding_is_refused(bora, tmp_path, table, words):
    (tmp_path / "air.csv").write_text(table)
    assert words in bora(WINDSTORM | {"Case/Downslope windstorm/Sounding file": "air.csv"}, status=2).error
