"""Pictures that need no knowledge of what a variable means: those of plugins, and of a single column."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from bora_tools.durations import fitting_unit
from bora_tools.figures import literal, new_panels
from bora_tools.plot.levels import map_panels
from bora_tools.plot.scales import add_colour_bar, linear_scale
from bora_tools.plot.scene import Scene
from bora_tools.plot.views import map_view
from bora_tools.results import Run

_CHARTED = (
    "orography",
    "degree",
    "surface_pressure",
    "sea_level_pressure",
    "precipitation",
    "relaxation_zone",
)
_OF_THE_DYNAMICS = ("orography", "degree", "vorticity", "w", "exner_perturbation", "theta_perturbation")


def ground_fields(run: Run) -> list[str]:
    """Those of the surface and the soil that no other picture shows."""
    names = (str(name) for name, field in run.fields.data_vars.items() if run.level_name not in field.dims)
    return [name for name in names if name not in _CHARTED]


def ground(scene: Scene) -> Figure:
    """Of the soil, the top layer."""
    run, names = scene.run, ground_fields(scene.run)
    figure, panels = map_panels(run, scene.title, len(names))
    for axes, name in zip(panels, names, strict=True):
        values = scene.field(name).reshape(-1, *run.area_weights.shape)[0]
        add_colour_bar(map_view(axes, run).shade(values, linear_scale([values], "viridis")), axes)
        axes.set_title(_label(run.fields[name]))
    return figure


def column(run: Run) -> Figure | None:
    """Each variable against time, and against height or depth if it has one."""
    fields = [field for name, field in run.fields.data_vars.items() if name not in _OF_THE_DYNAMICS]
    if not run.is_column or run.times.size < 2 or not fields:
        return None
    unit, unit_name = fitting_unit(run.times[-1])
    figure, panels = new_panels(run.title, len(fields), 3, (4.2, 2.8))
    for axes, field in zip(panels, fields, strict=True):
        values = field.isel(dict.fromkeys(run.plane, 0))
        title = _label(field)
        if values.ndim == 1:
            axes.plot(run.times / unit, values)
        else:
            vertical = values[values.dims[1]]
            if (
                abs(values - values[0]).max() < (values.max() - values.min()) / 5
            ):  # The layering would hide it.
                values, title = values - values[0], f"{title}, since the start"
            add_colour_bar(axes.pcolormesh(run.times / unit, vertical, np.transpose(values.values)), axes)
            axes.set_ylabel(_label(vertical))
            axes.yaxis.set_inverted(vertical.attrs.get("positive") == "down")
        axes.set(title=title, xlabel=f"Time ({unit_name})", xmargin=0)
    return figure


def _label(field: xr.DataArray) -> str:
    units = field.attrs.get("units", "1")
    return literal(str(field.name) if units == "1" else f"{field.name} ({units})")
