"""Reads an initial state from the first record of a run of Bora."""

from pathlib import Path

import netCDF4
import numpy as np
from numpy import ndarray as Array
from numpy import pi
from scipy import ndimage

from bora_tools.errors import InputError
from bora_tools.spectral.cases import Case, Fields

_NAMES = ("u", "v", "surface_height", "depth")


def read_case(path: Path) -> Case:
    remedy = "Name the fields.nc of a shallow-water run of Bora, with an even number of columns."
    try:
        with netCDF4.Dataset(path.absolute()) as file:
            u, v, surface, depth = (np.ma.filled(file[name][0].astype(float), np.nan) for name in _NAMES)
    except (OSError, IndexError) as error:
        raise InputError(f"Cannot start from '{path}' ({error}). {remedy}") from error
    if u.ndim != 2 or u.shape[1] % 2 or not np.isfinite([u, v, surface, depth]).all():
        raise InputError(f"Cannot start from the grid or the values in '{path}'. {remedy}")

    def case(lon: Array, lat: Array) -> Fields:
        winds = (_interpolate(field, -1, lon, lat) for field in (u, v))
        heights = (_interpolate(field, 1, lon, lat) for field in (surface, surface - depth))
        return Fields(*winds, *heights)

    return case


def _interpolate(field: Array, parity: int, lon: Array, lat: Array) -> Array:
    """By periodic splines along whole great circles. Wind components change sign across a pole."""
    rows, columns = field.shape
    far_side = parity * np.roll(field[::-1], columns // 2, axis=1)
    indices = [(lat / pi + 0.5) * rows - 0.5, lon / (2 * pi) * columns - 0.5]
    return ndimage.map_coordinates(np.vstack([field, far_side]), indices, order=5, mode="grid-wrap")
