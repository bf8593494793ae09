"""Vertical sections of a three-dimensional run."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bora_tools.figures import new_figure, new_panels
from bora_tools.plot.quantities import departure, quantity, set_title, tracer_quantity
from bora_tools.plot.scales import stepped_scale
from bora_tools.plot.scene import Scene, level_label, time_label
from bora_tools.plot.units import potential_temperature
from bora_tools.plot.views import GROUND_COLOUR, View, box_window, map_view, sponge_base
from bora_tools.plot.window_map import degrees_text, longitude_text
from bora_tools.results import Run


class SectionView(View):
    """The levels against the coordinate `along`, without the sponge layers."""

    def __init__(self, axes: Axes, run: Run, along: str) -> None:
        super().__init__(axes, run)
        places = run.fields[along].values
        if along == "lon" and run.is_on_earth and not run.is_window:
            places = (places + 180) % 360 - 180
        self.order = np.argsort(places)
        self.x = places[self.order] / (1 if run.on_sphere else 1000)
        if run.is_window:
            axes.xaxis.set_major_formatter(
                lambda angle, _: (
                    longitude_text(angle) if along == "lon" else degrees_text(round(angle, 6), "N", "S")
                )
            )
        elif along == "lat":
            ticks = range(-90, 91, 30)
            axes.set_xticks(ticks, [degrees_text(lat, "N", "S") for lat in ticks])
        elif along == "lon":
            ticks = range(-180, 181, 60) if run.is_on_earth else range(0, 361, 60)
            axes.set_xticks(ticks, [degrees_text((lon + 180) % 360 - 180, "E", "W") for lon in ticks])
        else:
            axes.set(xlim=box_window(run, along), xlabel=f"{along} (km)")

        if run.level_name == "plev":
            self.y = run.levels / 100
            axes.set(ylim=(self.y.max(), self.y.min()), ylabel="Pressure (hPa)")
        else:
            self.y = run.levels / 1000
            top = min(self.y.max(), sponge_base(run) / 1000)
            axes.set(
                ylim=(min(0, self.y.min()), top if top > self.y.min() else self.y.max()), ylabel="z (km)"
            )

    def arrange(self, values: np.ndarray) -> np.ndarray:
        return values[..., self.order]

    def draw_ground(self, ground: np.ndarray) -> None:
        """From its pressure or its height, as the levels have it."""
        top = self.arrange(ground) / (100 if self.run.level_name == "plev" else 1000)
        self.axes.fill_between(
            self.x, self.axes.get_ylim()[0], top, color=GROUND_COLOUR, linewidth=0, zorder=5
        )


@dataclass(frozen=True)
class Cut:
    """One row or column of the grid, on all levels."""

    scene: Scene
    along: str
    across: str
    index: int

    def field(self, name: str, record: int | None = None) -> np.ndarray:
        moment = {"time": self.scene.record if record is None else record}
        variable = self.scene.run.variable(name).isel(
            {self.across: self.index, **moment}, missing_dims="ignore"
        )
        return np.asarray(variable, dtype=float)

    def samples(self, name: str) -> list[np.ndarray]:
        return self.scene.samples(lambda record: self.field(name, record))

    def view(self, axes: Axes) -> SectionView:
        run = self.scene.run
        view = SectionView(axes, run, self.along)
        view.draw_ground(self.field("surface_pressure" if run.level_name == "plev" else "orography"))
        return view

    @property
    def label(self) -> str:
        place = float(self.scene.run.fields[self.across][self.index])
        if self.across == "lat":
            return f"along {degrees_text(round(place, 2), 'N', 'S')}"
        if self.across == "lon":
            return f"along {degrees_text(round((place + 180) % 360 - 180, 2), 'E', 'W')}"
        return f"at {self.across} = {place / 1000:.4g} km"


def _cuts(scene: Scene, *names: str) -> list[Cut]:
    """Through the user's place, or where the named fields together are strongest."""
    run = scene.run
    rows, columns = run.plane
    if scene.through:
        x, y = scene.through
        offsets = run.fields[columns].values - x
        row = abs(run.fields[rows].values - y).argmin()
        column = abs((offsets + 180) % 360 - 180 if run.on_sphere else offsets).argmin()
    else:
        # All frames of an animation take the same place.
        record = scene.scale_records[-1] if scene.scale_records else scene.record
        strength = np.nan_to_num(sum(run.field(name, record) ** 2 for name in names)).max(axis=0)
        if not strength.any() and run.has(name := "theta_perturbation"):  # Air at rest, such as at the start.
            theta = run.field(name, record) - departure(run, name)[1][:, None, None]
            strength = np.nan_to_num(abs(theta)).max(axis=0)
        row, column = np.unravel_index(strength.argmax(), strength.shape)
    cuts = [Cut(scene, columns, rows, int(row)), Cut(scene, rows, columns, int(column))]
    return cuts[:1] if run.has_one_row else cuts


