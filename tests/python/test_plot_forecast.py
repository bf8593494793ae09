"""The forecaster's charts and their page, on made-up forecasts."""

import shutil
import socket
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from PIL import Image

from bora_tools.constants import GRAVITY, HOUR, RADIUS, ROTATION_RATE
from bora_tools.errors import InputError
from bora_tools.plot import cross_section, earth, meteogram, series
from bora_tools.plot.command import main
from bora_tools.plot.forecast_maps import MAPS
from bora_tools.plot.scene import Scene
from bora_tools.plot.stations import read_stations
from bora_tools.plot.transect import chosen_transect, default_transect
from bora_tools.results import Run
from synthetic import write_volume

HOSTILE = '</script><img src=x onerror="window.attacked=1"> $\\frac{ ../é\''
PLACES = {"Oslo": (10.7, 59.9), "OSLO": (-170, -30), HOSTILE: (100, 20)}
TIMES = HOUR * np.array([0, 6, 12])
LEVELS = np.array([85000.0, 40000, 30000, 25000])
THETA_PER_PASCAL = -1e-3
EQUATOR_WIND = 40


@pytest.fixture(autouse=True)
def no_network(monkeypatch, request):
    if "browser" not in request.fixturenames:
        monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("A chart used the network."))


def write_forecast(folder, lon=None, lat=None):
    """The air turns with the globe as a solid. It rains 1 mm an hour, and only the east is warm."""
    window = "" if lon is None else "subsection Output\nset Window = some\nend\n"
    lon, lat = (np.arange(2.5, 360, 5), np.arange(-87.5, 90, 5)) if lon is None else (lon, lat)
    grid = xr.Dataset(coords={"time": TIMES, "plev": LEVELS, "lat": lat, "lon": lon})
    surface = 0 * grid.time + 0 * grid.lat + 0 * grid.lon
    air = (surface + 0 * grid.plev).transpose("time", "plev", ...)
    fields = {
        "orography": 3000 * np.exp(-((grid.lat - 32.5) ** 2 + (grid.lon - 87.5) ** 2) / 100),
        "geopotential_height": air + 7000 * np.log(1e5 / grid.plev),
        "temperature": air + (380 + THETA_PER_PASCAL * grid.plev) * (grid.plev / 1e5) ** (2 / 7),
        "u": air + EQUATOR_WIND * np.cos(np.radians(grid.lat)),
        "v": air,
        "w": air + grid.lat / 1000,
        "relative_humidity": air + 50,
        "temperature_2m": surface + xr.where(grid.lon < 180, 298.15, 258.15),
        "precipitation": surface + grid.time / HOUR,
        "sea_level_pressure": surface + 101000 + 20 * grid.lat,
    }
    constant = {
        "u_10m": 10,
        "v_10m": 0,
        "gust_10m": 18.52,
        "cloud_cover": 0.6,
        "cape": 900,
        "reflectivity": 37,
    }
    grid = grid.assign(fields | {name: surface + value for name, value in constant.items()})
    quoted = {name: name.replace('"', '""') for name in PLACES}
    stations = "".join(f'set "{quoted[name]}" = {x}, {y}\n' for name, (x, y) in PLACES.items())
    grid.attrs = {
        "case": "weather",
        "title": HOSTILE,
        "parameters": f"{window}subsection Stations\n{stations}end",
    }
    grid.time.attrs["units"] = "seconds since 2011-01-15 18:00:00"
    grid.temperature_2m.attrs["units"] = "K"
    folder.mkdir()
    grid.to_netcdf(folder / "fields.nc")

    seconds = np.arange(0, TIMES[-1] + 1, 1200)
    at_ground = {"temperature_2m": 283.15, "sea_level_pressure": 101300, "precipitation": seconds / HOUR}
    write_stations(folder / "stations.csv", seconds, at_ground | constant)
    write_stations(folder / "station_profiles.csv", np.repeat(TIMES, 33), pd.concat([column()] * TIMES.size))
    return folder


def write_stations(path, times, variables):
    columns = {
        f"{station}.{name}": np.broadcast_to(variables[name], times.shape)
        for station in PLACES
        for name in variables
    }
    pd.DataFrame({"time": times} | columns).to_csv(path, index=False)


