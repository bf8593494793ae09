"""Land and sea, from the shipped orography. A run's own is too smooth to show coasts."""

from functools import cache

import numpy as np
import xarray as xr
from contourpy import contour_generator

from bora_tools.installation import resource


@cache
def relief(west: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Longitudes once around from `west`, latitudes, and heights above the sea."""
    with xr.open_dataset(resource("data/etopo60.cdf"), engine="netcdf4", decode_times=False) as file:
        heights = file["ROSE"].load()
    lat, lon = (heights[name].values for name in heights.dims)
    lon = (lon - west) % 360 + west
    order = np.argsort(lon)
    return np.r_[lon[order], lon.min() + 360], lat, heights.values[:, np.r_[order, order[0]]]


@cache
def coastlines(west: float) -> list[np.ndarray]:
    """Each as rows of longitude and latitude. The smallest loops are specks, not islands."""
    return [np.asarray(line) for line in contour_generator(*relief(west)).lines(0) if len(line) > 7]
