"""The charts that forecasters read, from a run on pressure levels. Each takes the nearest level there is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from matplotlib import patheffects
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from scipy import ndimage

from bora_tools.constants import DAY, FREEZING
from bora_tools.durations import duration_text
from bora_tools.figures import new_figure
from bora_tools.plot import scales
from bora_tools.plot.levels import map_panels
from bora_tools.plot.quantities import wind_scale
from bora_tools.plot.scales import add_colour_bar, centred_scale, linear_scale, stepped_scale
from bora_tools.plot.scene import Scene, level_label
from bora_tools.plot.views import PolarView, SphereView, map_view, plan_shape, sphere_view

_CHART_SIZE = (14, 7.1)
_HIGH_GROUND = 2000
"""In m. Above it, sea-level pressure is too much of a guess to be drawn."""


@dataclass(frozen=True)
class Legend:
    shading: ScalarMappable
    shaded: str
    lines: str


Chart = Callable[[SphereView, Scene, bool], Legend]
"""Draws into a view, with labels on the lines if the flag is set."""


def sea_level(view: SphereView, scene: Scene, labelled: bool) -> Legend:
    level = scene.run.nearest_level(85000)
    flat = scene.on_level(level)
    scale = linear_scale(
        (t - FREEZING for t in flat.field_samples("temperature")), scales.TEMPERATURE_COLOURS, 24
    )
    shading = view.shade(flat.field("temperature") - FREEZING, scale)
    lines = draw_isobars(view, scene, labelled)
    return Legend(shading, f"{level_label(scene.run, level)} temperature (°C)", lines)


def upper_air(view: SphereView, scene: Scene, labelled: bool) -> Legend:
    level = scene.run.nearest_level(50000)
    flat = scene.on_level(level)
    scale = centred_scale((1e5 * sample for sample in flat.field_samples("vorticity")), 99.8)
    shading = view.shade(1e5 * flat.field("vorticity"), scale)
    lines = _draw_heights(view, flat, 6, labelled)
    return Legend(shading, f"{level_label(scene.run, level)} relative vorticity (10⁻⁵/s)", lines)


def jet(view: SphereView, scene: Scene, labelled: bool) -> Legend:
    level = scene.run.nearest_level(25000)
    flat = scene.on_level(level)
    speeds = wind_scale(map(np.hypot, flat.field_samples("u"), flat.field_samples("v")))
    shading = view.shade(np.hypot(flat.field("u"), flat.field("v")), speeds)
    lines = _draw_heights(view, flat, 12, labelled)
    return Legend(shading, f"{level_label(scene.run, level)} wind speed (m/s)", lines)


def global_chart(scene: Scene, chart: Chart) -> Figure:
    is_frame = bool(scene.scale_records)
    figure, (axes,) = new_figure(scene.title, _size_for(scene, (11, 5.7) if is_frame else _CHART_SIZE))
    legend = chart(sphere_view(axes, scene.run), scene, not is_frame)
    axes.set_title(f"{legend.shaded}, and {legend.lines}")
    add_colour_bar(legend.shading, axes)
    return figure


def _size_for(scene: Scene, usual: tuple[float, float]) -> tuple[float, float]:
    """A window's chart is as high as the globe's, and no wider."""
    return min(usual[0], max(usual[1] / plan_shape(scene.run) + 0.5, 7)), usual[1]


def terrain(scene: Scene) -> Figure:
    """The model's ground in a region, and the wind at 850 hPa or 3 km."""
    run = scene.run
    level = run.nearest_level(85000 if run.level_name == "plev" else 3000)
    flat = scene.on_level(level)
    figure, (axes,) = new_figure(scene.title, _size_for(scene, _CHART_SIZE))
    view = sphere_view(axes, flat.run)
    ground = run.fields["orography"].values
    ground = ground.clip(0) if run.is_on_earth else ground  # The polynomials ripple about sea level.
    shading = view.shade(ground, linear_scale([ground], scales.TERRAIN_COLOURS))
    view.arrows(scene.record, wind_scale([np.hypot(flat.field("u"), flat.field("v"))]).levels[-1])
    axes.set_title(f"Height of the ground (m), and {level_label(run, level)} wind")
    add_colour_bar(shading, axes)
    return figure


def polar_charts(scene: Scene) -> Figure:
    figure, panels = new_figure(scene.title, (14, 10.6), 2, 3)
    for chart, pair in zip((sea_level, upper_air, jet), panels.reshape(2, 3).T, strict=True):
        for sign, axes in zip((1, -1), pair, strict=True):
            legend = chart(PolarView(axes, scene.run, sign), scene, False)
        label = f"{legend.shaded},\nand {legend.lines}"
        add_colour_bar(legend.shading, pair, label, location="bottom", shrink=0.85, aspect=25)
    return figure


