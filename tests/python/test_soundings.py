"""The case `sounding`: its files, its triggers and its frame."""

import re

import numpy as np
import pytest
import xarray as xr

from conftest import ROOT

HEIGHTS = np.r_[0:2000:250, 2000:20001:500]
COLUMN = {"Case/Name": "sounding", "Case/Sounding/Trigger": "none", "Mesh/Cells": "1, 1", "Time/End": 30}
COLUMN |= {"Mesh/Sides": "walls", "Mesh/Sides in y": "walls", "Discretization/Pressure degree": 1}
COLUMN |= {"Vertical/Layers": 18, "Vertical/Stretching": 1, "Output/Grid": "1, 1, 18"}
STORM = {"Case/Name": "sounding", "Mesh/Width": 80000, "Mesh/Length": 80000, "Mesh/Cells": "6, 6"}
STORM |= {"Vertical/Layers": 5, "Time/Step": 60, "Time/End": "1 h", "Output/Grid": "40, 40, 9"}


def air(z):
    """Pressure (hPa), temperature (K), mixing ratio, u and v, over ground at 950 hPa."""
    fine = np.arange(0, 20001.0, 5)
    temperature = np.maximum(298 - 0.007 * fine, 214)
    vapour = 0.012 * np.exp(-fine / 2000)
    virtual = temperature * (1 + vapour / 0.622) / (1 + vapour)
    pressure = 950 * np.exp(-9.80616 / 287 * np.r_[0, np.cumsum(10 / (virtual[1:] + virtual[:-1]))])
    return [
        np.interp(z, fine, each) for each in (pressure, temperature, vapour, fine / 500 - 3, 8 - fine / 1e3)
    ]


def input_sounding(heights=HEIGHTS):
    p, t, r, u, v = air(heights)
    theta = t * (1000 / p) ** (2 / 7)
    rows = [[p[0], theta[0], 1000 * r[0]], *np.c_[heights, theta, 1000 * r, u, v][1:]]
    return "".join(" ".join(f"{value:12.4f}" for value in row) + "\n" for row in rows)


def wyoming_cells(speed_unit):
    p, t, r, u, v = air(HEIGHTS)
    x = np.log(p * r / (0.622 + r) / 6.112)
    dew, theta = 243.5 * x / (17.67 - x), t * (1000 / p) ** (2 / 7)
    columns = [p, HEIGHTS + 540, t - 273.15, dew, 0 * p + 50, 1000 * r]
    columns += [np.degrees(np.arctan2(-u, -v)) % 360, np.hypot(u, v) / speed_unit, theta, theta, theta]
    rows = [[f"{value:.1f}" for value in row] for row in np.transpose(columns)]
    for row, blanks in ((12, (6, 7)), (-1, (3, 4, 5, 9)), (15, (2, 3, 4, 5, 8, 9, 10))):
        rows[row] = ["" if c in blanks else cell for c, cell in enumerate(rows[row])]
    return [["1000.0", "90", *9 * [""]], *rows]


def wyoming_text(speed="SKNT"):
    headings = f"PRES HGHT TEMP DWPT RELH MIXR DRCT {speed} THTA THTE THTV".split()
    units = f"hPa m C C % g/kg deg {'knot' if speed == 'SKNT' else 'm/s'} K K K".split()
    rows = [headings, units, ["-" * 8] * 11, *wyoming_cells(0.514444 if speed == "SKNT" else 1)]
    return "".join("".join(f"{cell:>8}" for cell in row) + "\n" for row in rows)


def wyoming_csv():
    headings = "time,pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C,"
    headings += "relative humidity_%,mixing ratio_g/kg,wind direction_degree,wind speed_m/s\n"
    return headings + "".join(f"2020-05-01 00:00:00,{','.join(row[:8])}\n" for row in wyoming_cells(1))


