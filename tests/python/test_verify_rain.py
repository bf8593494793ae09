"""bora-verify against observed rain."""

import numpy as np
import pytest
import xarray as xr

from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.results import Run
from bora_tools.verify.choices import Choices
from bora_tools.verify.comparisons import compare
from bora_tools.verify.grids import amounts_on, at_points, spacings
from bora_tools.verify.rain_scores import rain_sums
from bora_tools.verify.run_forecast import RunForecast

LAT, LON = np.arange(-87.5, 90, 5), np.arange(2.5, 360, 5)
HOURS = np.arange(0, 13, 3.0)
SHOWERS = (
    np.random.default_rng(1).exponential(2, (HOURS.size, LAT.size, LON.size)) * (HOURS > 0)[:, None, None]
)
TOTALS = SHOWERS.cumsum(axis=0)


def rain(values, units="mm", begins=None, hours=HOURS):
    coordinates = {
        "time": ("time", 3600 * hours, {"units": "seconds since 2020-01-01"}),
        "lat": ("lat", LAT, {"units": "degrees_north"}),
        "lon": ("lon", LON, {"units": "degrees_east"}),
    }
    data = xr.Dataset({"precipitation": (list(coordinates), values, {"units": units})}, coordinates)
    if begins is not None:
        data["bounds"] = (("time", "end"), 3600 * np.c_[begins, hours])
        data.time.attrs["bounds"] = "bounds"
        data.precipitation.attrs["cell_methods"] = "time: mean" if "/" in units else "time: sum"
    return data


@pytest.fixture(scope="module")
def verify(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    rain(TOTALS).assign_coords(plev=[50000.0]).to_netcdf(folder / "fields.nc")
    forecast = RunForecast(Run(folder))

    def tables(observed, **choices):
        file = tmp_path_factory.mktemp("observed") / "rain.nc"
        observed.to_netcdf(file)
        return compare(forecast, reader, [file], Choices(thresholds=[5], widths=[2000], **choices))[0].tables

    with Reader() as reader:
        yield tables


BUCKETS = TOTALS - TOTALS[[0, 0, 0, 2, 2]]


@pytest.mark.parametrize(
    "observed",
    [
        rain(TOTALS + 30),
        rain(SHOWERS / 1000, "m"),
        rain(SHOWERS, "kg m-2", HOURS - 3),
        rain(SHOWERS / 3, "mm/h", HOURS - 3),
        rain(BUCKETS, "mm", [0, 0, 0, 6, 6]),
    ],
    ids=["totals", "intervals", "bounds", "rates", "buckets"],
)
def test_a_perfect_forecast_scores_one_however_the_rain_is_stored(verify, observed):
    tables = verify(observed, period=6 * 3600)
    amounts = tables["verification_rain"].query("weights == 'equal'")
    assert list(amounts.lead_hours) == [6, 12, "all"]
    assert amounts.observed_mean.iloc[-1] == pytest.approx(TOTALS[-1].mean() / 2)
    assert np.allclose(amounts.rms, 0, atol=1e-5) and np.allclose(amounts.correlation, 1)
    assert np.allclose(tables["verification_threat"].iloc[:, -3:], 1)
    assert np.allclose(tables["verification_fss"].fss, 1)


@pytest.mark.parametrize(
    ("observed", "message"),
    [
        (rain(BUCKETS), "could be running totals or amounts"),
        (rain(TOTALS, "mm", HOURS - 3), "grow like running totals"),
        (rain(SHOWERS, "mm/h"), "needs the bounds"),
        (rain(TOTALS, "m"), "impossible"),
        (rain(TOTALS, hours=HOURS + 24), "no rain between two times"),
    ],
)
def test_rain_that_could_be_misread_is_refused(verify, observed, message):
    with pytest.raises(InputError, match=message):
        verify(observed)


def test_a_missing_interval_is_not_taken_for_dry(verify):
    scores = verify(rain(SHOWERS).isel(time=[1, 2, 4]), observed_rain="intervals")["verification_rain"]
    assert (scores.from_hours[0], scores.lead_hours[0]) == (0, 6)


def band(column):
    """Along a meridian, on a ring about the equator."""
    values = np.zeros((3, 360))
    values[:, column] = 2
    return Field(values, np.array([-0.01, 0, 0.01]), np.arange(360.0))


@pytest.mark.parametrize("column", [100, 358])
def test_the_skill_of_a_displaced_band_follows_roberts_and_lean(column):
    """Neighbourhoods of n points overlap in n - d of them, if the band is d points off."""
    sizes, observed = np.array([1, 3, 5, 9, 21]), band(column)
    widths = sizes * spacings(observed)[1, 1, 1]
    sums = rain_sums(band((column + 3) % 360).values, observed, [1], widths)["area"]
    scores = [sums.fractions_skill_score(0, i) for i in range(sizes.size)]
    assert scores == pytest.approx(np.maximum(1 - 3 / sizes, 0), abs=1e-3)


def test_unobserved_points_are_neither_wet_nor_dry():
    observed, predicted = band(slice(0, 20)), band(slice(10, 40)).values
    observed.values[:, 30:] = np.nan
    sums = rain_sums(predicted, observed, [1], [1e5])["equal"]
    assert list(sums.threat_scores(0).values()) == pytest.approx([2 / 3, 1, 1 / 3, -1 / 5])
    assert sums.fractions_skill_score(0, 0) == pytest.approx(1)


def test_a_finer_forecast_is_averaged_over_the_observed_boxes():
    fine = np.arange(0.5, 12)
    showers = np.zeros((12, 12))
    showers[::3, ::3] = 9
    coarse = Field(np.zeros((4, 4)), fine[1::3], fine[1::3])
    assert np.allclose(amounts_on(Field(showers, fine, fine), coarse), 1)


def test_places_are_found_on_a_skewed_map_across_the_date_line():
    rows, columns = np.mgrid[:20, :30]
    lat, lon = 50 + 0.1 * rows + 0.03 * columns, 179 + 0.15 * columns - 0.05 * rows
    field = Field(3 * lat + lon, lat, (lon + 180) % 360 - 180)
    found = at_points(field, np.array([-179.47, 170, 0.5]), np.array([51.23, 51, -51.2]))
    assert found == pytest.approx([3 * 51.23 + 180.53, np.nan, np.nan], abs=1e-3, nan_ok=True)