def precipitation(scene: Scene) -> Figure:
    """What fell in about the last day; in a box, since the start."""
    run = scene.run

    def first(record: int) -> int:
        nearest = int(np.abs(run.times - (run.times[record] - DAY)).argmin())
        return max(0, min(nearest, record - 1)) if run.on_sphere else 0

    def fallen(record: int) -> np.ndarray:
        return run.field("precipitation", record) - run.field("precipitation", first(record))

    # The ten steps of 1, 2, 5, 10, ... below the most that fell.
    steps = np.outer(10.0 ** np.arange(-12, 7), [1, 2, 5]).ravel()
    end = max(9, int(np.searchsorted(steps, np.nanmax(scene.samples(fallen)))))
    levels = steps[end - 9 : end]
    figure, (axes,) = (
        new_figure(scene.title, _size_for(scene, _CHART_SIZE))
        if run.on_sphere
        else map_panels(run, scene.title, 1)
    )
    view = map_view(axes, run)
    shading = view.shade(fallen(scene.record), scales.banded_scale(levels, scales.RAIN_COLOURS))
    period = duration_text(run.times[scene.record] - run.times[first(scene.record)])
    mean = np.ma.average(np.ma.masked_invalid(fallen(scene.record)), weights=run.area_weights)
    title = f"Precipitation over {period} (mm; mean {mean:.3g})"
    if isinstance(view, SphereView):
        view.tint_land()
        title += f", and {draw_isobars(view, scene, False, 0.3)}"
    axes.set_title(title)
    add_colour_bar(shading, axes, ticks=levels, spacing="uniform", format="%g")
    return figure


def _draw_heights(view: SphereView, flat: Scene, step: float, labelled: bool) -> str:
    scale = stepped_scale((sample / 10 for sample in flat.field_samples("geopotential_height")), step)
    view.tint_land()
    view.contour(flat.field("geopotential_height") / 10, scale, 0.55, labelled)
    return f"height every {scale.spacing:g} dam"


def draw_isobars(
    view: SphereView, scene: Scene, labelled: bool, width: float = 0.55, smoothing: float = 0
) -> str:
    """`smoothing` is in degrees of latitude."""
    pressure = scene.field("sea_level_pressure") / 100
    if smoothing:
        pressure = _smoothed(pressure, smoothing / np.ptp(scene.run.fields["lat"].values[:2]))
    is_low = scene.run.fields["orography"].values < _HIGH_GROUND
    scale = stepped_scale((sample / 100 for sample in scene.field_samples("sea_level_pressure")), 4)
    # In a test case whose background has one pressure, that isobar would trace mere noise.
    is_flat = (abs(pressure[..., None] - scale.levels) < scale.spacing / 10).mean(axis=(0, 1)) > 0.3
    drawn = replace(scale, levels=scale.levels[~is_flat])
    view.contour(np.where(is_low | ~is_low.any(), pressure, np.nan), drawn, width, labelled)
    if labelled and not scene.run.is_window:
        _mark_centres(view, pressure)
    return f"sea-level pressure every {scale.spacing:g} hPa"


def _smoothed(values: np.ndarray, points: float) -> np.ndarray:
    """By a Gaussian that leaves out the missing values."""
    is_known = np.isfinite(values)
    total, weight = (ndimage.gaussian_filter(np.where(is_known, each, 0.0), points) for each in (values, 1))
    return total / np.where(is_known, weight, np.nan)


def _mark_centres(view: SphereView, pressure: np.ndarray) -> None:
    """The highs and lows that stand out by 2 hPa from the 12° around them."""
    fields = view.run.fields
    lon, lat = np.meshgrid(fields["lon"].values, fields["lat"].values)
    lon = (lon - view.west) % 360
    window = {
        "size": [1 + 2 * (size // 15) for size in (lat.shape[0], lat.shape[1] // 2)],
        "mode": ["nearest", "wrap"],
    }
    markable = (fields["orography"].values < _HIGH_GROUND) & (abs(lat) < 80) & (abs(lon - 180) < 177)
    halo = [patheffects.withStroke(linewidth=2, foreground="white", alpha=0.8)]
    for letter, sign, colour in (("H", 1, "#1747a6"), ("L", -1, "#c2182b")):
        signed = sign * pressure
        is_centre = signed == ndimage.maximum_filter(signed, **window)
        stands_out = signed - ndimage.uniform_filter(signed, **window) > 2
        for row, column in np.argwhere(is_centre & stands_out & markable):
            place = view.project(lon[row, column] + view.west, lat[row, column])
            style = {"ha": "center", "va": "center", "color": colour, "weight": "bold", "path_effects": halo}
            view.axes.annotate(letter, place, size=11, zorder=6, **style)
            value = f"{pressure[row, column]:.0f}"
            view.axes.annotate(
                value, place, (0, -8.5), textcoords="offset points", size=6.5, zorder=6, **style
            )
