"""Maps of the flow on the sphere."""

import numpy as np
from matplotlib.figure import Figure

from bora_tools.figures import new_figure, new_panels
from bora_tools.plot.scales import WIND_COLOURS, Scale, add_colour_bar, centred_scale, linear_scale
from bora_tools.plot.scene import Scene, time_label
from bora_tools.plot.views import PolarView, sphere_view
from bora_tools.results import Run

MAP_SIZE = (12, 6.1)
_SPEED_LABEL = "Wind speed (m/s)"
_VORTICITY_LABEL = "Relative vorticity (10⁻⁵/s)"


def weather(scene: Scene) -> Figure:
    figure, (axes,) = new_figure(scene.title, MAP_SIZE)
    view = sphere_view(axes, scene.run)
    speeds, heights = _speed_scale(scene), _height_scale(scene)
    shading = view.shade(_speed(scene.run, scene.record), speeds)
    view.tint_land()
    view.contour(scene.field("surface_height"), heights, labelled=True)
    view.arrows(scene.record, speeds.levels[-1])
    axes.set_title(f"Wind, and surface height every {heights.spacing:g} m")
    add_colour_bar(shading, axes, _SPEED_LABEL)
    return figure


def vorticity(scene: Scene) -> Figure:
    figure, (axes,) = new_figure(scene.title, MAP_SIZE)
    view = sphere_view(axes, scene.run)
    heights = _height_scale(scene, 10)
    shading = view.shade(1e5 * scene.field("vorticity"), _vorticity_scale(scene))
    view.contour(scene.field("surface_height"), heights, width=0.35)
    axes.set_title(f"Vorticity, and surface height every {heights.spacing:g} m")
    add_colour_bar(shading, axes, _VORTICITY_LABEL)
    return figure


def polar(scene: Scene) -> Figure:
    heights = _height_scale(scene)
    figure, panels = new_figure(f"{scene.title}; surface height every {heights.spacing:g} m", (11, 10), 2, 2)
    speeds, vorticities = _speed_scale(scene), _vorticity_scale(scene)
    for sign, upper, lower in zip((1, -1), panels[:2], panels[2:], strict=True):
        view = PolarView(upper, scene.run, sign)
        speed_shading = view.shade(_speed(scene.run, scene.record), speeds)
        view.contour(scene.field("surface_height"), heights)
        view.arrows(scene.record, speeds.levels[-1])
        vorticity_shading = PolarView(lower, scene.run, sign).shade(
            1e5 * scene.field("vorticity"), vorticities
        )
    add_colour_bar(speed_shading, panels[:2], _SPEED_LABEL, shrink=0.85)
    add_colour_bar(vorticity_shading, panels[2:], _VORTICITY_LABEL, shrink=0.85)
    return figure


def components(scene: Scene) -> Figure:
    """The model's own variables, as the paper shows them, and the divergence, which shows noise first."""
    figure, panels = new_panels(scene.title, 4, 2, (6.2, 2.9))
    for axes, name, label in zip(
        panels,
        ("depth", "divergence", "u", "v"),
        ("Depth (m)", "Divergence (1/s)", "Eastward wind (m/s)", "Northward wind (m/s)"),
        strict=True,
    ):
        samples = scene.field_samples(name)
        scale = linear_scale(samples, "viridis") if name == "depth" else centred_scale(samples, 99.9)
        add_colour_bar(sphere_view(axes, scene.run).shade(scene.field(name), scale), axes, aspect=20)
        axes.set_title(label)
    return figure


def evolution(scene: Scene) -> Figure:
    run = scene.run
    records = run.spread_records(6, scene.record)
    heights = [run.field("surface_height", record) for record in records]
    scale = linear_scale(heights, "Spectral_r")
    figure, panels = new_panels(run.title, len(records), 2, (5.6, 2.9))
    for axes, record, height in zip(panels, records, heights, strict=True):
        view = sphere_view(axes, run)
        shading = view.shade(height, scale)
        view.contour(height, scale, width=0.2)
        axes.set_title(time_label(run, record))
    add_colour_bar(shading, panels, "Surface height (m)")
    return figure


def _speed(run: Run, record: int) -> np.ndarray:
    return np.hypot(run.field("u", record), run.field("v", record))


def _speed_scale(scene: Scene) -> Scale:
    return linear_scale([np.zeros(1), *scene.samples(lambda record: _speed(scene.run, record))], WIND_COLOURS)


def _height_scale(scene: Scene, count: int = 20) -> Scale:
    return linear_scale(scene.field_samples("surface_height"), "viridis", count)


def _vorticity_scale(scene: Scene) -> Scale:
    return centred_scale((1e5 * sample for sample in scene.field_samples("vorticity")), 99.8)
