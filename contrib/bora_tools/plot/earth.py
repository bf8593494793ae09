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


@cache
def fine_coastlines(west: float, east: float, south: float, north: float) -> list[np.ndarray]:
    """Those of the 5' relief within a window, which is thinned if the window is large."""
    stride = 1 + int(east - west) // 80
    with xr.open_dataset(resource("data/etopo5.nc"), engine="netcdf4") as file:
        heights = file["orog"].sortby("latitude").sel(latitude=slice(south - 1, north + 1))[::stride].load()
    lon = (heights["longitude"].values - west + 1) % 360 + west - 1
    columns = np.argsort(lon)[: np.count_nonzero(lon < east + 1)][::stride]
    lines = contour_generator(lon[columns], heights["latitude"].values, heights.values[:, columns]).lines(0.5)
    return [np.asarray(line) for line in lines if len(line) > 5]
