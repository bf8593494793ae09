"""Contour levels and colours for a field."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, Colormap, LinearSegmentedColormap, ListedColormap
from matplotlib.ticker import MaxNLocator

WIND_COLOURS = LinearSegmentedColormap.from_list(
    "wind", ["#ffffff", "#e3f1f7", "#a9d8e6", "#8fd3a8", "#e9e879", "#f9b250", "#ea6545", "#b8327f"]
)
TEMPERATURE_COLOURS = LinearSegmentedColormap.from_list(
    "temperature",
    ["#8f6bb3", "#8a9bdb", "#7db9e8", "#b4e0f0", "#e4f3dc", "#fbf0ae", "#fbc678", "#f08f5c", "#d2504f"],
)
HUMIDITY_COLOURS = LinearSegmentedColormap.from_list(
    "humidity", ["#c59b5f", "#e9d6ab", "#f7f5ee", "#bfe3d6", "#5fb5a8", "#1d7584"]
)
WATER_COLOURS = LinearSegmentedColormap.from_list(
    "water",
    [(0, "#ffffff"), (0.05, "#ffffff"), (0.1, "#d5e8f3"), (0.4, "#5ba3d0"), (0.7, "#2a55a3"), (1, "#3b1670")],
)
RAIN_COLOURS = LinearSegmentedColormap.from_list(
    "rain",
    ["#dcf0f5", "#9fd4e8", "#58a5dc", "#3fae8c", "#a5d65c", "#f8dc4e", "#f08a3c", "#cf3557", "#8a2b93"],
)
RADAR_COLOURS = [
    *("#c8ecf4", "#86c5ea", "#4f8fd6", "#7fdc7a", "#3db54a", "#1c8438", "#f8ee4c"),
    *("#eec02f", "#f58f28", "#ee3b2b", "#c4202a", "#8f1329", "#e55ee0", "#8d4fc2"),
]
TERRAIN_COLOURS = LinearSegmentedColormap.from_list(
    "terrain", [(0, "#eef4ea"), (0.12, "#c5dcae"), (0.35, "#e6d99b"), (0.7, "#b4875a"), (1, "#f4efea")]
)
TRACER_COLOURS = LinearSegmentedColormap.from_list(
    "tracer", ["#ffffff", *colormaps["YlGnBu"](np.linspace(0.1, 1, 9))]
)


@dataclass(frozen=True)
class Scale:
    levels: np.ndarray
    colours: Colormap | str
    extend: str = "neither"
    is_banded: bool = False

    @property
    def norm(self) -> BoundaryNorm | None:
        """A new one each time, since matplotlib redraws all that share one."""
        return (
            BoundaryNorm(self.levels, colormaps.get_cmap(self.colours).N, extend=self.extend)
            if self.is_banded
            else None
        )

    @property
    def spacing(self) -> float:
        return float(np.median(np.diff(self.levels)))


def blend(colours: Colormap | list, count: int) -> list:
    """So many colours, evenly from the first to the last."""
    ramp = LinearSegmentedColormap.from_list("", colours, 1024) if isinstance(colours, list) else colours
    return ramp(np.linspace(0, 1, count)).tolist()


def banded_scale(levels: Iterable[float], colours: Colormap | list, extend: str = "max") -> Scale:
    """Fixed levels, whose bands run evenly through the colours however wide they are."""
    edges = np.array(list(levels), dtype=float)
    count = edges.size - 1 + {"neither": 0, "max": 1, "both": 2}[extend]
    bands = ListedColormap(blend(colours, count))
    return Scale(edges, bands, extend, is_banded=True)


def _finite(fields: Iterable[np.ndarray]) -> np.ndarray:
    values = np.concatenate([field[np.isfinite(field)] for field in fields])
    return values if values.size else np.zeros(1)


def _round_levels(low: float, high: float, count: int) -> np.ndarray:
    return MaxNLocator(count, steps=[1, 2, 2.5, 4, 5, 10]).tick_values(low, high)


def linear_scale(fields: Iterable[np.ndarray], colours: Colormap | str, count: int = 20) -> Scale:
    """Spans all values. Round-off in a constant field is not drawn."""
    values = _finite(fields)
    low, high = values.min(), values.max()
    if high - low <= 1e-11 * abs(high):
        return Scale(low + (abs(low) or 1) * 1e-3 * np.array([-3, -1, 1, 3]), colours)
    # Round-off about a flat background must not straddle a level, so the outer levels give way to it.
    slack = 1e-6 * (high - low)
    levels = _round_levels(low + slack, high - slack, count)
    levels[0], levels[-1] = min(levels[0], low), max(levels[-1], high)
    return Scale(levels, colours)


def centred_scale(fields: Iterable[np.ndarray], percentile: float = 100) -> Scale:
    """Blue below zero and red above, with one white band around it. Values past the percentile saturate."""
    sizes = np.abs(_finite(fields))
    reach = np.percentile(sizes, percentile) or sizes.max() or 1
    positive = _round_levels(0, max(reach, 1e-30), 12)[1:]
    colours = colormaps["RdBu_r"](np.linspace(0.02, 0.98, 2 * positive.size - 1))
    colours[positive.size - 1] = 1
    return Scale(
        np.concatenate([-positive[::-1], positive]),
        LinearSegmentedColormap.from_list("centred", colours),
        "both" if sizes.max() > positive[-1] else "neither",
    )


def stepped_scale(fields: Iterable[np.ndarray], step: float) -> Scale:
    """Contours at a customary spacing, or closer ones if that would leave only a few."""
    values = _finite(fields)
    if np.ptp(values) < 4 * step:
        return linear_scale([values], "viridis", 10)
    return Scale(step * np.arange(2 * np.floor(values.min() / step / 2), values.max() / step + 1), "viridis")


def add_colour_bar(shading: ScalarMappable, panels: object, label: str = "", **options: object) -> None:
    """Beside one panel or an array of them, with round ticks."""
    style = {
        "ticks": MaxNLocator(8, steps=[1, 2, 5, 10]),
        "aspect": 35,
        "pad": 0.015,
        "spacing": "proportional",
    } | options
    figure = np.ravel(np.array(panels))[0].figure
    figure.colorbar(shading, ax=panels, label=label, **style)


def add_key(axes: Axes, scale: Scale, label: str) -> None:
    """Fills a narrow panel with the colours of a banded scale."""
    ticks = scale.levels[:: 1 + scale.levels.size // 24]
    shading = ScalarMappable(scale.norm, scale.colours)
    axes.figure.colorbar(shading, cax=axes, label=label, ticks=ticks, format="%g", extendfrac=0.03)
