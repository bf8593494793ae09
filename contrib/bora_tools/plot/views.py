"""Panels that show a run's grid: the sphere, a hemisphere or a window of it, a box or a slice."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.patches import Circle

from bora_tools.plot import earth
from bora_tools.plot.scales import Scale
from bora_tools.plot.window_map import WindowMap, degrees_text, region_centre
from bora_tools.results import Run

GROUND_COLOUR = "#6b5b45"


class View:
    """A subclass sets `x` and `y`, the places in the panel of the values that `arrange` returns."""

    x: np.ndarray
    y: np.ndarray

    def __init__(self, axes: Axes, run: Run) -> None:
        self.axes = axes
        self.run = run

    def arrange(self, values: np.ndarray) -> np.ndarray:
        return values

    def shade(self, values: np.ndarray, scale: Scale) -> ScalarMappable:
        arranged = self.arrange(values)
        return self.axes.contourf(
            self.x, self.y, arranged, scale.levels, cmap=scale.colours, norm=scale.norm, extend=scale.extend
        )

    def boxes(self, values: np.ndarray, **style: object) -> ScalarMappable:
        return self.axes.pcolormesh(self.x, self.y, self.arrange(values), shading="nearest", **style)

    def contour(self, values: np.ndarray, scale: Scale, width: float = 0.6, labelled: bool = False) -> None:
        arranged = np.ma.masked_invalid(self.arrange(values))
        levels = [level for level in scale.levels if arranged.min() < level < arranged.max()]
        if levels:
            lines = self.axes.contour(self.x, self.y, arranged, levels, colors="#1c2230", linewidths=width)
            if labelled:
                self.axes.clabel(lines, levels[::2], fmt="%g", fontsize=6.5, inline_spacing=2)

    def isoline(self, values: np.ndarray, level: float, colour: str, width: float, style: str = "-") -> None:
        arranged = np.ma.masked_invalid(self.arrange(values))
        if arranged.min() < level < arranged.max():
            self.axes.contour(
                self.x, self.y, arranged, [level], colors=colour, linewidths=width, linestyles=style, zorder=4
            )

    def stipple(self, is_marked: np.ndarray) -> None:
        marked = self.arrange(is_marked.astype(float))
        self.axes.contourf(self.x, self.y, marked, [0.5, 2], colors="none", hatches=["..."])

    def outline_relaxation_zone(self) -> None:
        if self.run.has("relaxation_zone"):
            self.isoline(self.run.field("relaxation_zone", 0), 0.5, "k", 0.7, "--")

    def outline_mountains(self) -> None:
        if self.run.has("orography"):
            ground = self.arrange(self.run.fields["orography"].values)
            ground = np.ma.masked_invalid(ground)
            if np.ptp(ground, axis=1).max() > 1e-2 * np.ptp(ground):
                levels = ground.min() + np.ptp(ground) * np.array([0.03, 0.5])
                self.axes.contour(self.x, self.y, ground, levels, colors=GROUND_COLOUR, linewidths=0.9)


class SphereView(View):
    def __init__(self, axes: Axes, run: Run, west: float, southmost: float, northmost: float) -> None:
        super().__init__(axes, run)
        self.west = west
        lon, lat = run.fields["lon"].values, run.fields["lat"].values
        # One column more on each side closes the seam, and a row at each pole the holes there.
        shifted = (lon - west) % 360 + west
        order = np.argsort(shifted)
        self.columns = np.r_[order[-1], order, order[0]]
        lon = np.r_[shifted.max() - 360, shifted[order], shifted.min() + 360]
        lat = np.r_[-90, lat, 90]
        self.rows = slice(max(0, np.searchsorted(lat, southmost) - 1), np.searchsorted(lat, northmost) + 1)
        self.x, self.y = self.project(*np.meshgrid(lon, lat[self.rows]))

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return lon, lat

    def arrange(self, values: np.ndarray) -> np.ndarray:
        return np.vstack([values[0], values, values[-1]])[self.rows, self.columns]

    def draw_ground(self) -> None:
        """The Earth's coasts under real weather, else the outline of the case's mountains."""
        if self.run.is_on_earth:
            earth.draw_outlines(self.axes, self.project, (self.west, self.west + 360, -90, 90), GROUND_COLOUR)
        else:
            self.outline_mountains()

    def tint_land(self) -> None:
        """In a window, the higher the ground, the darker."""
        if self.run.is_window:
            ground = np.ma.masked_invalid(self.run.fields["orography"].values)
            for height in np.linspace(0, ground.max(), 5)[1:-1] if ground.max() > 0 else []:
                self.axes.contourf(self.x, self.y, ground, [height, np.inf], colors=GROUND_COLOUR, alpha=0.1)
        elif self.run.is_on_earth:
            lon, lat, relief = earth.relief(self.west)
            places = self.project(*np.meshgrid(lon, lat))
            self.axes.contourf(*places, relief, [0, 1e4], colors=GROUND_COLOUR, alpha=0.16)

    def wind_at(self, record: int, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        """East and north components, from the nearest grid points."""
        rows, columns = self.run.area_weights.shape
        nearest = ((lat + 90) / 180 * rows).astype(int), (lon % 360 / 360 * columns).astype(int)
        return np.array([self.run.field(name, record)[nearest] for name in ("u", "v")])

    def _arrows(self, x: np.ndarray, y: np.ndarray, wind: np.ndarray, top_speed: float, gap: float) -> None:
        self.axes.quiver(
            *(x, y, *wind),
            angles="xy",
            scale_units="xy",
            scale=top_speed / (1.5 * gap),
            units="inches",
            width=0.009,
            headwidth=4,
            minlength=0,
            pivot="middle",
            color="#27408b",
            alpha=0.75,
            zorder=3,
        )


class GlobalView(SphereView):
    """Longitude against latitude."""

    def __init__(self, axes: Axes, run: Run) -> None:
        west = -180 if run.is_on_earth or run.case == "galewsky" else 0
        super().__init__(axes, run, west, -90, 90)
        axes.set(xlim=(west, west + 360), ylim=(-90, 90), aspect="equal")
        meridians, parallels = range(west, west + 361, 60), range(-90, 91, 30)
        axes.set_xticks(meridians, [degrees_text((lon + 180) % 360 - 180, "E", "W") for lon in meridians])
        axes.set_yticks(parallels, [degrees_text(lat, "N", "S") for lat in parallels])
        axes.tick_params(labelsize=7.5, length=2)
        self.draw_ground()

    def arrows(self, record: int, top_speed: float) -> None:
        gap = 7.5
        lon, lat = np.meshgrid(self.west + np.arange(gap / 2, 360, gap), np.arange(gap / 2 - 90, 90, gap))
        self._arrows(lon, lat, self.wind_at(record, lon, lat), top_speed, gap)


class PolarView(SphereView):
    """Stereographic, out to 20° from the equator. `sign` is 1 for the north and -1 for the south."""

    def __init__(self, axes: Axes, run: Run, sign: int) -> None:
        self.sign = sign
        edge = 20
        super().__init__(axes, run, 0, *sorted((sign * edge, sign * 90)))
        self.radius = float(self._radius_at(sign * edge))
        reach = 1.01 * self.radius
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        axes.set_title("North" if sign > 0 else "South")
        axes.set_axis_off()
        # A white ring hides all that lies beyond the edge.
        turn = np.exp(2j * np.pi * np.linspace(0, 1, 361))
        ring = self.radius * np.r_[turn, 2 * turn[::-1]]
        axes.fill(ring.real, ring.imag, color="white", linewidth=0, zorder=4)
        axes.add_patch(Circle((0, 0), self.radius, fill=False, linewidth=0.6, zorder=5))
        for lat in (40, 60, 80):
            parallel = self._radius_at(sign * lat) * turn
            axes.plot(parallel.real, parallel.imag, ":", color="grey", linewidth=0.5)
        self.draw_ground()

    def _radius_at(self, lat: np.ndarray | float) -> np.ndarray:
        return np.tan(np.radians(90 - self.sign * lat) / 2)

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        radius = self._radius_at(lat)
        return radius * np.sin(np.radians(lon)), -self.sign * radius * np.cos(np.radians(lon))

    def arrows(self, record: int, top_speed: float) -> None:
        gap = self.radius / 12
        ticks = np.arange(gap / 2 - self.radius, self.radius, gap)
        x, y = (coordinate.ravel() for coordinate in np.meshgrid(ticks, ticks))
        lon = np.arctan2(x, -self.sign * y)
        lat = self.sign * (90 - 2 * np.degrees(np.arctan(np.hypot(x, y))))
        east = np.array([np.cos(lon), self.sign * np.sin(lon)])
        north = np.array([-east[1], east[0]])
        u, v = self.wind_at(record, np.degrees(lon), lat)
        self._arrows(x, y, u * east + v * north, top_speed, gap)


class WindowView(SphereView):
    """A region or a window, with its terrain. A dashed line shows where the relaxation zone begins."""

    def __init__(self, axes: Axes, run: Run) -> None:
        View.__init__(self, axes, run)
        self.map, self.x, self.y, is_known = _window_map(run)
        self.west = self.map.bounds[0]
        self.map.frame(axes, self.x[is_known], self.y[is_known], run.is_on_earth)
        self.outline_relaxation_zone()
        if not run.is_on_earth:
            self.outline_mountains()

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.map.project(lon, lat)

    def arrange(self, values: np.ndarray) -> np.ndarray:
        return values

    def arrows(self, record: int, top_speed: float) -> None:
        stride = max(self.x.shape) // 36 + 1
        some = np.s_[stride // 2 :: stride, stride // 2 :: stride]
        lon, lat = (each[some] for each in np.meshgrid(self.run.fields["lon"], self.run.fields["lat"]))
        x, y = self.x[some], self.y[some]
        east = np.array(self.project(lon + 1e-4, lat)) - [x, y]
        east /= np.hypot(*east)
        u, v = (self.run.field(name, record)[some] for name in ("u", "v"))
        wind = np.ma.masked_invalid(u * east + v * np.array([-east[1], east[0]]))
        self._arrows(x, y, wind, top_speed, np.ptp(self.axes.get_xlim()) / 36)


def _window_map(run: Run) -> tuple[WindowMap, np.ndarray, np.ndarray, np.ndarray]:
    """The map, the places on it of the grid's points, and which of them have values."""
    lon, lat = np.meshgrid(run.fields["lon"].values, run.fields["lat"].values)
    window = WindowMap((lon.min(), lon.max(), lat.min(), lat.max()), region_centre(run.parameters))
    is_known = np.isfinite(run.fields["orography"].values)
    return window, *window.project(lon, lat), is_known if is_known.sum() > 3 else np.isfinite(lon)