INDICES = (
    "\nStation information and sounding indices\n  Station number: 1\n1000 hPa to 500 hPa thickness: 5700\n"
)
LAYOUTS = {
    "input_sounding": input_sounding(),
    "long": input_sounding(np.arange(0, 20001, 0.5)),
    "commas and blank rows": re.sub(r"(\d) +", r"\1,", input_sounding()).replace("\n", "\r\n\r\n"),
    "decimal commas": re.sub(r"(\d) +", r"\1;", input_sounding()).replace(".", ","),
    "text": "00001 Nowhere Observations at 00Z 01 May 2020\n" + wyoming_text() + INDICES,
    "text with tabs": re.sub(r" +", "\t", wyoming_text()).replace("\n", "\r"),
    "text with single blanks": re.sub(r" +", " ", wyoming_text()),
    "page": f"<HTML><H2>Nowhere</H2>\n<PRE>\n{wyoming_text('SPED')}</PRE><H3>{INDICES}</H3></HTML>",
    "csv": wyoming_csv(),
    "csv from a spreadsheet": "\ufeff" + wyoming_csv().replace(",", ";").replace(".", ","),
}


def start_from(bora, text, settings=None, status=0):
    (bora.directory / "air").write_bytes(text.encode())
    return bora(COLUMN | {"Case/Sounding/File": "air"} | (settings or {}), status=status)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_air_which_is_the_reference(bora, layout):
    start = start_from(bora, LAYOUTS[layout]).fields.isel(time=0).squeeze()
    found = start.pressure / 100, start.temperature, start.vapour, start.u, start.v
    for values, wanted, tolerance in zip(found, air(start.z), (0.3, 0.25, 1e-4, 0.2, 0.2), strict=True):
        assert values.values == pytest.approx(wanted, abs=tolerance)
    assert float(abs(start.theta_perturbation).max()) < 1e-9
    assert float(abs(start.exner_perturbation).max()) < 1e-12