def column():
    """Moist under a lapse rate of 7 K/km, in a westerly that grows by 3 m/s a km."""
    z = np.arange(33) * 500.0
    temperature = np.maximum(300 - 0.007 * z, 216)
    pressure = 1e5 * np.exp(-np.r_[0, np.cumsum(GRAVITY * 500 / 287 / temperature[1:])])
    air = {"temperature": temperature, "pressure": pressure, "vapour": 0.016 * np.exp(-z / 1500)}
    return pd.DataFrame({"z": z + 200, "u": 0.003 * z, "v": 0.0} | air)


@pytest.fixture
def forecast(tmp_path):
    return write_forecast(tmp_path / "a run #1")


def plot(folder, options):
    return main([str(folder), *options.split()])


def files(folder):
    return {path.name for path in (folder / "plots").glob("[!.]*")}


def test_the_maps_are_in_a_forecasters_units(forecast):
    pytest.importorskip("metpy")
    scene = Scene(Run(forecast), 2)
    greatest = {kind: np.nanmax(chart.read(scene)) for kind, chart in MAPS.items()}
    expected = {"temperature": 25, "wind": 36, "cloud": 60, "rain": 6, "rain-total": 12, "cape": 900}
    assert {kind: greatest[kind] for kind in expected} == pytest.approx(expected)
    assert MAPS["rain"].read(Scene(scene.run, 2, stride=2)) == pytest.approx(12)


def test_a_solid_rotation_has_its_potential_vorticity(forecast):
    pytest.importorskip("metpy")
    run = Run(forecast)
    lat = run.fields["lat"].values
    vorticity = 2 * (ROTATION_RATE + EQUATOR_WIND / RADIUS) * np.sin(np.radians(lat))
    exact = 1e6 * abs(GRAVITY * vorticity * THETA_PER_PASCAL)
    drawn = MAPS["potential-vorticity"].read(Scene(run, 0))[:, 7]
    assert drawn[abs(lat) < 70] == pytest.approx(exact[abs(lat) < 70], rel=0.01)


def test_each_frame_has_its_own_values_in_the_keys_colours(forecast):
    pytest.importorskip("cartopy")
    run = Run(forecast)
    for kind, places in (
        ("temperature", [(0, -15, 25)]),
        ("rain-total", [(2, 12, 12), (0, 0, 0), (1, 6, 6)]),
    ):
        scale = MAPS[kind].scale
        frames = MAPS[kind].film(run, [], 1).frames(run, [TIMES[record] for record, *_ in places])
        for frame, (_, west, east) in zip(frames, places, strict=True):
            for share, value in ((0.13, west), (0.66, east)):  # In the southern oceans.
                colour = frame.convert("RGB").getpixel((int(share * frame.width), int(0.63 * frame.height)))
                expected = scale.colours(scale.norm(value), bytes=True)[:3] if value else (255, 255, 255)
                assert colour == pytest.approx(tuple(map(int, expected)), abs=3)


def test_barbs_turn_with_the_meridians(tmp_path):
    pytest.importorskip("cartopy")
    from bora_tools.plot.chart_map import ChartMap

    run = Run(write_forecast(tmp_path / "window", np.arange(-40.0, 41, 2), np.arange(50.0, 81, 2)))
    view = ChartMap(run, "", [])
    view.barbs(np.zeros(view.x.shape), np.full(view.x.shape, 30))
    barbs = view.axes.collections[-1]
    pole_x, pole_y = view.project(np.array(0.0), np.array(90.0))
    toward_pole = np.angle(pole_x - barbs.x + 1j * (pole_y - barbs.y))
    assert np.ptp(toward_pole) > 0.5
    assert np.asarray(barbs.u + 1j * barbs.v) == pytest.approx(
        30 * np.exp(1j * np.asarray(toward_pole)), abs=2
    )


def test_coasts_are_in_place_and_never_cross_the_map():
    lon, lat = earth.outlines("coasts", (13, 14.5, 45, 46))
    assert np.nanmin(np.hypot(lon - 13.76, lat - 45.65)) < 0.03  # The harbour of Trieste.
    for bounds in ((-180, 180, -90, 90), (0, 360, -90, 90), (170, 190, -20, -10)):
        lon, _ = earth.outlines("coasts", bounds)
        assert np.nanmax(abs(np.diff(lon))) < 2
    assert np.nanmin(lon) < 179 and np.nanmax(lon) > 181