def sphere_view(axes: Axes, run: Run) -> GlobalView | WindowView:
    return WindowView(axes, run) if run.is_window else GlobalView(axes, run)


class PlanView(View):
    """A box from above, in km, without the sponge layers."""

    def __init__(self, axes: Axes, run: Run) -> None:
        super().__init__(axes, run)
        self.x, self.y = run.fields["x"].values / 1000, run.fields["y"].values / 1000
        axes.set(xlim=box_window(run, "x"), ylim=box_window(run, "y"), xlabel="x (km)", ylabel="y (km)")
        axes.set_box_aspect(plan_shape(run))
        self.outline_mountains()


def map_view(axes: Axes, run: Run) -> View:
    """The usual view of the run's rows and columns."""
    return (
        sphere_view(axes, run)
        if run.on_sphere
        else PlanView(axes, run)
        if "y" in run.plane
        else SliceView(axes, run)
    )


def box_window(run: Run, name: str) -> tuple[float, float]:
    """The range of x or y between the sponge layers, in km."""
    places = run.fields[name].values
    size, side = places[0] + places[-1], float(run.parameters.get("Atmosphere/Sponge/Side width", 0))
    is_off = name == "y" and run.parameters.get("Atmosphere/Sponge/Sides in y") == "false"
    side = 0 if is_off or 2 * side >= size else side
    return side / 1000, (size - side) / 1000


