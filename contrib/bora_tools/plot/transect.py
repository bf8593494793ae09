"""The line of a cross-section: a great circle on the sphere, and a straight line in a box."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_erosion, map_coordinates

from bora_tools.constants import RADIUS
from bora_tools.errors import InputError
from bora_tools.plot.stations import Station, position_text
from bora_tools.results import Run

_POINT_COUNT = 400
_GLOBAL_REACH = 25
"""In degrees of latitude, to each side of the highest ground."""


@dataclass(frozen=True)
class End:
    x: float
    y: float
    """Longitude and latitude in degrees, or x and y in m."""
    station: Station | None = None

    def label(self, run: Run) -> str:
        return self.station.name if self.station else position_text(run, self.x, self.y)

    @property
    def stem(self) -> str:
        return self.station.stem if self.station else f"{self.x:.7g}_{self.y:.7g}"


class Transect:
    def __init__(self, run: Run, start: End, end: End) -> None:
        self.run, self.ends = run, (start, end)
        shares = np.linspace(0, 1, _POINT_COUNT)
        if run.on_sphere:
            self.x, self.y, angle = _great_circle(start, end, shares)
            length = angle * run.fields.attrs.get("planet_radius", RADIUS)
        else:
            self.x, self.y = start.x + shares * (end.x - start.x), start.y + shares * (end.y - start.y)
            length = np.hypot(end.x - start.x, end.y - start.y)
        if not length > 0:
            raise InputError("The ends of the section are the same place. Give --between two different ones.")
        self.distances = shares * length
        self._indices = [
            self._index(name, places) for name, places in zip(run.plane, (self.y, self.x), strict=True)
        ]
        self.ground = self.sample(run.variable("orography").values)
        for each, ground in zip(self.ends, self.ground[[0, -1]], strict=True):
            if np.isnan(ground):
                raise InputError(
                    f"The section's end at {position_text(run, each.x, each.y)} is outside the output. "
                    f"Give --between places inside it, each as {_place_form(run)}."
                )

    @property
    def label(self) -> str:
        return " to ".join(end.label(self.run) for end in self.ends)

    @property
    def stem(self) -> str:
        return "-to-".join(end.stem for end in self.ends)

    def place_at(self, distance: float) -> tuple[float, float]:
        x = np.unwrap(self.x, period=360) if self.run.on_sphere else self.x
        return float(np.interp(distance, self.distances, x)), float(
            np.interp(distance, self.distances, self.y)
        )

    def sample(self, values: np.ndarray) -> np.ndarray:
        """Interpolates linearly in the last two axes. Outside the output it gives NaN."""
        if values.ndim > 2:
            return np.array([self.sample(level) for level in values])
        closed = np.column_stack([values, values[:, 0]]) if self._is_periodic("lon") else values
        is_outside = np.isnan(self._indices).any(axis=0)
        sampled = map_coordinates(closed, np.nan_to_num(self._indices), float, order=1, mode="nearest")
        return np.where(is_outside, np.nan, sampled)

    def _is_periodic(self, name: str) -> bool:
        return name == "lon" and self.run.on_sphere and not self.run.is_window

    def _index(self, name: str, places: np.ndarray) -> np.ndarray:
        """Counts the grid's points, with fractions. The grid reaches half a box beyond the outer ones."""
        centres = self.run.fields[name].values
        gap = centres[1] - centres[0] if centres.size > 1 else 2 * centres[0]
        offsets = places - centres[0]
        if self._is_periodic(name):
            return offsets % 360 / gap
        index = ((offsets + gap) % 360 - gap if name == "lon" else offsets) / gap
        return np.where(abs(index - (centres.size - 1) / 2) <= centres.size / 2 + 1e-6, index, np.nan)


def _place_form(run: Run) -> str:
    return "a longitude and a latitude in degrees" if run.on_sphere else "x and y in m"


def _great_circle(start: End, end: End, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """Longitudes and latitudes at some shares of the way, and the whole way in radians."""
    lon, lat = np.radians([[start.x, end.x], [start.y, end.y]])
    a, b = np.transpose([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    sine = np.linalg.norm(np.cross(a, b))
    if sine < 1e-9 and a @ b < 0:
        raise InputError("The ends of the section are antipodes, which no one line joins. Move one of them.")
    angle = float(np.arctan2(sine, a @ b)) if sine > 1e-9 else 0.0
    x, y, z = np.outer(a, np.sin((1 - shares) * angle)) + np.outer(b, np.sin(shares * angle))
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))), angle


def chosen_transect(run: Run, words: list[str], stations: list[Station]) -> Transect:
    """From the words after --between. Each end is a station's name or two numbers."""
    places = {station.name: station for station in stations if station.place}
    refusal = InputError(
        f"--between takes two places, each as {_place_form(run)}, or as a station's name. "
        f"The run's stations are: {', '.join(places) or 'none'}."
    )
    ends, rest = [], list(words)
    while rest:
        word = rest.pop(0)
        if word in places and len(words) < 4:
            ends.append(End(places[word].place[0], places[word].place[1], places[word]))
            continue
        try:
            ends.append(End(float(word), float(rest.pop(0))))
        except (ValueError, IndexError):
            raise refusal from None
    limits = (360, 90) if run.on_sphere else (1e12, 1e12)
    if len(ends) != 2 or not all(abs(end.x) <= limits[0] and abs(end.y) <= limits[1] for end in ends):
        raise refusal
    return Transect(run, *ends)


def default_transect(run: Run, stations: list[Station], record: int = -1) -> Transect:
    """Between the first two stations. Else over the highest ground, or if that is flat, the updraught."""
    rows, columns = (run.fields[name].values for name in run.plane)
    if min(columns.size, rows.size if run.on_sphere else 3) < 3:
        raise InputError("The output has too few points. Repeat the run with a finer Output/Grid.")
    ends = [End(each.place[0], each.place[1], each) for each in stations if each.place][:2]
    if len(ends) == 2 and np.hypot(ends[0].x - ends[1].x, ends[0].y - ends[1].y) > 10 * np.ptp(columns[:2]):
        with suppress(InputError):  # A station may lie outside a window.
            is_eastward = (ends[1].x - ends[0].x) % 360 < 180 if run.on_sphere else ends[0].x < ends[1].x
            return Transect(run, *(ends if is_eastward else ends[::-1]))
    ground = run.variable("orography").values
    is_flat = not np.nanmax(ground) > np.nanmin(ground)
    interest = np.nan_to_num(run.field("w", record)).max(axis=0) if is_flat and run.has("w") else ground
    # Interpolation needs a point's neighbours too.
    is_inside = binary_erosion(np.isfinite(ground), np.ones((3, 3)), border_value=1)
    row, column = np.unravel_index(np.where(is_inside, interest, -np.inf).argmax(), ground.shape)
    if not run.on_sphere:
        return Transect(run, End(columns[0], rows[row]), End(columns[-1], rows[row]))
    reach = rows[is_inside[:, column] & (abs(rows - rows[row]) <= max(_GLOBAL_REACH, np.ptp(rows[:2])))]
    digits = 1 - int(np.floor(np.log10(min(np.ptp(rows[:2]), np.ptp(columns[:2])))))
    lon = round(columns[column], digits)
    return Transect(run, End(lon, round(reach[0], digits)), End(lon, round(reach[-1], digits)))
