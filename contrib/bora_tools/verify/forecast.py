"""The fields of a run, at the places and times of an analysis."""

from datetime import datetime

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from bora_tools.errors import InputError
from bora_tools.reader import Field
from bora_tools.results import Run

_NAMES = {"height": "geopotential_height", "temperature": "temperature", "u": "u", "v": "v"}


class Forecast:
    """A run in three dimensions, or in shallow water, whose surface stands for one pressure level."""

    def __init__(self, run: Run) -> None:
        self._run, fields = run, run.fields
        self.times = run.times
        self.is_window = run.is_window
        self.start = datetime.fromisoformat(fields["time"].attrs["units"].removeprefix("seconds since "))
        if "plev" in fields.coords:
            self.levels = [float(pressure) / 100 for pressure in fields["plev"].values]
            self._names = {quantity: name for quantity, name in _NAMES.items() if name in fields}
        elif run.case == "analysis":
            self.levels = [float(run.parameters["Case/Analysis/Level"])]
            self._names = {"height": "surface_height", "u": "u", "v": "v"}
        else:
            raise InputError(
                f"'{run.folder}' has no fields on pressure levels. Name a run of the case weather with "
                "Output/Pressure levels, or one of the case analysis."
            )
        self.quantities = list(self._names)

    def weights(self, lead: float, bounds: tuple[float, float]) -> dict[int, float]:
        """The records' shares in the mean over `bounds`, in s from `lead`; none if they cannot give it."""
        first, last = lead + bounds[0], lead + bounds[1]
        if not self.times[0] <= first < last <= self.times[-1]:
            return {}
        around = slice(np.searchsorted(self.times, first, "right") - 1, np.searchsorted(self.times, last) + 1)
        if np.diff(self.times[around]).max() > 1.001 * (last - first) / 3:
            return {}
        moments = first + (last - first) * (np.arange(360) + 0.5) / 360
        records = np.arange(self.times.size)
        return {int(r): float(np.interp(moments, self.times, records == r).mean()) for r in records[around]}

    def on_grid_of(self, target: Field, quantity: str, level: float, weights: dict[int, float]) -> np.ndarray:
        """The weighted sum of some records, without the relaxation zone."""
        data = self._run.fields[self._names[quantity]]
        if "plev" in data.dims:
            data = data.isel(plev=self.levels.index(level))
        values = sum(weight * np.asarray(data[record], float) for record, weight in weights.items())
        if self._run.has("relaxation_zone"):
            values = np.where(self._run.field("relaxation_zone", 0) == 0, values, np.nan)
        source = Field(np.asarray(values), data["lat"].values, data["lon"].values)
        if self.is_window or target.is_on_map:
            return _at_points(source, *target.places)
        return interpolated(source, target, is_wind=quantity in ("u", "v"))


def _at_points(source: Field, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Bilinearly, and NaN outside the grid."""
    longitudes, values = source.longitudes, source.values
    if np.ptp(longitudes) * (1 + 1.5 / longitudes.size) > 360:
        longitudes, values = np.r_[longitudes, longitudes[0] + 360], np.c_[values, values[:, 0]]
    function = RegularGridInterpolator((source.latitudes, longitudes), values, bounds_error=False)
    return np.asarray(function((lat, (lon - longitudes[0]) % 360 + longitudes[0])))


def interpolated(source: Field, target: Field, is_wind: bool) -> np.ndarray:
    """By cubics through four points each way, along great circles across the poles."""
    inner = np.abs(source.latitudes) < 89.999
    latitudes = source.latitudes[inner]

    def rows(shift: float) -> np.ndarray:
        ring = np.concatenate([source.longitudes - 360, source.longitudes, source.longitudes + 360])
        return _cubic(ring, np.tile(source.values, 3).T, (target.longitudes + shift) % 360).T

    beyond = (-1 if is_wind else 1) * rows(180)[inner][::-1]
    knots = np.concatenate([-180 - latitudes[::-1], source.latitudes, 180 - latitudes[::-1]])
    return _cubic(knots, np.concatenate([beyond, rows(0), beyond]), target.latitudes)


def _cubic(knots: np.ndarray, values: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Along the first axis of `values`."""
    near = np.searchsorted(knots, points)[:, None] + np.arange(-2, 2)
    result = np.zeros((points.size, values.shape[1]))
    for i in range(4):
        others = knots[np.delete(near, i, axis=1)]
        weight = np.prod((points[:, None] - others) / (knots[near[:, [i]]] - others), axis=1)[:, None]
        # A point on a knot takes nothing from a gap beside it.
        result += np.where(np.abs(weight) < 1e-9, 0, weight * values[near[:, i]])
    return result