def swapped(text, line):
    lines = text.splitlines(keepends=True)
    lines[line - 2 : line] = lines[line - 1], lines[line - 2]
    return "".join(lines)


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        (input_sounding(HEIGHTS[:30]), ["line 30:", "below the lid", "Continue upward"]),
        (swapped(input_sounding(), 9), ["line 9:", "out of order", "Sort"]),
        (swapped(wyoming_text(), 12), ["line 12:", "out of order"]),
        ("1000 300 9\n500 299 9 0 0\n2000 296 5 0 0\n2e4 480 0 0 0", ["line 3:", "superadiabatic", "Mend"]),
        (input_sounding().replace("950.0", "95000.0"), ["line 1:", "hPa"]),
        (input_sounding() + "20500 500 0 3\n", ["line 46:", "4 numbers"]),
        (wyoming_text() * 2, ["second sounding"]),
        ("<html>Can't get the sounding</html>", ["web page"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_faulty_sounding_is_refused_by_its_row(bora, text, causes):
    error = start_from(bora, text, status=2).error
    assert [cause for cause in causes if cause not in error] == []


def test_a_short_sounding_goes_on_at_its_last_temperature_if_asked(bora):
    start = start_from(bora, input_sounding(HEIGHTS[:32]), {"Case/Sounding/Continue upward": True}).fields
    assert start.temperature[0, -4:].values == pytest.approx(214, abs=0.3)


def test_the_log_judges_weisman_and_klemps_air_as_its_file_does(bora):
    def figures(settings):
        line = next(line for line in bora(COLUMN | settings, "--check").output.splitlines() if "CAPE" in line)
        return [float(number) for number in re.findall(r"\d+\.?\d*", line)]

    _, cape, inhibition, base, *_, shear, _ = built_in = figures({})
    # Published figures for this air lie between 1850 and 2200 J/kg. Espy's rule gives the cloud's base.
    assert 1850 < cape < 2200 and 30 < inhibition < 60 and 900 < base < 1100
    assert shear == pytest.approx(np.hypot(31, 7), abs=0.1)
    of_file = figures({"Case/Sounding/File": ROOT / "data/soundings/input_sounding"})
    assert of_file == pytest.approx(built_in, rel=0.05)


def test_the_triggers_have_their_shapes(bora):
    def theta(trigger, **more):
        settings = {f"Case/Sounding/{name}": value for name, value in (more | {"Trigger": trigger}).items()}
        run = bora(STORM | settings | {"Time/End": 60, "Output/Grid": "40, 40, 18"})
        assert float(run.fields.relative_humidity[0].max()) < 101
        return run.fields.theta_perturbation[0]

    bubbles = theta("bubble", Centres="25000, 41000; 55000, 21000").sel(z=1500)
    assert [bubbles.sel(x=x, y=y) for x, y in ((25e3, 41e3), (55e3, 21e3))] == pytest.approx([3, 3], abs=0.3)
    line = theta("line", Noise=0)
    assert float(line.max()) > 2.5 and float(line.std("y").max()) < 1e-5
    pool = theta("cold-pool").sel(z=500).mean("y")
    assert [pool.sel(x=21e3), pool.sel(x=61e3)] == pytest.approx([-5, 0], abs=0.1)
    first, again, other = (theta("noise", Seed=seed).sel(z=500) for seed in (1, 1, 2))
    assert first.equals(again) and 0.1 < float((first - other).std()) < 0.6


def test_sheared_air_stays_as_it_is_in_a_rotating_box_that_moves(bora):
    still = {"Case/Sounding/Trigger": "none", "Atmosphere/Coriolis parameter": 1e-4, "Time/End": "20 min"}
    run = bora(STORM | still | {"Physics/Schemes": "kessler"})
    assert max(float(abs(run.last[name] - run.fields[name][0]).max()) for name in "uvw") < 2e-3


def ground(run):
    return xr.load_dataset(run.folder / "ground.nc", decode_times=False)


def test_a_moving_box_leaves_its_rain_where_a_fixed_one_does(bora):
    periodic = STORM | {"Mesh/Sides": "periodic", "Mesh/Sides in y": "periodic", "Mesh/Cells": "8, 8"}
    fixed = bora(periodic | {"Frame/Motion": "fixed"}).last
    moving = bora(periodic | {"Frame/Motion": "steady", "Frame/u": 12, "Frame/v": 4})
    swath = ground(moving).isel(time=-1)
    assert float(swath.precipitation.mean()) == pytest.approx(
        float(moving.last.precipitation.mean()), rel=1e-5
    )
    assert float(swath.precipitation.mean()) == pytest.approx(float(fixed.precipitation.mean()), rel=0.1)
    for name in ("precipitation", "updraught_helicity_swath"):
        assert float(xr.corr(swath[name], fixed[name])) > 0.9
    assert (fixed.updraught_helicity_swath >= fixed.updraught_helicity).all()
    assert (
        fixed.reflectivity.max() > 45 and (fixed.reflectivity >= fixed.reflectivity_3d.max("z") - 1e-4).all()
    )


def test_a_box_follows_its_storm_alike_on_any_ranks_and_after_a_restart(bora):
    settings = STORM | {"Output/Interval": "15 min"}
    whole = bora(settings)
    strongest = whole.last.w.max("z")
    assert float(strongest.max()) > 15
    assert strongest.sel(x=slice(25e3, 55e3), y=slice(25e3, 55e3)).max() == strongest.max()
    assert whole.statistics.frame_x.iloc[-1] > 30e3 and abs(whole.summary["drift"]["water"]) < 1e-12
    assert float(ground(whole).precipitation.diff("time").min()) >= 0

    bora(settings | {"Time/End": "30 min"}, folder="parts")
    parts = bora(settings, "--resume", folder="parts", ranks=2)
    assert parts.fields.equals(whole.fields) and ground(parts).equals(ground(whole))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Case/Name": "held-suarez", "Frame/Motion": "follow"}, "Only a box"),
        (COLUMN | {"Frame/Motion": "steady", "Frame/v": 3}, "Mesh/Sides in y"),
        ({"Case/Name": "circular-mountain", "Frame/Motion": "follow"}, "mountains"),
        (STORM | {"Case/Sounding/Centres": "1e6, 0"}, "Centres"),
    ],
)
def test_a_frame_or_a_trigger_that_does_not_fit_is_refused(bora, settings, cause):
    assert cause in bora(settings, status=2).error
