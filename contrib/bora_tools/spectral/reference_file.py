"""Writes a reference solution: point values at the centres of one-degree boxes."""

from pathlib import Path

import netCDF4
import numpy as np

from bora_tools.files import replacing

LATITUDES, LONGITUDES = np.arange(-89.5, 90), np.arange(0.5, 360)

# Long name, units and decimals kept. Rounding lets the file compress: to 1/128 m and 1/1024 m/s.
_VARIABLES = {
    "surface_height": ("free surface height", "m", 2),
    "u": ("eastward velocity", "m s-1", 3),
    "v": ("northward velocity", "m s-1", 3),
}


def write_reference(path: Path, title: str, method: str, frames: dict[float, dict[str, np.ndarray]]) -> None:
    """`frames` holds the fields by their time in seconds."""
    with replacing(path) as draft, netCDF4.Dataset(draft.absolute(), "w") as file:
        file.setncatts({"Conventions": "CF-1.8", "title": title, "source": f"bora_tools.spectral, {method}"})
        for name, standard_name, units, values in (
            ("time", "time", "seconds since 2000-01-01", np.array(list(frames))),
            ("lat", "latitude", "degrees_north", LATITUDES),
            ("lon", "longitude", "degrees_east", LONGITUDES),
        ):
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,))[:] = values
            file[name].setncatts({"standard_name": standard_name, "units": units})
        for name, (long_name, units, decimals) in _VARIABLES.items():
            variable = file.createVariable(
                name, "f4", ("time", "lat", "lon"), zlib=True, complevel=9, least_significant_digit=decimals
            )
            variable[:] = [frame[name] for frame in frames.values()]
            variable.setncatts({"long_name": long_name, "units": units})
