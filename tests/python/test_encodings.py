"""One field in many valid NetCDF encodings: Bora must agree with netCDF4-python and cftime on each."""

import datetime

import cftime
import netCDF4
import numpy as np
import pytest

from bora_tools.errors import InputError
from bora_tools.reader import Reader

LAT, LON = np.arange(-90, 91, 30.0), np.arange(0, 360, 45.0)
CLASSIC_TYPES = ["i1", "i2", "i4", "f4", "f8"]
CALENDARS = [
    "standard",
    "gregorian",
    "proleptic_gregorian",
    "julian",
    "noleap",
    "365_day",
    "all_leap",
    "360_day",
]
EPOCHS = [
    "1900-01-01",
    "1-1-1 0:0:0",
    "1582-10-04 12:00",
    "1970-01-01T00:00:00Z",
    "2030-2-28 06:30:00 -06:00",
]
METRES = {"m": 1, "gpm": 1, "km": 1000, "feet": 0.3048, "m**2 s**-2": 1 / 9.80665, "J kg-1": 1 / 9.80665}
HECTOPASCALS = {"hPa": 1, "Pa": 0.01, "millibars": 1, "mb": 1, "kPa": 10, "bar": 1000, "N m-2": 0.01}


@pytest.fixture(scope="module")
def reader():
    with Reader() as instance:
        yield instance


def add(file, name, dimensions, values, kind="f8", fill=None, **attributes):
    if dimensions == (name,):
        file.createDimension(name, len(values))
    variable = file.createVariable(name, kind, dimensions, fill_value=fill)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    if values is not None:
        variable[...] = values
    return variable


def grid(path, form="NETCDF4"):
    file = netCDF4.Dataset(path, "w", format=form)
    add(file, "lat", ("lat",), LAT, units="degrees_north")
    add(file, "lon", ("lon",), LON, units="degrees_east")
    return file


def encode(random, heights, kind):
    """The stored numbers, with some marked as missing, their _FillValue and their other attributes."""
    attributes, fill, stored = {}, None, heights
    if np.dtype(kind).kind != "f" or random.random() < 0.3:
        stored = np.round((heights - heights.min()) / np.ptp(heights) * 100) + 10
        sign = random.choice([1, -1])
        attributes["scale_factor"] = sign * np.ptp(heights) / 100
        attributes["add_offset"] = heights.mean() - 60 * attributes["scale_factor"]
    stored = stored.astype(kind)
    spots = tuple(random.integers(size, size=60) for size in stored.shape)
    low, high = np.sort(stored.ravel())[[30, -30]]
    rule = random.choice(["none", "fill", "missing", "default", "range", "min", "max", "unsigned"])
    if rule == "fill":
        stored[spots] = fill = np.dtype(kind).type(3)
    elif rule == "missing":
        attributes["missing_value"] = np.array([2, 125], kind)
        stored[spots] = random.choice([2, 125], 60)
    elif rule == "default" and kind[1] != "1":
        stored[spots] = netCDF4.default_fillvals[kind]
    elif rule == "range":
        attributes["valid_range"] = np.array([low, high])
    elif rule in ("min", "max"):
        attributes[f"valid_{rule}"] = low if rule == "min" else high
    elif rule == "unsigned" and kind in ("i1", "i2", "i4"):
        attributes["_Unsigned"] = "true"
        stored[spots] = -100
    return stored, fill, attributes


def write_random_encoding(path, random):
    """Returns the metres in a unit of the height, and the index of 500 hPa."""
    form = random.choice(["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4", "NETCDF3_64BIT_DATA"])
    kind = random.choice(
        CLASSIC_TYPES + ["u1", "u2", "u4", "i8", "u8"] * (form in ("NETCDF4", "NETCDF3_64BIT_DATA"))
    )
    calendar, unit = (
        random.choice(CALENDARS),
        random.choice(["days", "hours", "minutes", "seconds", "milliseconds"]),
    )
    units, pressure_units, levels = (
        random.choice(list(METRES)),
        random.choice(list(HECTOPASCALS)),
        random.permutation([850, 500]),
    )
    with grid(path, form) as file:
        first = cftime.datetime(random.integers(1600, 2100), random.integers(1, 13), 28, calendar=calendar)
        dates = [first + datetime.timedelta(hours=21 * i) for i in range(3)]
        time_units = f"{unit} since {random.choice(EPOCHS)}"
        add(
            file,
            "time",
            ("time",),
            cftime.date2num(dates, time_units, calendar),
            units=time_units,
            calendar=calendar,
        )
        add(file, "p", ("p",), levels / HECTOPASCALS[pressure_units], units=pressure_units)
        order = random.permutation(4)
        heights = (5000 + 900 * random.random((3, 2, LAT.size, LON.size))) / METRES[units]
        stored, fill, attributes = encode(random, heights.transpose(order), kind)
        dimensions = tuple(np.array(["time", "p", "lat", "lon"])[order])
        add(file, "zg", dimensions, stored, kind, fill, units=units, **attributes)
    return METRES[units], list(levels).index(500)


