"""bora-verify against stations and radiosondes, on a made-up run that lies across the date line."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.errors import InputError
from bora_tools.reader import Reader
from bora_tools.results import Run
from bora_tools.verify.box import Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.comparisons import compare
from bora_tools.verify.run_forecast import RunForecast

# The model has 290 K + 0.5 K an hour at its ground of 500 m, and a west wind of 5 m/s. So it is 1 K too
# warm at these stations.
STATIONS = """\
station,latitude,longitude,elevation_m,time,temperature_K,pressure_hPa,wind_from_deg,wind_speed_m_s
=A1,12.5,178.25,500,2020-01-01T00:00Z,289,950,270,5
=A1,12.5,178.25,500,2020-01-01T06:00Z,292,950,90,5
=A1,12.5,178.25,500,2020-01-01T12:00Z,295,,,3
007,15.5,-177.5,1500,2020-01-01T00:00Z,282.5,843.3,270,5
007,15.5,-177.5,1500,2020-01-01T06:00Z,285.5,844.4,270,5
007,15.5,-177.5,1500,2020-01-01T12:00Z,,845.4,,0
in the zone,12.5,170.5,500,2020-01-01T06:00Z,250,950,270,5
outside,-12.5,10,500,2020-01-01T06:00Z,250,950,270,5
"""


@pytest.fixture(scope="module")
def verify(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    fields = xr.Dataset(
        coords={
            "time": ("time", [0.0, 21600, 43200], {"units": "seconds since 2020-01-01"}),
            "plev": [85000.0, 50000, 25000],
            "lat": np.arange(10.0, 21),
            "lon": np.arange(170.0, 191),
        },
        attrs={"parameters": "subsection Mesh\nset Type = region\nend"},
    )
    maps = xr.zeros_like(fields.time * fields.lat * fields.lon)
    fields["orography"] = 500 + maps[0].drop_vars("time")
    fields["relaxation_zone"] = maps + (fields.lon < 172)
    fields["temperature_2m"] = maps + 290 + fields.time / 7200
    fields["surface_pressure"], fields["u_10m"], fields["v_10m"] = maps + 95000, maps + 5, maps
    fields["temperature"] = maps + 290 + 40 * np.log(fields.plev / 1e5) + fields.lat / 10
    fields.to_netcdf(folder / "fields.nc")
    forecast = RunForecast(Run(folder))

    def outcome(content, **choices):
        file = folder / "reports.dat"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return compare(forecast, reader, [file], Choices(**choices))[0]

    with Reader() as reader:
        yield outcome


def overall(outcome):
    return outcome.tables["verification_stations"].query("lead_hours == 'all'").set_index("quantity")


def test_stations_are_scored_at_their_heights_beside_persistence(verify, tmp_path):
    outcome = verify(STATIONS)
    scores = overall(outcome)
    figures = scores.loc["temperature_2m", ["count", "rms", "bias", "persistence_rms", "persistence_bias"]]
    assert list(figures) == pytest.approx([3, 1, 1, np.sqrt(18), -4])
    assert scores.rms["surface_pressure"] < 0.1
    assert list(scores.loc["wind_speed_10m", ["count", "bias"]]) == pytest.approx([4, 7 / 4])
    assert list(scores.loc["wind_10m", ["count", "rms"]]) == pytest.approx([3, np.sqrt(125 / 3)])
    outcome.write(tmp_path)
    assert set(pd.read_csv(tmp_path / "verification_by_station.csv").station) == {"007", "'=A1"}


@pytest.mark.parametrize(
    ("west", "east", "count"), [(175, -175, 3), (-180, -170, 1), (175, 179, 2), (181, 179, 3)]
)
def test_a_box_takes_any_longitudes(verify, west, east, count):
    assert overall(verify(STATIONS, box=Box(west, east, 0, 20)))["count"]["temperature_2m"] == count


def in_other_units():
    table = pd.read_csv(io.StringIO(STATIONS), dtype={"station": str})
    times = pd.to_datetime(table.time)
    columns = {
        "Wind Speed [kt]": table.wind_speed_m_s * 3600 / 1852,
        "WIND DIR": table.wind_from_deg,
        "Date": times.dt.strftime("%Y-%m-%d"),
        "Time (UTC)": times.dt.strftime("%H:%M"),
        "Temp (°C)": table.temperature_K - 273.15,
        "Temp flag": "A",
        "StationPressurePa": table.pressure_hPa * 100,
        "Elevation in ft": table.elevation_m / 0.3048,
        "LON": table.longitude % 360,
        "LAT": table.latitude,
        "ID": table.station,
    }
    return pd.DataFrame(columns).to_csv(sep=";", decimal=",", na_rep="M", float_format="%.6f")


@pytest.mark.parametrize(
    "content",
    [
        STATIONS.replace("\n", "\r\n").encode("utf-8-sig"),
        STATIONS.replace(",", "\t").encode("utf-16"),
        in_other_units().encode("cp1252"),
        STATIONS.replace(",,,", ",-9999,999,").replace("Z,,", "Z,-999.9,"),
        STATIONS.replace("T06:00Z", " 07:53+02:00") + "007,15.5,-177.5,1500,2020-01-01 06:10,300,850,10,9\n",
        STATIONS.replace(",292,", ",299,") + STATIONS.partition("\n")[2],
        "WMO,Lat,Lon,Elev,Time,T,P,WD,WS\n,degrees_north,degrees_east,m,UTC,K,mb,degrees,m s-1\n"
        + STATIONS.partition("\n")[2],
    ],
    ids=["windows", "utf-16", "other units", "marks of gaps", "off the hour", "corrected", "row of units"],
)
def test_variants_of_a_table_give_the_same_scores(verify, content):
    pd.testing.assert_frame_equal(overall(verify(content)), overall(verify(STATIONS)), atol=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("temperature_K", "temperature", "'temperature' names no unit"),
        ("speed_m_s", "speed (Bft)", "'Bft', which is no known unit"),
        ("temperature_K", "temperature_C", "line 2: 289 in the column 'temperature_C' is impossible"),
        ("latitude,longitude", "longitude,latitude", "178.25 in the column 'latitude'"),
        ("time", "time (CET)", "may not be in UTC"),
        ("2020-01-01T06:00Z", "01/02/2020 06:00", "line 3: .* could mean several"),
        ("2020-", "2021-", "reports are from 2021-01-01"),
        (",84", ",101", "sea level pressure"),
        ("pressure_hPa", "temp_F", "both hold the temperature"),
        (",292,", ",292*,", "line 3: .* not a finite number"),
    ],
)
def test_what_could_be_misread_is_refused(verify, old, new, message):
    with pytest.raises(InputError, match=message):
        verify(STATIONS.replace(old, new))


def test_radiosondes_are_brought_to_the_levels_but_not_across_gaps(verify, tmp_path):
    lines = ["time,lon,lat,pressure (hPa),temperature (K)"]
    for latitude in (12, 18):
        for i, pressure in enumerate((950, 900, 800, 500, 400, 150)):  # The balloon drifts.
            temperature = 288 + 40 * np.log(pressure / 1000) + latitude / 10
            lines.append(f"2020-01-01 11:{10 + 9 * i},180,{latitude + i / 10},{pressure},{temperature}")
    outcome = verify("\n".join(lines))
    scores = outcome.tables["verification_radiosondes"].query("lead_hours == 12")
    assert (list(scores.level), list(scores["count"])) == ([850, 500], [2, 2])
    assert list(scores.bias) == pytest.approx([2, 2], abs=1e-3)
    assert outcome.write(tmp_path)[-1].name == "verification_radiosondes.png"
