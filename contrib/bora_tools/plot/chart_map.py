"""The map of the forecaster's charts, by Cartopy: Robinson's for the globe, and stereographic for a part."""

import numpy as np
from cartopy import crs
from matplotlib import patheffects

from bora_tools.figures import literal
from bora_tools.plot import earth
from bora_tools.plot.film import HEADING_HEIGHT, Sheet
from bora_tools.plot.stations import Station
from bora_tools.plot.views import SphereView, View
from bora_tools.plot.window_map import region_centre
from bora_tools.results import Run

_SPHERE = crs.Globe(ellipse=None, semimajor_axis=6371229, semiminor_axis=6371229)
_DEGREES = crs.PlateCarree(globe=_SPHERE)
_LARGEST_MAP = (12.2, 7.0)
_MARGINS = (0.6, 0.35, 1.1)
"""Left of the map, below it and right of it, in inches."""
_LEAST_WIDTH = 10
_BARB_GAP = 0.36
_MOST_NAMES = 20
_WIDEST_STEREOGRAPHIC = 140
"""In degrees of longitude. A wider window is drawn as longitude against latitude."""


class ChartMap(SphereView):
    """Cartopy draws the frame. The fields go on a plain panel above it, on a grid that is projected once."""

    def __init__(self, run: Run, title: str, stations: list[Station]) -> None:
        self.run = run
        lon, lat = run.fields["lon"].values, run.fields["lat"].values
        bounds = (lon.min(), lon.max(), lat.min(), lat.max()) if run.is_window else (-180, 180, -90, 90)
        self.projection = _projection(run, bounds)
        if run.is_window:
            self.x, self.y = self.project(*np.meshgrid(lon, lat))
            is_known = np.isfinite(run.fields["orography"].values)
            x, y = (each[is_known] if is_known.sum() > 3 else each for each in (self.x, self.y))
            limits = (x.min(), x.max()), (y.min(), y.max())
        else:
            super().__init__(None, run, -180, -90, 90)
            limits = self.projection.x_limits, self.projection.y_limits
        self._lay_out(title, *limits)
        earth.draw_outlines(self.axes, self.project, bounds)
        self.outline_relaxation_zone()
        if run.is_window and not region_centre(run.parameters):  # Else no data would look like no rain.
            for edge in (np.s_[0], np.s_[-1], np.s_[:, 0], np.s_[:, -1]):
                self.axes.plot(self.x[edge], self.y[edge], color="black", linewidth=0.6)
        self._mark(stations)
        self._place_barbs()

    def project(self, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if not self.run.is_window:  # The columns that close the seam would else land on the other side.
            lon = np.clip(lon, -179.999, 179.999)
        points = self.projection.transform_points(_DEGREES, np.ravel(lon), np.ravel(lat))
        points[~np.isfinite(points)] = np.nan
        return points[:, 0].reshape(np.shape(lon))[()], points[:, 1].reshape(np.shape(lon))[()]

    def arrange(self, values: np.ndarray) -> np.ndarray:
        return (View if self.run.is_window else SphereView).arrange(self, values)

    def barbs(self, u: np.ndarray, v: np.ndarray) -> None:
        """From the grid's eastward and northward winds in knots."""
        u, v = u[self._barb_points], v[self._barb_points]
        along = u * self._east + v * self._north
        wind = np.hypot(u, v) * np.exp(1j * np.angle(along))
        self.axes.barbs(
            *(*self._barb_places, wind.real, wind.imag),
            flip_barb=self._is_southern,
            length=4.8,
            linewidth=0.55,
            sizes={"emptybarb": 0.08},
            pivot="middle",
            zorder=3,
        )

    def _lay_out(self, title: str, x_limits: tuple[float, float], y_limits: tuple[float, float]) -> None:
        extent = np.ptp([x_limits, y_limits], axis=1)
        self._inches_per_unit = min(_LARGEST_MAP / extent)
        width, height = self._inches_per_unit * extent
        left, bottom, right = _MARGINS
        spare, key_height = max(0, _LEAST_WIDTH - left - width - right), max(height, 3)
        size = left + width + right + spare, bottom + key_height + HEADING_HEIGHT
        self.sheet = Sheet(title, self.run, size)
        left += spare / 2
        panel = self.sheet.share(left, bottom + key_height - height, width, height)
        frame = self.sheet.add_axes(panel, projection=self.projection)
        frame.set(xlim=x_limits, ylim=y_limits)
        frame.gridlines(
            _DEGREES,
            draw_labels={"bottom": "x", "left": "y"} if self.run.is_window else False,
            x_inline=False,
            y_inline=False,
            rotate_labels=False,
            xlabel_style={"size": 8},
            ylabel_style={"size": 8},
            color="#555555",
            linestyle=":",
            **({} if self.run.is_window else {"xlocs": range(-150, 180, 30), "ylocs": range(-60, 90, 30)}),
        )
        self.axes = self.sheet.add_axes(panel, xlim=x_limits, ylim=y_limits)
        self.axes.set_axis_off()
        self.key = self.sheet.add_axes(self.sheet.share(left + width + 0.2, bottom, 0.2, key_height))

    def _mark(self, stations: list[Station]) -> None:
        halo = [patheffects.withStroke(linewidth=2, foreground="white")]
        for station in (each for each in stations if each.place):
            place = self.project(np.array((station.place[0] + 180) % 360 - 180), np.array(station.place[1]))
            self.axes.plot(*place, "o", color="black", markeredgecolor="white", markersize=5, zorder=5)
            if len(stations) <= _MOST_NAMES:
                name = literal(station.name[:24])
                self.axes.annotate(name, place, (4, 3), textcoords="offset points", size=8, path_effects=halo)

    def _place_barbs(self) -> None:
        """Evenly over the picture. Each takes its wind from the nearest point of the grid."""
        gap = _BARB_GAP / self._inches_per_unit
        ticks = (
            np.arange(low + gap / 2, high, gap) for low, high in (self.axes.get_xlim(), self.axes.get_ylim())
        )
        x, y = (each.ravel() for each in np.meshgrid(*ticks))
        lon, lat, _ = _DEGREES.transform_points(self.projection, x, y).T
        is_on_map = abs(lat) < 88
        x, y, lon, lat = (each[is_on_map] for each in (x, y, lon, lat))
        grid_lon, grid_lat = self.run.fields["lon"].values, self.run.fields["lat"].values
        lon_gaps = abs((lon[:, None] - grid_lon + 180) % 360 - 180)
        lat_gaps = abs(lat[:, None] - grid_lat)
        rows, columns = lat_gaps.argmin(axis=1), lon_gaps.argmin(axis=1)
        on_grid = (lon_gaps.min(axis=1) <= np.diff(grid_lon).max() / 2) & (
            lat_gaps.min(axis=1) <= np.diff(grid_lat).max() / 2
        )
        kept = on_grid & np.isfinite(self.run.fields["orography"].values[rows, columns])
        self._barb_points, self._barb_places = (rows[kept], columns[kept]), (x[kept], y[kept])
        lon, lat = lon[kept], lat[kept]
        self._is_southern = lat < 0

        def step(east: np.ndarray | float, north: float) -> np.ndarray:
            dx, dy = np.subtract(self.project(lon + east, lat + north), self.project(lon, lat))
            return dx + 1j * dy

        # Where equal steps to the east and to the north lead on the map, as complex numbers.
        self._east, self._north = step(1e-4 / np.cos(np.radians(lat)), 0), step(0, 1e-4)


def _projection(run: Run, bounds: earth.Bounds) -> crs.Projection:
    if not run.is_window:
        return crs.Robinson(globe=_SPHERE)
    west, east, south, north = bounds
    centre = region_centre(run.parameters)
    lon, lat = centre or ((west + east) / 2, (south + north) / 2)
    if centre or east - west <= _WIDEST_STEREOGRAPHIC:
        return crs.Stereographic(lat, lon, globe=_SPHERE)
    return crs.PlateCarree((lon + 180) % 360 - 180, globe=_SPHERE)
