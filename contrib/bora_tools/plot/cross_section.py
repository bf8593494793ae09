"""A vertical section along any line, over its terrain: the wind, the moisture and the vertical motion."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import MaxNLocator

from bora_tools.constants import FREEZING
from bora_tools.errors import InputError
from bora_tools.plot import scales
from bora_tools.plot.film import HEADING_HEIGHT, Film, Sheet
from bora_tools.plot.scales import Scale, add_key, banded_scale, blend, stepped_scale
from bora_tools.plot.transect import Transect
from bora_tools.plot.units import KNOT, potential_temperature
from bora_tools.plot.views import GROUND_COLOUR, View, sponge_base
from bora_tools.plot.window_map import place_text
from bora_tools.results import Run

_PANEL_SIZE = (10.4, 2.35)
_TITLE_HEIGHT = 0.33
_HIGHEST = 14.0
"""In km, for real weather."""
_STRATOSPHERIC_THETA = 340
_CLOUDY = 1e-5
"""In kg/kg of water and ice."""
_WIND = banded_scale([*range(10, 100, 10), *range(100, 161, 20)], scales.WIND_COLOURS, "both")
_HUMIDITY = banded_scale(range(10, 100, 10), scales.HUMIDITY_COLOURS, "both")


def require_fields(run: Run) -> None:
    if run.levels.size < 2:
        raise InputError("The output has only one level. Give the run more.")
    if run.level_name == "plev":
        run.variable("geopotential_height")
    if not run.has("u", "v"):
        run.variable("w")


class Cut:
    """The fields of one time along a line, by level and point."""

    def __init__(self, line: Transect, record: int) -> None:
        self.line, self.run, self.record = line, line.run, record
        levels = self.run.levels
        self.upward = np.argsort(-levels if self.run.level_name == "plev" else levels)
        self.levels = levels[self.upward, None]

    def field(self, name: str) -> np.ndarray:
        return self.line.sample(self.run.field(name, self.record))[self.upward]

    @property
    def heights(self) -> np.ndarray:
        """In km."""
        if self.run.level_name == "z":
            return self.levels / 1000 + np.zeros(self.line.x.size)
        return np.nan_to_num(self.field("geopotential_height")) / 1000

    @property
    def theta(self) -> np.ndarray | None:
        run = self.run
        if run.has("temperature") and (run.level_name == "plev" or run.has("pressure")):
            pressure = self.levels if run.level_name == "plev" else self.field("pressure")
            return potential_temperature(self.field("temperature"), pressure)
        return self.field("theta") if run.has("theta") else None


class CutView(View):
    """Distance against height, in km."""

    def __init__(self, axes: Axes, cut: Cut, heights: np.ndarray) -> None:
        super().__init__(axes, cut.run)
        self.line = cut.line
        self.y = np.vstack([np.minimum(heights[0], axes.get_ylim()[0]), heights])
        self.x = np.broadcast_to(cut.line.distances / 1000, self.y.shape)

    def arrange(self, values: np.ndarray) -> np.ndarray:
        """Adds an empty row at the foot of the panel."""
        return values if values.shape == self.y.shape else np.vstack([np.nan * values[0], values])

    def shade(self, values: np.ndarray, scale: Scale) -> ScalarMappable:
        """The colour of the lowest air goes on downward, so that no gap is left above the terrain."""
        filled = self.arrange(values)
        for level in range(len(filled) - 2, -1, -1):
            filled[level] = np.where(np.isnan(filled[level]), filled[level + 1], filled[level])
        return super().shade(filled, scale)


def film(line: Transect) -> Film:
    run = line.run
    samples = [Cut(line, record) for record in run.spread_records(5, run.times.size - 1)]
    top = min(samples[0].heights[-1][np.isfinite(line.ground)].min(), sponge_base(run) / 1000)
    top = min(top, _HIGHEST) if run.is_on_earth else top
    isentropes = _isentropes(samples, top)
    lines = ", and potential temperature (K)" if isentropes else ""

    panels: list[tuple[str, str, Scale, Callable[[CutView, Cut, Scale], None]]] = []
    if run.has("u", "v"):
        north = "north" if run.on_sphere else "y"
        panels.append((f"Wind, with barbs as on a map ({north} is up){lines}", "kt", _WIND, _draw_wind))
    if run.has("relative_humidity"):
        title = "Relative humidity over water, cloud (white outline), and 0 °C (blue)"
        panels.append((title, "%", _HUMIDITY, _draw_moisture))
    if run.has("w"):
        panels.append((f"Upward wind{lines}", "m/s", _rising_scale(samples), _draw_rising))

    width, height = _PANEL_SIZE
    pitch = height + _TITLE_HEIGHT
    sheet = Sheet(
        f"Section from {line.label}", run, (width + 1.9, 0.7 + len(panels) * pitch + HEADING_HEIGHT)
    )
    all_axes = []
    for number, (title, unit, scale, _) in enumerate(panels):
        bottom = 0.7 + (len(panels) - 1 - number) * pitch
        all_axes.append(sheet.add_axes(sheet.share(0.75, bottom, width, height)))
        _furnish(all_axes[-1], line, top, title, number == len(panels) - 1)
        add_key(sheet.add_axes(sheet.share(width + 0.9, bottom, 0.15, height)), scale, unit)

    def draw(time: float) -> str:
        cut = Cut(line, run.record_at(time))
        heights, theta = cut.heights, cut.theta
        for axes, (_, _, scale, paint) in zip(all_axes, panels, strict=True):
            view = CutView(axes, cut, heights)
            paint(view, cut, scale)
            if theta is not None and isentropes and paint is not _draw_moisture:
                view.contour(theta, isentropes, 0.45, labelled=axes is all_axes[-1])
        return f"{line.distances[-1] / 1000:.0f} km, from {run.levels.size} output levels"

    return Film(sheet, draw)


def _isentropes(samples: list[Cut], top: float) -> Scale | None:
    """Those of the stratosphere are thinned, or they would hide all else."""
    thetas = [theta[cut.heights < top + 1] for cut in samples if (theta := cut.theta) is not None]
    if not thetas:
        return None
    scale = stepped_scale(thetas, 4)
    is_kept = (scale.levels <= _STRATOSPHERIC_THETA) | (scale.levels % 20 == 0)
    return replace(scale, levels=scale.levels[is_kept]) if is_kept.sum() > 3 else scale


def _furnish(axes: Axes, line: Transect, top: float, title: str, is_lowest: bool) -> None:
    km, ground = line.distances / 1000, line.ground / 1000
    floor = 0 if line.run.is_on_earth else min(0, np.nanmin(ground))
    axes.set(xlim=(0, km[-1]), ylim=(floor, top), ylabel="Height (km)")
    axes.set_title(title, loc="left", size=9.5, pad=4)
    axes.fill_between(km, floor, ground.clip(floor), color=GROUND_COLOUR, linewidth=0)
    ticks = MaxNLocator(8, steps=[1, 2, 2.5, 5, 10]).tick_values(0, km[-1])
    ticks = np.r_[ticks[ticks < 0.9 * km[-1]], km[-1]]
    labels = []
    for tick in ticks:
        x, y = line.place_at(1000 * tick)
        place = (
            place_text(x, y, 1 + (km[-1] < 200))
            if line.run.on_sphere
            else f"({x / 1000:.4g}, {y / 1000:.4g})"
        )
        labels.append(f"{tick:.3g} km\n{place}" if tick < 100 else f"{tick:.0f} km\n{place}")
    axes.set_xticks(ticks, labels if is_lowest else [""] * ticks.size, size=8)


def _draw_wind(view: CutView, cut: Cut, scale: Scale) -> None:
    u, v = cut.field("u") / KNOT, cut.field("v") / KNOT
    view.shade(np.hypot(u, v), scale)
    x, y, top = view.x[1:], view.y[1:], view.axes.get_ylim()[1]
    # The levels nearest to even heights, since barbs on all of them would overlap.
    rows = np.unique(abs(y.max(axis=1)[:, None] - np.linspace(0.05, 0.95, 9) * top).argmin(axis=0))
    some = np.ix_(rows, np.arange(8, x.shape[1], 16))
    shown = (y[some] > cut.line.ground[some[1]] / 1000) & np.isfinite(u[some])
    is_southern = np.broadcast_to(cut.run.on_sphere & (cut.line.y < 0), x.shape)
    x, y, u, v, is_southern = (each[some][shown] for each in (x, y, u, v, is_southern))
    if shown.any():
        view.axes.barbs(x, y, u, v, flip_barb=is_southern, length=5, linewidth=0.6, pivot="middle", zorder=5)


def _draw_moisture(view: CutView, cut: Cut, scale: Scale) -> None:
    view.shade(cut.field("relative_humidity"), scale)
    if condensates := [cut.field(name) for name in ("cloud", "cloud_ice") if cut.run.has(name)]:
        view.isoline(np.sum(condensates, axis=0), _CLOUDY, "white", 1.6)
    if cut.run.has("temperature"):
        view.isoline(cut.field("temperature"), FREEZING, "#1030c0", 1.5)


def _draw_rising(view: CutView, cut: Cut, scale: Scale) -> None:
    view.shade(cut.field("w"), scale)


def _rising_scale(samples: list[Cut]) -> Scale:
    """Steps of 1, 2 and 5 up to the strongest motion. No fixed scale suits both a storm and a front."""
    strongest = max(np.nan_to_num(abs(cut.field("w"))).max() for cut in samples)
    steps = np.outer(10.0 ** np.arange(-6, 3), [1, 2, 5]).ravel()
    end = max(5, int(np.searchsorted(steps, strongest or 1)))
    levels = steps[end - 5 : end]
    return banded_scale([*-levels[::-1], *levels], blend(colormaps["RdBu_r"], 13)[1:-1], "both")
