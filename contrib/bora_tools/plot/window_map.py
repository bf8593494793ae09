"""The map on which a part of the sphere is drawn."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from bora_tools.plot import earth


def degrees_text(angle: float, positive: str, negative: str) -> str:
    return f"{abs(angle):g}°" + ("" if angle % 180 == 0 else positive if angle > 0 else negative)


def longitude_text(lon: float) -> str:
    return degrees_text(round((lon + 180) % 360 - 180, 6), "E", "W")


def place_text(lon: float, lat: float, digits: int = 2) -> str:
    return f"{degrees_text(round(lat, digits), 'N', 'S')} {longitude_text(round(lon, digits))}"


@dataclass(frozen=True)
class WindowMap:
    """Stereographic about a centre. Without one it is longitude against latitude. Angles are in degrees."""

    bounds: earth.Bounds
    centre: tuple[float, float] | None

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if self.centre is None:
            return lon, lat
        across, up, middle = np.radians(lon - self.centre[0]), np.radians(lat), np.radians(self.centre[1])
        toward = np.sin(middle) * np.sin(up) + np.cos(middle) * np.cos(up) * np.cos(across)
        scale = np.degrees(2 / np.maximum(1 + toward, 0.01))
        north = np.cos(middle) * np.sin(up) - np.sin(middle) * np.cos(up) * np.cos(across)
        return scale * np.cos(up) * np.sin(across), scale * north

    def frame(self, axes: Axes, x: np.ndarray, y: np.ndarray, has_coasts: bool) -> None:
        """Fits a panel to some projected points, and draws the meridians, the parallels and the coasts."""
        west, east, south, north = self.bounds
        meridians, parallels = (
            MaxNLocator(8, steps=[1, 2, 3, 5, 6, 10]).tick_values(*ends)
            for ends in ((west, east), (south, north))
        )
        share = np.linspace(-0.2, 1.2, 200)
        lines = [
            self.project(lon + 0 * share, np.clip(south + share * (north - south), -90, 90))
            for lon in meridians
        ]
        lines += [self.project(west + share * (east - west), lat + 0 * share) for lat in parallels]
        grid = LineCollection(
            [np.column_stack(line) for line in lines], colors="grey", linewidths=0.4, linestyles=":"
        )
        axes.add_collection(grid, False)
        bottom = [_crossing(*line, y.min()) for line in lines[: meridians.size]]
        left = [_crossing(*line[::-1], x.min()) for line in lines[meridians.size :]]
        for set_ticks, places, labels in (
            (axes.set_xticks, bottom, map(longitude_text, meridians)),
            (axes.set_yticks, left, (degrees_text(round(lat, 6), "N", "S") for lat in parallels)),
        ):
            ticks = {place: label for place, label in zip(places, labels, strict=True) if place is not None}
            set_ticks(list(ticks), list(ticks.values()))
        axes.tick_params(labelsize=7.5, length=2)
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), aspect="equal")
        if has_coasts:
            earth.draw_outlines(axes, self.project, self.bounds)


def _crossing(along: np.ndarray, across: np.ndarray, level: float) -> float | None:
    """Where a line first crosses a level of its second coordinate."""
    found = np.flatnonzero(np.diff(np.sign(across - level)))
    if not found.size:
        return None
    i = found[0]
    return float(along[i] + (along[i + 1] - along[i]) * (level - across[i]) / (across[i + 1] - across[i]))


def region_centre(parameters: dict[str, str]) -> tuple[float, float] | None:
    if parameters.get("Mesh/Type") != "region":
        return None
    lon, lat = map(float, parameters["Mesh/Centre"].strip('"').replace("\N{MINUS SIGN}", "-").split(","))
    return lon, lat
