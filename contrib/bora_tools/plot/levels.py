"""Maps of the levels of a three-dimensional run, on the sphere or in a box."""

import numpy as np
from matplotlib.figure import Figure

from bora_tools.figures import new_panels
from bora_tools.plot.quantities import departure, quantity, set_title, tracer_quantity
from bora_tools.plot.scene import Scene, level_label, time_label
from bora_tools.plot.views import map_view, plan_shape
from bora_tools.results import Run


def map_panels(run: Run, title: str, count: int) -> tuple[Figure, np.ndarray]:
    shape = plan_shape(run)
    columns = 1 if shape < 0.35 else 2 if shape < 0.9 or count == 4 else 3
    width = (10, 6.4 if run.on_sphere else 5.2, 4.2)[columns - 1] if count > 1 else min(10, 7 / shape)
    return new_panels(title, count, columns, (width, (width - 1) * shape + (0.6 if run.on_sphere else 0.9)))


def liveliest_level(scene: Scene) -> int:
    """850 hPa, or the height with the strongest vertical wind."""
    if scene.run.level_name == "plev":
        return scene.run.nearest_level(85000)
    if not scene.run.has("w"):
        return scene.run.levels.size // 2
    strength = np.nan_to_num(abs(scene.field("w"))).max(axis=(1, 2))
    return int(strength.argmax()) if strength.any() else strength.size // 2


def flow(scene: Scene, level: int) -> Figure:
    run, flat = scene.run, scene.on_level(level)
    names = ("temperature" if run.level_name == "plev" else "theta_perturbation", "w", "u", "v")
    figure, panels = map_panels(run, f"{scene.title}, at {level_label(run, level)}", len(names))
    for axes, name in zip(panels, names, strict=True):
        shown, profile = departure(run, name)
        samples = (sample - profile[level] for sample in flat.field_samples(name))
        shown.draw(map_view(axes, run), flat.field(name) - profile[level], samples, not run.is_on_earth)
    return figure


def moisture(scene: Scene) -> Figure:
    """Relative humidity where clouds form, and each kind of water where its column has most."""
    run = scene.run
    level = run.nearest_level(70000 if run.level_name == "plev" else 3000)
    names = [name for name in ("vapour", "cloud", "rain") if run.has(name)]
    figure, panels = map_panels(run, scene.title, 1 + len(names))
    humidity = scene.on_level(level).field("relative_humidity")
    quantity("relative_humidity").draw(map_view(panels[0], run), humidity, lines=False)
    set_title(panels[0], f"Relative humidity at {level_label(run, level)} (%)", humidity)
    for axes, name in zip(panels[1:], names, strict=True):
        water = tracer_quantity(name, True)
        most = np.fmax.reduce(scene.field(name))
        water.draw(map_view(axes, run), most, map(np.fmax.reduce, scene.field_samples(name)), lines=False)
        set_title(axes, f"{water.label}, the most on any level", water.factor * most)
    return figure


def evolution(scene: Scene) -> Figure:
    """Sea-level pressure, or the vertical wind on one height."""
    run, level = scene.run, liveliest_level(scene)
    name, where = (
        ("sea_level_pressure", "") if run.level_name == "plev" else ("w", f" at {level_label(run, level)}")
    )
    records = run.spread_records(4 if plan_shape(run) < 0.35 else 6, scene.record)
    figure, panels = map_panels(run, run.title, len(records))
    times = {time_label(run, record): run.on_level(level).field(name, record) for record in records}
    quantity(name).draw_series([map_view(axes, run) for axes in panels], times, where)
    return figure
