"""bora-plot and bora-study on made-up three-dimensional runs."""

import numpy as np
import pytest
from PIL import Image

from bora_tools.errors import InputError
from bora_tools.plot import charts, sections, series
from bora_tools.plot.command import main
from bora_tools.plot.scene import Scene
from bora_tools.results import Run
from bora_tools.study.norms import errors_against
from synthetic import sphere_grid, write_volume


@pytest.fixture
def forecast(tmp_path):
    """A low at 93.75°E, 48.75°N, with the strongest wind above it."""
    lon, lat = sphere_grid()
    bump = np.exp(-20 * ((lon - lon[0, 12]) ** 2 + (lat - lat[18, 0]) ** 2))
    levels = np.array([85000.0, 50000, 25000])
    aloft = bump * np.arange(1, 4)[:, None, None]
    fields = dict.fromkeys(("u", "v", "w", "vorticity", "geopotential_height", "smoke"), aloft)
    fields |= {"temperature": 250 + aloft, "orography": 0 * bump, "precipitation": bump}
    fields |= dict.fromkeys(("surface_pressure", "sea_level_pressure"), 101000 - 3000 * bump)
    coordinates = {"plev": levels, "lat": np.degrees(lat[:, 0]), "lon": np.degrees(lon[0])}
    return write_volume(tmp_path / "forecast", coordinates, fields, case="weather")


def box(folder, strength=1.0):
    z, y, x = np.meshgrid(*[np.arange(250.0, 3000, 500)] * 3, indexing="ij")
    wave = np.where(z < x / 3, np.nan, strength * np.sin((x + y + z) / 700))
    fields = dict.fromkeys(("theta_perturbation", "u", "v", "w", "temperature"), wave)
    coordinates = {"z": z[:, 0, 0], "y": y[0, :, 0], "x": x[0, 0]}
    return write_volume(folder, coordinates, fields | {"orography": x[0] / 3})


def test_the_charts_find_the_low_and_the_jet(forecast):
    scene = Scene(Run(forecast), 1)
    assert scene.run.tracers == ["smoke"]
    marks = charts.global_chart(scene, charts.sea_level).axes[0].texts
    assert [mark.xy for mark in marks if mark.get_text() == "L"] == [pytest.approx((93.75, 48.75))]
    titles = [axes.get_title() for axes in sections.flow(scene).axes[:2]]
    assert titles[0].endswith("93.75°E") and titles[1].endswith("48.75°N")


def test_levels_name_their_pictures_and_can_be_animated(forecast):
    main([str(forecast), "--only", "spectrum", "jet", "--levels", "500", "--animate"])
    assert {path.name for path in (forecast / "plots").glob("[!.]*")} == {
        "spectrum-500hPa.png",
        "jet.png",
        "jet.gif",
    }
    assert Image.open(forecast / "plots/jet.gif").n_frames == 2


@pytest.mark.parametrize(
    "options, message", [("--levels 700", "850 hPa, 500 hPa"), ("--through 45 200", "order")]
)
def test_a_missing_level_or_place_is_refused(forecast, options, message):
    with pytest.raises(InputError, match=message):
        main([str(forecast), *options.split()])


def test_a_study_compares_boxes_above_their_ground(tmp_path, forecast):
    reference = Run(box(tmp_path / "fine"))
    errors = errors_against(Run(box(tmp_path / "coarse", 1.01)), reference)
    assert errors["w"] == pytest.approx({"l1": 0.01, "l2": 0.01, "linf": 0.01})
    with pytest.raises(InputError, match="different output grids"):
        errors_against(Run(forecast), reference)


def test_a_station_keeps_its_colour(bora):
    places = {"Stations/A": "10, 20", "Stations/B": "30, 40, 5000", "Stations/C": "50, -60"}
    run = bora({"Case/Name": "expression-3d", "Mesh/Cells": 1, "Time/End": "2 h"} | places)
    lines = [line for axes in series.stations(Run(run.folder)).axes for line in axes.lines]
    assert len({(line.get_label(), line.get_color()) for line in lines}) == 3
    assert len({line.get_color() for line in lines}) == 3