@pytest.mark.filterwarnings("ignore:overflow")  # netCDF4-python unpacks the fill values too.
def test_bora_agrees_with_netcdf4_and_cftime(reader, tmp_path):
    for seed in range(200):
        random, path = np.random.default_rng(seed), tmp_path / f"{seed}.nc"
        metres, level = write_random_encoding(path, random)
        index = seed % 3
        with netCDF4.Dataset(path) as file:
            time, variable = file["time"], file["zg"]
            date = cftime.num2date(time[index], time.units, time.calendar) + datetime.timedelta(seconds=0.5)
            order = [variable.dimensions.index(name) for name in ("time", "p", "lat", "lon")]
            expected = metres * variable[:].astype(float).filled(np.nan).transpose(order)[index, level]
        date = date.strftime("%Y-%m-%d %H:%M:%S")
        field = reader.field([path], "height", **({"date": date} if seed % 2 else {"time_index": index}))
        assert (field.date, field.level) == (date, pytest.approx(500)), seed
        np.testing.assert_allclose(field.values, expected, rtol=1e-6, err_msg=f"seed {seed}")


def height_file(path, coordinates, dimensions=(), values=5500, kind="f4", **attributes):
    """`coordinates` maps names to their dimensions, values and attributes."""
    with grid(path) as file:
        for name, (own_dimensions, own_values, own_attributes) in coordinates.items():
            add(file, name, own_dimensions, own_values, **own_attributes)
        attributes = {"units": "m", "coordinates": " ".join(coordinates), **attributes}
        add(file, "zg", (*dimensions, "lat", "lon"), values, kind, **attributes)
    return [path]


SINCE = {"units": "hours since 2020-01-01"}
START = {**SINCE, "standard_name": "forecast_reference_time"}
PERIOD = {"units": "hours", "standard_name": "forecast_period"}


@pytest.mark.parametrize(
    ("coordinates", "dimensions"),
    [
        ({"start": ((), 0, START), "time": ((), 48, SINCE)}, ()),
        ({"start": ((), 24, START), "period": ((), 24, PERIOD)}, ()),
        ({"time": (("time",), [0], SINCE), "step": (("step",), [2], {"units": "days"})}, ("time", "step")),
        ({"time": (("time",), [20200103.0], {"units": "day as %Y%m%d.%f"})}, ("time",)),
        ({"date": (("date",), [20200103], {"units": "1", "kind": "i8"})}, ("date",)),
        ({"t": ((), 1578009600 * 10**9, {"units": "nanoseconds since 1970-01-01", "kind": "i8"})}, ()),
        (
            {
                "t": (
                    (),
                    3,
                    {"units": "d after 29-DEC-2019", "calendar": "THIRTY_DAY_MONTHS", "add_offset": 1},
                )
            },
            (),
        ),
        ({"t": ((), 42, {"units": "days since 2019-12-01", "month_lengths": [30] * 11 + [40]})}, ()),
    ],
)
def test_the_date_is_the_time_of_validity(reader, tmp_path, coordinates, dimensions):
    files = height_file(tmp_path / "z.nc", coordinates, dimensions)
    assert reader.field(files, "height").date == "2020-01-03 00:00:00"


def test_of_two_forecasts_for_one_time_the_shorter_is_taken(reader, tmp_path):
    coordinates = {"time": (("time",), [0, 6], START), "step": (("step",), [0, 6], PERIOD)}
    coordinates["valid_time"] = (("time", "step"), [[0, 6], [6, 12]], SINCE)
    files = height_file(
        tmp_path / "z.nc", coordinates, ("step", "time"), np.reshape([1, 2, 3, 4], (2, 2, 1, 1))
    )
    assert [reader.field(files, "height", time_index=i).values[0, 0] for i in range(3)] == [1, 2, 4]


def test_a_date_matches_within_the_precision_of_the_file(reader, tmp_path):
    time = (("time",), 45290 + np.array([0, 2, 6]) / 24, {"units": "days since 1900-01-01", "kind": "f4"})
    files = height_file(tmp_path / "z.nc", {"time": time}, ("time",))
    assert reader.field(files, "height", date="2024-01-01 02:00").date == "2024-01-01 02:00:00"
    with pytest.raises(InputError, match="no record for '2024-01-01 02:10:00'"):
        reader.field(files, "height", date="2024-01-01 02:10")