def test_a_section_follows_the_great_circle_across_the_seam(forecast):
    run = Run(forecast)
    line = chosen_transect(run, ["-45", "45", "45", "45"], [])
    assert line.distances[-1] == pytest.approx(np.pi / 3 * RADIUS)
    assert line.y.max() == pytest.approx(np.degrees(np.arctan(np.sqrt(2))), abs=0.01)
    assert cross_section.Cut(line, 0).field("w")[0] == pytest.approx(line.y / 1000)
    assert line.sample(np.cos(np.radians(run.fields["lon"].values)) + np.zeros((36, 1))) == pytest.approx(
        np.cos(np.radians(line.x)), abs=2e-3
    )


def test_the_default_section_joins_two_stations_or_crosses_the_mountain(forecast):
    run = Run(forecast)
    assert {end.station.name for end in default_transect(run, read_stations(run)).ends} == {"Oslo", "OSLO"}
    assert default_transect(run, []).ground.max() == pytest.approx(3000, rel=0.01)


def test_a_box_has_a_section_over_its_slope(tmp_path):
    z, y, x = np.meshgrid(*[np.arange(250.0, 3000, 500)] * 3, indexing="ij")
    fields = {"w": np.where(z < x / 3, np.nan, 1), "orography": x[0] / 3}
    write_volume(tmp_path, {"z": z[:, 0, 0], "y": y[0, :, 0], "x": x[0, 0]}, fields)
    line = chosen_transect(Run(tmp_path), ["300", "300", "2700", "2100"], [])
    assert line.distances[-1] == 3000 and line.ground == pytest.approx(line.x / 3)
    plot(tmp_path, "--only cross-section --between 0 0 3000 3000 --frames 1")
    assert files(tmp_path) == {"cross-section-0_0-to-3000_3000-1day.png", "index.html"}


@pytest.mark.parametrize(
    "options, message",
    [
        ("--between Oslo Bergen", "stations are: Oslo"),
        ("--between 10 100 20 30", "longitude and a latitude"),
        ("--between 10 60 20", "two places"),
        ("--between Oslo 10.7 59.9", "same place"),
        ("--between 10 60 -170 -60", "antipodes"),
        ("--between 10 60 100 60", "60°N 100°E is outside"),
        ("--stations Bergen", "no station 'Bergen'"),
    ],
)
def test_a_bad_place_is_refused_before_anything_is_drawn(tmp_path, options, message):
    folder = write_forecast(tmp_path / "window", np.arange(0.0, 30, 2), np.arange(50.0, 70, 2))
    with pytest.raises(InputError, match=message):
        plot(folder, options)
    assert not (folder / "plots").exists()


def test_the_stations_have_dates_and_customary_units(forecast):
    run = Run(forecast)
    panels = {axes.get_ylabel(): axes for axes in meteogram.meteogram(run, read_stations(run)[0]).axes}
    for unit, value in (("°C", 10), ("hPa", 1013), ("kt", 19.438)):
        assert panels[unit].lines[0].get_ydata() == pytest.approx(value, abs=1e-3)
    assert sum(bar.get_height() for bar in panels["mm"].patches) == pytest.approx(12)
    assert "00:00\nSun 16 Jan" in [label.get_text() for label in panels["J/kg"].get_xticklabels()]
    raw = series.stations(run).axes[0]
    assert raw.get_title() == "temperature_2m (°C)" and raw.lines[0].get_ydata() == pytest.approx(10)


def test_a_sounding_has_its_figures():
    pytest.importorskip("metpy")
    from bora_tools.plot.sounding import Sounding

    sounding = Sounding(column())
    assert sounding.dewpoint[0].m == pytest.approx(21.1, abs=0.2)
    assert sounding.freezing_altitude() == pytest.approx(200 + 26.85 / 0.007)
    assert sounding.shear(6).m == pytest.approx(18)
    # Bunkers' storm moves 7.5 m/s to one side of a straight hodograph, which sweeps out a triangle about it.
    for is_southern, sign in ((False, 1), (True, -1)):
        assert sounding.helicity(3, sounding.storm_motion(is_southern)) == pytest.approx(sign * 7.5 * 9)
    parcel = sounding.lift(0)
    excess = (parcel.temperature.m - parcel.surroundings.m_as("degC")).clip(0)
    area = -287 * np.sum((excess[1:] + excess[:-1]) / 2 * np.diff(np.log(parcel.pressure.m)))
    assert 1000 < area < parcel.cape < 1.3 * area  # The vapour adds buoyancy.


