"""The picture of `bora --check --draw`: a panel for each run of a chain."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bora_tools.figures import new_panels
from bora_tools.plot.scales import TERRAIN_COLOURS, add_colour_bar, linear_scale
from bora_tools.plot.window_map import WindowMap, region_centre

Domain = dict[str, Any]
"""As source/simulation/domain_picture.cc writes it."""


def picture(domains: list[Domain]) -> Figure:
    title = "The ground (m), the relaxation zone (dashed), refinement (blue) and the next nest (red)"
    figure, panels = new_panels(title, len(domains), 2, (7.2, 5.4))
    for axes, domain, child in zip(panels, domains, [*domains[1:], None], strict=True):
        _draw(axes, domain, child)
    return figure


def _draw(axes: Axes, domain: Domain, child: Domain | None) -> None:
    parameters = dict(domain["parameters"])
    x, y, ground, zone, splits = (
        np.array(domain[name]) for name in ("x", "y", "orography", "zone", "splits")
    )
    if parameters["Mesh/Type"] == "box":
        x, y = x / 1000, y / 1000
        axes.set(xlabel="x (km)", ylabel="y (km)")
    else:
        centre = region_centre(parameters)
        lon = (x - centre[0] + 180) % 360 - 180 + centre[0] if centre else x
        window = WindowMap((lon.min(), lon.max(), y.min(), y.max()), centre)
        x, y = window.project(lon, y)
        window.frame(axes, x, y, parameters["Case/Name"] == "weather")
        if child:
            rim = np.ones(np.shape(child["x"]), bool)
            rim[1:-1, 1:-1] = False
            axes.plot(
                *window.project(np.array(child["x"])[rim], np.array(child["y"])[rim]), ".r", ms=1.5, zorder=4
            )
    scale = linear_scale([ground], TERRAIN_COLOURS)
    add_colour_bar(axes.contourf(x, y, ground, scale.levels, cmap=scale.colours), axes)
    if zone.min() < domain["zone_width"] < zone.max():
        axes.contour(x, y, zone, [domain["zone_width"]], colors="k", linewidths=0.8, linestyles="--")
    if np.ptp(splits):
        axes.contour(
            x, y, splits, np.arange(splits.min(), splits.max()) + 0.5, colors="#1747a6", linewidths=0.8
        )
    axes.set_title(f"{parameters['Mesh/Type']}, {domain['spacing'] / 1000:.3g} km between nodes")
