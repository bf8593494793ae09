"""Land, coasts and borders, from the shipped data. A run's own ground is too smooth to show them."""

from collections.abc import Callable
from functools import cache

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from bora_tools.installation import resource

Bounds = tuple[float, float, float, float]
"""West, east, south and north, in degrees."""
Projection = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
COAST_COLOUR = "#3c3428"


@cache
def relief(west: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Longitudes once around from `west`, latitudes, and heights above the sea."""
    with xr.open_dataset(resource("data/etopo60.cdf"), engine="netcdf4", decode_times=False) as file:
        heights = file["ROSE"].load()
    lat, lon = (heights[name].values for name in heights.dims)
    lon = (lon - west) % 360 + west
    order = np.argsort(lon)
    return np.r_[lon[order], lon.min() + 360], lat, heights.values[:, np.r_[order, order[0]]]


def draw_outlines(axes: Axes, project: Projection, bounds: Bounds, colour: str = COAST_COLOUR) -> None:
    """The coasts and lakes, and on a part of the globe the borders."""
    is_part = bounds[1] - bounds[0] < 360
    widths = {"coasts": 0.7, "borders": 0.35} if is_part else {"coasts": 0.55}
    for kind, width in widths.items():
        x, y = project(*outlines(kind, bounds))
        axes.plot(x, y, color=colour, linewidth=width, zorder=3, scalex=False, scaley=False)


@cache
def outlines(kind: str, bounds: Bounds) -> np.ndarray:
    """Longitudes and latitudes of the "coasts" or "borders" in and near the bounds. NaN ends each line."""
    west, east, south, north = bounds
    height = north - south
    size = max(height, (east - west) / 3)
    detail = "fine" if size < 20 else "medium" if size < 100 else "coarse"
    with xr.open_dataset(resource("data/coasts.nc"), engine="netcdf4") as file:
        lon, lat = file[f"{detail}_{kind}"].values
    middle = (west + east) / 2
    lon = (lon - middle + 180) % 360 - 180 + middle
    # A projected map reaches beyond its bounds at the corners.
    is_near = (abs(lon - middle) < 0.75 * (east - west) + 1) & (abs(lat - south - height / 2) < height + 1)
    near = np.flatnonzero(is_near)
    is_cut = (np.diff(near) > 1) | (abs(np.diff(lon[near])) > 180)
    return np.insert([lon[near], lat[near]], np.flatnonzero(is_cut) + 1, np.nan, axis=1)