@pytest.mark.parametrize("left_out", ["vapour", "u"])
def test_a_skew_t_needs_neither_moisture_nor_wind(forecast, left_out):
    pytest.importorskip("metpy")
    write_stations(forecast / "station_profiles.csv", np.zeros(33), column().drop(columns=left_out))
    main([str(forecast), "--only", "skew-t", "--stations", "Oslo"])
    assert len(files(forecast) - {"index.html"}) == 1


def test_without_the_libraries_the_rest_is_drawn(forecast, monkeypatch, capsys):
    for module in ("metpy.calc", "cartopy.crs"):
        monkeypatch.setitem(sys.modules, module, None)
    (forecast / "plots").mkdir()
    (forecast / "plots/index.html").write_text("mine")
    assert plot(forecast, "--only cape cloud skew-t cross-section --time 6h") == 0
    notes = capsys.readouterr().err
    assert notes.count("pip install cartopy") == notes.count("pip install metpy") == 1
    assert len(files(forecast)) == 2 and (forecast / "plots/index.html").read_text() == "mine"


def test_frames_are_thinned_evenly_and_can_be_animated(forecast, capsys):
    pytest.importorskip("cartopy")
    plot(forecast, "--only cape --frames 2 --animate")
    assert files(forecast) == {"cape-0s.png", "cape-12h.png", "cape.gif", "index.html"}
    assert Image.open(forecast / "plots/cape.gif").n_frames == 2
    assert "2 of 3 times" in capsys.readouterr().err


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("The page's test needs Debian's chromium-driver.")
    options = webdriver.ChromeOptions()
    # The sandbox does not start for root or in a container. No host's name resolves.
    for flag in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(driver), options=options) as chromium:
        yield chromium


def test_the_page_works_from_the_disk(forecast, browser):
    pytest.importorskip("cartopy")
    pytest.importorskip("metpy")
    from selenium.webdriver import ActionChains, Keys

    main([str(forecast), "--only", "temperature", "rain", "meteogram", "--stations", HOSTILE, "Oslo", "OSLO"])
    main([str(forecast), "--only", *MAPS, "skew-t", "--stations", HOSTILE, "--time", "6h"])
    main([str(forecast), "--only", "jet"])
    names = files(forecast)
    assert names == set((forecast / "plots/.manifest").read_text().splitlines())
    assert len({name.lower() for name in names if name.startswith("meteogram")}) == 3

    def shown():
        """The picture's file, once that has loaded."""
        script = "const img = document.images[0]; return img.decode().then(() => img.getAttribute('src'))"
        return browser.execute_script(script)

    def press(key):
        ActionChains(browser).send_keys(key).perform()
        return shown()

    browser.get((forecast / "plots/index.html").as_uri())
    assert shown() == "temperature-0s.png"
    slider = browser.find_element("id", "time")
    slider.click()
    assert shown() == "temperature-6h.png"
    assert browser.find_element("id", "valid").text == "Valid Sun 16 Jan 2011 00:00 UTC (+6 h)"
    assert press(Keys.RIGHT) == "temperature-12h.png"
    assert [press(Keys.DOWN) for _ in range(3)] == ["wind-6h.png", "cloud-6h.png", "rain-12h.png"]
    browser.refresh()
    assert shown() == "rain-12h.png" and press(Keys.LEFT) == "rain-6h.png"

    buttons = browser.find_elements("css selector", "nav button")
    seen = {"temperature-0s.png", "temperature-12h.png", "rain-12h.png", "index.html"}
    for button in buttons:
        button.click()
        seen.add(shown())
    assert seen == names
    assert f"{HOSTILE}: skew-T" in [button.text for button in buttons]
    assert browser.title.startswith(HOSTILE) and browser.find_element("tag name", "h1").text.startswith(
        HOSTILE
    )
    assert browser.execute_script("return [window.attacked, document.images.length]") == [None, 1]
    assert browser.get_log("browser") == []