def sponge_base(run: Run) -> float:
    """The height in m at which the top sponge of a three-dimensional run begins."""
    lid, depth = (
        run.parameters.get("Vertical/Lid", "inf"),
        run.parameters.get("Atmosphere/Sponge/Top depth", 0),
    )
    return float(lid) - float(depth)


def plan_shape(run: Run) -> float:
    """The height of a map's panel over its width."""
    if run.is_window:
        _, x, y, is_known = _window_map(run)
        return float(np.clip(np.ptp(y[is_known]) / np.ptp(x[is_known]), 0.25, 2))
    if run.on_sphere:
        return 0.5
    return float(np.clip(np.ptp(box_window(run, "y")) / np.ptp(box_window(run, "x")), 0.25, 2))


class SliceView(View):
    """In km, without the sponge layers, and to scale unless the domain is very flat."""

    def __init__(self, axes: Axes, run: Run) -> None:
        super().__init__(axes, run)
        self.x, self.y = run.fields["x"].values / 1000, run.fields["z"].values / 1000
        left, right, top = _slice_window(run)
        axes.set(xlim=(left, right), ylim=(0, top), xlabel="x (km)", ylabel="z (km)")
        axes.set_box_aspect(slice_shape(run))
        if run.has("orography"):
            ground = run.fields["orography"].values / 1000
            floor = min(0, ground.min())
            axes.set_ylim(bottom=floor)
            axes.fill_between(self.x, floor, ground, color=GROUND_COLOUR, linewidth=0, zorder=3)


def slice_shape(run: Run) -> float:
    """The height of a slice's panel over its width."""
    left, right, top = _slice_window(run)
    return float(np.clip(top / (right - left), 0.25, 2))


def _slice_window(run: Run) -> tuple[float, float, float]:
    x, z = run.fields["x"].values, run.fields["z"].values
    width, height = x[0] + x[-1], z[-1] + (z[-1] - z[0]) / max(1, z.size - 1) / 2
    side, top = (float(run.parameters.get(f"Slice/Sponge/{name}", 0)) for name in ("Side width", "Top depth"))
    if 2 * side >= width or top >= height:
        side = top = 0
    return side / 1000, (width - side) / 1000, (height - top) / 1000
