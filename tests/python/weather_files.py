"""The shipped state, written as the weather centres and their tools write it."""

import os

import eccodes
import numpy as np
import xarray as xr

from conftest import ROOT

os.environ.pop("PROJ_LIB", None)  # Debian's eccodes sets it to a folder that does not exist.

GRAVITY = 9.80665
UNITS = {"gh": "m", "t": "K", "u": "m s-1", "v": "m s-1", "q": "1", "r": "%", "sp": "Pa", "orog": "m"}
LEVELS = [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 50]
START = {
    "Case/Name": "weather",
    "Physics/Schemes": "condensation",
    "Mesh/Cells": 2,
    "Time/End": 0,
    "Output/Single precision": False,
    "Output/Pressure levels": "850, 500, 300, 100",
}


def labelled(field, units, **attributes):
    return xr.DataArray(field.values, field.coords, field.dims, attrs={"units": units, **attributes})


def saturation(temperature, over_ice=False):
    """In Pa."""
    if over_ice:
        return 611.21 * np.exp(22.587 * (temperature - 273.16) / (temperature + 0.7))
    return 611.2 * np.exp(17.67 * (temperature - 273.15) / (temperature - 29.65))


def shipped_state():
    """On 5°, and with specific humidity."""
    data = xr.load_dataset(ROOT / "data/gfs_20110115T12.nc")
    data = data.sel(level=LEVELS).isel(latitude=slice(None, None, 2), longitude=slice(None, None, 2))
    data["q"] = (
        (0.622e-4 * data.r * saturation(data.t, True) / data.level)
        .clip(max=0.015)
        .where(data.level > 75, 3e-6)
    )
    state = xr.Dataset(
        {name: labelled(data[name].astype(float), UNITS[name]) for name in UNITS if name != "r"}
    )
    state.time.attrs, state.time.encoding = {}, {"units": "hours since 2011-01-15 12:00"}
    return state


def message(values, name, level=None, **keys):
    """A GRIB message of values on the state's grid."""
    handle = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
    grid = {"Ni": 72, "Nj": 37, "iDirectionIncrementInDegrees": 5.0, "jDirectionIncrementInDegrees": 5.0}
    grid |= {"latitudeOfFirstGridPointInDegrees": 90.0, "latitudeOfLastGridPointInDegrees": -90.0}
    grid |= {"longitudeOfFirstGridPointInDegrees": 0.0, "longitudeOfLastGridPointInDegrees": 355.0}
    place = {"typeOfLevel": "surface"} if level is None else {}
    usual = {"dataDate": 20110115, "dataTime": 1200, "shortName": name} | place
    for key, value in (grid | usual | keys | {"bitsPerValue": 20}).items():
        (eccodes.codes_set_array if np.ndim(value) else eccodes.codes_set)(handle, key, value)
    if level is not None:
        eccodes.codes_set(handle, "level", int(level))
    eccodes.codes_set_values(handle, np.squeeze(np.asarray(values))[::-1].ravel())
    result = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return result


def messages(state, **keys):
    return [
        message(field if level is None else field.sel(level=level), name, level, **keys)
        for name, field in state.items()
        for level in (field.level.values if "level" in field.dims else [None])
    ]


def on_model_levels(state, n=50):
    """The faces' coefficients a (Pa) and b from the top down, and the air between the faces."""
    eta = np.sin(np.linspace(0.2, np.pi / 2, n + 1)) ** 2
    b = np.clip((eta - 0.1) / 0.9, 0, 1) ** 1.5
    a = 1e5 * (eta - b)
    middle = [xr.DataArray((x[1:] + x[:-1]) / 2, dims="lev") for x in (a, b)]
    pressure = ((middle[0] + middle[1] * state.sp[0].drop_vars("time")) / 100).clip(50, 1000)
    air = state[["t", "u", "v", "q"]].assign_coords(level=np.log(state.level.astype(float)))
    air = air.interp(level=np.log(pressure), latitude=pressure.latitude, longitude=pressure.longitude)
    air = air.drop_vars("level").transpose("time", "lev", "latitude", "longitude")
    return a, b, air.assign_coords(latitude=state.latitude, longitude=state.longitude)


class Starter:
    """Starts the case weather from data sets, lists of GRIB messages and names of files."""

    def __init__(self, bora):
        self.bora = bora
        self.count = 0

    def save(self, content):
        if isinstance(content, str):
            return content
        self.count += 1
        path = self.bora.directory / f"input-{self.count}"
        if isinstance(content, list):
            path.write_bytes(b"".join(content))
        else:
            content.to_netcdf(path)
        return path.name

    def __call__(self, *files, status=0, popen=(), **settings):
        own = {f"Case/Weather/{key}": value for key, value in settings.items()}
        own["Case/Weather/File"] = ", ".join(self.save(file) for file in files)
        return self.bora(START | own, status=status, **dict(popen))


def assert_same(run, right, share=1e-4):
    """Each field's RMS error is within a share of its own variation."""
    for name in ("geopotential_height", "temperature", "u", "v", "vapour", "orography"):
        field = right.last[name]
        variation = (field - field.mean(["lat", "lon"])).std()
        assert np.sqrt(((run.last[name] - field) ** 2).mean()) <= share * variation, name
