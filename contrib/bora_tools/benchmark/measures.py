"""The errors that the benchmark prints beside its times."""

from pathlib import Path

import numpy as np
import xarray as xr

from bora_tools.constants import DAY
from bora_tools.installation import resource
from bora_tools.study.norms import relative_norms

WILLIAMSON5_END = 5 * DAY
WAVE_END = 9 * DAY

WAVE_LOW = 96250.0
"""The wave's least surface pressure on day 9, in Pa, in a spectral model at T106 with 30 layers."""
_WAVE_START = 1e5


def _field(path: Path, name: str, seconds: float) -> xr.DataArray:
    with xr.open_dataset(path, decode_times=False) as fields:
        return fields[name].sel(time=seconds, method="nearest", tolerance=1).load()


def height_error(result: Path, reference: Path, seconds: float) -> float:
    """The relative l2 error of the surface height, on the one-degree grid that both files have."""
    ours, exact = (_field(path, "surface_height", seconds) for path in (result, reference))
    weights = np.cos(np.radians(exact["lat"])).broadcast_like(exact)
    return relative_norms(ours.values - exact.values, exact.values, weights.values)["l2"]


def low_error(result: Path) -> float:
    """The error of the baroclinic wave's least surface pressure, over the amount by which that has fallen."""
    return abs(float(_field(result, "surface_pressure", WAVE_END).min()) - WAVE_LOW) / (
        _WAVE_START - WAVE_LOW
    )


def error_at_end(case: str, result: Path, seconds: float) -> float | None:
    """None unless the run ended at the time for which its case has a reference."""
    if case == "williamson5" and abs(seconds - WILLIAMSON5_END) < 1:
        return height_error(result, resource("data/reference/williamson5.nc"), seconds)
    if case == "baroclinic-wave" and abs(seconds - WAVE_END) < 1:
        return low_error(result)
    return None
