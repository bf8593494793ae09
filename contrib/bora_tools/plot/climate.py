"""Zonal means of a three-dimensional run: at one time, and over time from means.nc."""

import numpy as np
from matplotlib.figure import Figure

from bora_tools.durations import duration_text
from bora_tools.figures import new_panels
from bora_tools.plot.quantities import quantity
from bora_tools.plot.scene import Scene
from bora_tools.plot.sections import SectionView
from bora_tools.plot.views import map_view
from bora_tools.results import Run

_PANEL_SIZE = (5.2, 3.5)


def zonal_means(scene: Scene) -> Figure:
    run = scene.run
    names = ["u", "temperature", "v", "relative_humidity" if run.has("relative_humidity") else "w"]
    is_below = (
        run.levels[:, None, None] > scene.field("surface_pressure") if run.level_name == "plev" else False
    )
    figure, panels = new_panels(f"{scene.title}; zonal means", len(names), 2, _PANEL_SIZE)
    for axes, name in zip(panels, names, strict=True):
        values = scene.field(name)
        mean = np.ma.masked_where(np.isnan(values) | is_below, values).mean(axis=2).filled(np.nan)
        quantity(name).draw(SectionView(axes, run, "lat"), mean)
    return figure


def time_means(run: Run) -> Figure | None:
    """The pictures of Held and Suarez (1994), and maps near the ground."""
    means = run.means
    if means is None or run.has_one_row or min(run.area_weights.shape) < 2:
        return None
    sections = ["u", "temperature", "eddy_wind_variance"]
    sections += ["eddy_momentum_flux", "eddy_heat_flux", "eddy_temperature_variance"]
    sections = sections if run.levels.size > 1 else []
    rains = "precipitation_flux" in means and bool(means["precipitation_flux"].max() > 0)
    maps = ["sea_level_pressure", "surface_u", "precipitation_flux" if rains else "surface_temperature"]
    first, last = (duration_text(float(time)) for time in means["time_bounds"])
    title = f"{run.title}: means of {int(means['samples'])} samples from {first} to {last}"
    figure, panels = new_panels(title, len(sections) + len(maps), 3, _PANEL_SIZE)
    figure.set_layout_engine("constrained")
    for axes, name in zip(panels, [*sections, *maps], strict=True):
        view = SectionView(axes, run, run.plane[0]) if name in sections else map_view(axes, run)
        quantity(name).draw(view, means[name].values)
    return figure