def test_the_type_of_a_valid_range_tells_whether_it_is_packed(reader, tmp_path):
    stored = np.arange(LAT.size * LON.size).reshape(LAT.size, -1)
    for name, limits in (("packed", np.int16([10, 20])), ("unpacked", np.float32([5020, 5040]))):
        packing = {"scale_factor": np.float32(2), "add_offset": np.float32(5000), "valid_range": limits}
        values = reader.field(
            height_file(tmp_path / f"{name}.nc", {}, (), stored, "i2", **packing), "height"
        ).values
        assert list(values[np.isfinite(values)]) == list(range(5020, 5041, 2))


@pytest.mark.parametrize(
    ("coordinates", "attributes", "cause"),
    [
        (
            {"lev": (("lev",), [500], {"units": "hPa", "formula_terms": "a: a b: b ps: ps"})},
            {},
            "model levels",
        ),
        ({"level": (("level",), [135, 136, 137], {})}, {}, "model levels"),
        ({"height": ((), 10, {"units": "m", "positive": "up"})}, {}, "at height 10 m"),
        ({"theta": (("theta",), [330], {"units": "K"})}, {}, "at theta 330 K"),
        ({"number": (("number",), [0, 1], {})}, {}, "2 members"),
        ({}, {"cell_methods": "time: standard_deviation"}, "a statistic"),
        ({}, {"units": "m-1"}, "'m-1' are unknown"),
        (
            {"crs": ((), 0, {"grid_mapping_name": "rotated_latitude_longitude"})},
            {"grid_mapping": "crs"},
            "rotated",
        ),
    ],
)
def test_what_is_no_height_of_a_pressure_level_is_refused(reader, tmp_path, coordinates, attributes, cause):
    dimensions = tuple(name for name, (own, _, _) in coordinates.items() if own)
    with pytest.raises(InputError, match=cause):
        reader.field(height_file(tmp_path / "z.nc", coordinates, dimensions, **attributes), "height")


def test_a_variable_is_found_in_a_group(reader, tmp_path):
    with grid(tmp_path / "z.nc") as file:
        add(file, "p", (), 300, units="hPa")
        add(file.createGroup("a"), "zg", ("lat", "lon"), 9000, units="m", coordinates="../p")
        add(file.createGroup("b"), "zg", ("lat", "lon"), 9100, units="m", coordinates="p")
    field = reader.field([tmp_path / "z.nc"], "height", variable="/b/zg")
    assert (field.values.max(), field.level) == (9100, 300)
    with pytest.raises(InputError, match="several groups"):
        reader.field([tmp_path / "z.nc"], "height")


def test_tracers_orography_and_references_follow_the_date_and_level(bora, tmp_path):
    """The run starts at 06:00 and 300 hPa. The other file counts from another epoch."""
    for name, hours, epoch in (("state", [0, 6], "2020-01-01"), ("other", [-6, 0, 6], "2020-01-01 06:00")):
        with grid(tmp_path / f"{name}.nc") as file:
            add(file, "time", ("time",), hours, units=f"hours since {epoch}")
            add(file, "p", ("p",), [500, 300], units="hPa")
            code = np.reshape(10 * np.arange(len(hours))[:, None] + [1, 2], (-1, 2, 1, 1))
            for variable, values, units in (("surface_height", 9000 + code, "m"), ("q", code, "ppm")):
                add(file, variable, ("time", "p", "lat", "lon"), values, units=units)
            for variable in "uv":
                add(file, variable, ("time", "p", "lat", "lon"), 0, units="m/s")
            add(file, "orog", ("time", "lat", "lon"), 4 * code[:, 0])
    analysis = {"File": "state.nc", "Level": 300, "Date": "2020010106", "Orography file": "other.nc"}
    tracers = {"Names": "q, first", "q/File": "other.nc", "q/Units": "ppb", "first/File": "other.nc"}
    tracers |= {"first/Variable": "q", "first/Time index": 0, "first/Level": 500}
    run = bora(
        {f"Case/Analysis/{name}": value for name, value in (analysis | {"Orography units": "m"}).items()}
        | {f"Tracers/{name}": value for name, value in tracers.items()}
        | {"Case/Name": "analysis", "Mesh/Cells": 2, "Time/End": 0, "Output/Reference file": "other.nc"}
    )
    assert "Warning" not in run.output
    assert [float(run.last[name].mean()) for name in ("q", "first", "depth")] == pytest.approx(
        [12000, 1, 9001]
    )
    assert run.summary["errors"]["h"]["l2"] < 1e-12
