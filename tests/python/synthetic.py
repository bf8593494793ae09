"""Run folders with made-up contents, for the tests of the tools."""

import numpy as np
import xarray as xr

DAY = 86400.0


def sphere_grid(columns=48):
    """Longitudes and latitudes in radians, each as (lat, lon)."""
    centres = (np.arange(columns) + 0.5) * 2 * np.pi / columns
    return np.meshgrid(centres, centres[: columns // 2] - np.pi / 2)


def write_fields(folder, coordinates, times, fields, **attributes):
    folder.mkdir(parents=True, exist_ok=True)
    dimensions = ("time", *coordinates)
    variables = {name: (dimensions[-np.ndim(values) :], values) for name, values in fields.items()}
    time = ("time", np.array(times, dtype=float), {"units": "seconds since 2011-01-15 12:00:00"})
    dataset = xr.Dataset(variables, {"time": time, **coordinates}, attributes)
    dataset.to_netcdf(folder / "fields.nc", format="NETCDF3_64BIT", engine="netcdf4", unlimited_dims=["time"])
    return folder


def write_sphere(folder, times, fields, **attributes):
    lon, lat = sphere_grid(np.shape(next(iter(fields.values())))[-1])
    coordinates = {"lat": np.degrees(lat[:, 0]), "lon": np.degrees(lon[0])}
    return write_fields(folder, coordinates, times, fields, **attributes)


def travelling_wave(times, columns=48):
    lon, lat = sphere_grid(columns)
    wave = np.array([np.cos(lat) ** 3 * np.sin(3 * lon - time / DAY) for time in times])
    orography = 1000 * np.exp(-10 * ((lon - 4) ** 2 + (lat - 0.5) ** 2))
    height = 5000 + 500 * np.cos(lat) ** 2 + 100 * wave
    return {
        "surface_height": height,
        "depth": height - orography,
        "u": 20 * np.cos(lat) + wave,
        "v": 5 * wave,
        "vorticity": 1e-5 * wave,
        "divergence": 0 * wave,
        "degree": np.round(3 + wave),
        "orography": orography,
    }


def write_volume(folder, coordinates, fields, **attributes):
    """Two records, of which the second is twice the first but for the pressures."""
    variables = {}
    for name, values in fields.items():
        dimensions = tuple(coordinates)[-values.ndim :]
        later = values if "pressure" in name else 2 * values
        variables[name] = (
            (dimensions, values) if name == "orography" else (("time", *dimensions), [values, later])
        )
    time = ("time", [0, DAY], {"units": "seconds since 2011-01-15 12:00:00"})
    folder.mkdir(parents=True, exist_ok=True)
    xr.Dataset(variables, {"time": time, **coordinates}, attributes).to_netcdf(folder / "fields.nc")
    return folder


def write_table(path, **columns):
    rows = np.column_stack(np.broadcast_arrays(*columns.values()))
    np.savetxt(path, rows, delimiter=",", header=",".join(columns), comments="")