def flow(scene: Scene) -> Figure:
    return _jet_sections(scene) if scene.run.level_name == "plev" else _wave_sections(scene)


def _jet_sections(scene: Scene) -> Figure:
    run = scene.run
    names = ["speed", "relative_humidity"] if run.has("relative_humidity") else ["speed"]
    figure, panels = new_figure(scene.title, (14, 1 + 4 * len(names)), len(names), 2)
    for cut, column in zip(_cuts(scene, "u", "v")[::-1], panels.reshape(-1, 2).T, strict=True):
        theta = potential_temperature(cut.field("temperature"), run.levels[:, None])
        speed = np.hypot(cut.field("u"), cut.field("v"))
        for axes, name in zip(column, names, strict=True):
            view = cut.view(axes)
            values = speed if name == "speed" else cut.field(name)
            quantity(name).draw(view, values, map(np.hypot, cut.samples("u"), cut.samples("v")), lines=False)
            view.contour(theta, stepped_scale([theta], 10), 0.5, labelled=True)
            axes.set_title(f"{quantity(name).label} and potential temperature (K) {cut.label}")
    return figure


def _panels(run: Run, title: str, count: int) -> tuple[Figure, np.ndarray]:
    """In two columns. Those of a box are about to scale, unless it is very flat."""
    shape = (
        0.4 if run.on_sphere else np.clip(run.levels.max() / 1000 / np.ptp(box_window(run, "x")), 0.4, 0.9)
    )
    width = 6 if shape < 0.7 else 4.4
    return new_panels(title, count, 2, (width, (width - 1.4) * shape + 1))


def _wave_sections(scene: Scene) -> Figure:
    run = scene.run
    cuts = _cuts(scene, "w")
    condensates = [name for name in ("cloud", "rain") if run.has("relative_humidity", name)]
    contents = [(cut, name) for name in ("theta_perturbation", "w") for cut in cuts]
    contents += zip(cuts, "uv", strict=False)
    contents += [(cut, name) for name in condensates or ["exner_perturbation"] for cut in cuts]
    figure, panels = _panels(run, scene.title, len(contents))
    for axes, (cut, name) in zip(panels, contents, strict=True):
        shown, profile = (
            (tracer_quantity(name, True), np.zeros(1)) if name in condensates else departure(run, name)
        )
        values = cut.field(name) - profile[:, None]
        shown.draw(cut.view(axes), values, (sample - profile[:, None] for sample in cut.samples(name)))
        set_title(axes, f"{shown.label} {cut.label}", shown.factor * values)
    return figure


def evolution(scene: Scene) -> Figure:
    run, cut, name = scene.run, _cuts(scene, "w")[0], "theta_perturbation"
    records = run.spread_records(6, scene.record)
    figure, panels = _panels(run, run.title, len(records))
    shown, profile = departure(run, name)
    times = {time_label(run, record): cut.field(name, record) - profile[:, None] for record in records}
    shown.draw_series([cut.view(axes) for axes in panels], times)
    return figure


def tracer(scene: Scene, name: str, level: int | None) -> Figure:
    """A map and two sections, by default through the greatest value."""
    run = scene.run
    shown = tracer_quantity(name, run.has("relative_humidity"))
    if level is None:
        record = scene.scale_records[-1] if scene.scale_records else scene.record
        level = int(np.nan_to_num(run.field(name, record), nan=-np.inf).max(axis=(1, 2)).argmax())
    cuts = _cuts(scene, name) if run.levels.size > 1 else []
    count = len(cuts) + (not run.has_one_row)
    figure, panels = new_figure(scene.title, (8, 1 + 3.2 * count), count)
    figure.set_layout_engine("constrained")
    places: list[tuple[View, np.ndarray, str]] = [
        (cut.view(axes), cut.field(name), cut.label)
        for cut, axes in zip(cuts, panels[count - len(cuts) :], strict=True)
    ]
    if not run.has_one_row:
        places.append(
            (map_view(panels[0], run), scene.on_level(level).field(name), f"at {level_label(run, level)}")
        )
    samples = [np.array([np.nanmin(each), np.nanmax(each)]) for each in scene.field_samples(name)]
    for view, values, where in places:
        shown.draw(view, values, samples, lines=False)
        set_title(view.axes, f"{shown.label} {where}", shown.factor * values)
    return figure
