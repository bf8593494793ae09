"""Contour plots of the flow on a slice."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bora_tools.figures import new_panels
from bora_tools.plot.scales import Scale, add_colour_bar, centred_scale
from bora_tools.plot.scene import Scene, time_label
from bora_tools.plot.views import SliceView, slice_shape
from bora_tools.results import Run

_THETA_LABEL = "Potential temperature perturbation (K)"


def slice_panels(run: Run, title: str, count: int) -> tuple[Figure, np.ndarray]:
    """Flat panels stand above each other, tall ones side by side."""
    shape = slice_shape(run)
    columns = 1 if shape < 0.35 else 2 if shape < 0.9 or count == 4 else 3
    width = (10, 5.6, 3.8)[columns - 1] if count > 1 else min(10, 7 / shape)
    return new_panels(title, count, columns, (width, (width - 1) * shape + 0.8))


def flow(scene: Scene) -> Figure:
    run = scene.run
    mean_wind = float(f"{np.nanmean(run.field('u', 0)):.6g}")
    mean_wind = mean_wind if abs(mean_wind) > 1e-6 else 0
    quantities = (
        ("theta_perturbation", _THETA_LABEL, 0),
        ("w", "Vertical wind (m/s)", 0),
        ("u", f"Horizontal wind less {mean_wind:g} m/s" if mean_wind else "Horizontal wind (m/s)", mean_wind),
        ("exner_perturbation", "Exner pressure perturbation", 0),
    )
    figure, panels = slice_panels(run, scene.title, len(quantities))
    for axes, (name, label, offset) in zip(panels, quantities, strict=True):
        values = scene.field(name) - offset
        scale = centred_scale(sample - offset for sample in scene.field_samples(name))
        add_colour_bar(_draw(axes, run, values, scale, label), axes, aspect=20)
    return figure


def evolution(scene: Scene) -> Figure:
    run = scene.run
    records = run.spread_records(4 if slice_shape(run) < 0.35 else 6, scene.record)
    fields = [run.field("theta_perturbation", record) for record in records]
    scale = centred_scale(fields)
    figure, panels = slice_panels(run, run.title, len(records))
    for axes, record, values in zip(panels, records, fields, strict=True):
        shading = _draw(axes, run, values, scale, time_label(run, record))
    add_colour_bar(shading, panels, _THETA_LABEL)
    return figure


def _draw(axes: Axes, run: Run, values: np.ndarray, scale: Scale, label: str) -> object:
    view = SliceView(axes, run)
    shading = view.shade(values, scale)
    view.contour(values, scale, width=0.3)
    axes.set_title(f"{label}\n{np.nanmin(values):z.4g} to {np.nanmax(values):z.4g}", fontsize=9)
    return shading
