"""Storms in a box: as a radar sees them, in a section, and by what they leave on the ground."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from bora_tools.figures import new_panels
from bora_tools.plot.scales import RADAR_COLOURS, RAIN_COLOURS, Scale, add_colour_bar
from bora_tools.plot.scene import Scene
from bora_tools.plot.views import PlanView, plan_shape
from bora_tools.results import Run

RADAR = Scale(np.arange(5.0, 80, 5), ListedColormap(RADAR_COLOURS))
_UPDRAUGHTS = np.array([5, 15, 30, 45])
_COLD = np.array([-8, -4, -1])
_LINES = "black: w of 5, 15, 30 and 45 m/s; blue: θ′ of −1, −4 and −8 K"


def _outline(axes: Axes, x: np.ndarray, y: np.ndarray, w: np.ndarray, theta: np.ndarray) -> None:
    for values, levels, colour in ((w, _UPDRAUGHTS, "black"), (theta, _COLD, "#1747a6")):
        if (present := levels[(np.nanmin(values) < levels) & (levels < np.nanmax(values))]).size:
            axes.contour(x, y, values, present, colors=colour, linewidths=0.9, linestyles="solid")


def _storm_relative(scene: Scene, name: str) -> np.ndarray:
    """The wind through the box, which may move."""
    table = scene.run.statistics
    time = scene.run.times[scene.record]
    speed = np.interp(time, table["time"], table[f"frame_{name}"]) if f"frame_{name}" in table else 0
    return scene.field(name) - speed


def _map_panels(run: Run, title: str, count: int) -> tuple[Figure, np.ndarray]:
    shape = plan_shape(run)
    width = 11 if shape < 0.5 else 6.5
    return new_panels(title, count, 1 if shape < 0.5 else 2, (width, (width - 1) * shape + 0.7))


def radar(scene: Scene) -> Figure:
    figure, (axes,) = _map_panels(scene.run, scene.title, 1)
    view = PlanView(axes, scene.run)
    add_colour_bar(view.shade(scene.field("reflectivity"), RADAR), axes, "Greatest reflectivity (dBZ)")
    _outline(axes, view.x, view.y, np.nanmax(scene.field("w"), axis=0), scene.field("theta_perturbation")[0])
    stride = max(view.x.size, view.y.size) // 24 + 1
    some = np.s_[stride // 2 :: stride]
    u, v = (_storm_relative(scene, name)[0, some, some] for name in "uv")
    axes.quiver(view.x[some], view.y[some], u, v, color="grey", width=0.002, scale=500)
    axes.set_title(f"The strongest updraught, the cold pool, and the lowest wind through the box\n{_LINES}")
    return figure


def section(scene: Scene) -> Figure:
    """Along x and along y, through the strongest updraught unless another place is chosen."""
    run = scene.run
    w = scene.field("w")
    _, row, column = np.unravel_index(np.nanargmax(w), w.shape)
    x, y, z = (run.fields[name].values / 1000 for name in "xyz")
    if scene.through:
        column, row = (abs(1000 * axis - at).argmin() for axis, at in zip((x, y), scene.through, strict=True))
    cuts: list[tuple[str, np.ndarray, Any, str, str]] = [
        ("x", x, np.s_[:, row, :], "u", f"y = {y[row]:g} km")
    ]
    if not run.has_one_row:
        cuts.append(("y", y, np.s_[:, :, column], "v", f"x = {x[column]:g} km"))
    figure, panels = new_panels(scene.title, len(cuts), 1, (11, 4))
    for axes, (name, along, cut, wind, place) in zip(panels, cuts, strict=True):
        if run.has("cloud"):
            axes.contourf(along, z, scene.field("cloud")[cut], [1e-5, 1], colors="#dcdcdc")
        shading = axes.contourf(
            along, z, scene.field("reflectivity_3d")[cut], RADAR.levels, cmap=RADAR.colours
        )
        _outline(axes, along, z, w[cut], np.where(z[:, None] < 4, scene.field("theta_perturbation")[cut], 0))
        some = np.s_[:: z.size // 16 + 1], np.s_[:: along.size // 50 + 1]
        arrows = _storm_relative(scene, wind)[cut][some], w[cut][some]
        axes.quiver(along[some[1]], z[some[0]], *arrows, angles="xy", color="grey", width=0.0012, scale=1500)
        axes.set(xlabel=f"{name} (km)", ylabel="z (km)", title=f"At {place}. Grey: cloud; {_LINES}")
    add_colour_bar(shading, panels, "Reflectivity (dBZ)")
    return figure


def swaths(scene: Scene) -> Figure:
    """The rain and the rotation so far, on the ground."""
    run = scene.run
    ground = (run.ground or run.fields).sel(time=run.times[scene.record], method="nearest")
    scales: dict[str, tuple[str, list[float]]] = {
        "precipitation": ("Rain (mm)", [0.5, 1, 2, 5, 10, 20, 30, 50, 75]),
        "updraught_helicity_swath": ("Updraught helicity (m²/s²)", [25, 50, 100, 200, 400, 700, 1000, 1500]),
    }
    names = [name for name in scales if name in ground]
    x, y = ground["x"].values / 1000, ground["y"].values / 1000
    figure, panels = new_panels(
        scene.title, len(names), 1, (10, np.clip(9 * np.ptp(y) / np.ptp(x), 2, 6) + 0.7)
    )
    for axes, name in zip(panels, names, strict=True):
        label, levels = scales[name]
        colours = RAIN_COLOURS(np.linspace(0, 1, len(levels)))
        shading = axes.contourf(x, y, ground[name], levels, colors=colours, extend="max")
        add_colour_bar(shading, axes, label, ticks=levels, spacing="uniform", aspect=20)
        axes.set(xlabel="x (km)", ylabel="y (km)", aspect="equal")
    return figure
