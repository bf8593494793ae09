"""The maps of a forecast, in a forecaster's units. Fixed scales let frames and runs be compared."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bora_tools.constants import FREEZING
from bora_tools.plot import scales
from bora_tools.plot.charts import draw_isobars
from bora_tools.plot.film import Film
from bora_tools.plot.scales import Scale, add_key, banded_scale, blend, stepped_scale
from bora_tools.plot.scene import Scene, hours_text, level_label
from bora_tools.plot.stations import Station
from bora_tools.plot.units import KNOT
from bora_tools.results import Run

if TYPE_CHECKING:
    from bora_tools.plot.chart_map import ChartMap

_ISOBAR_SMOOTHING = 0.2
"""In degrees. On a fine grid the isobars would else trace every valley."""
_TROPOPAUSE = 2
"""In PVU."""

_FROST = ["#f3e3f5", "#d3a4dc", "#a566c2", "#7550b5", "#4f5fc9", "#3f86dd", "#5fb0ec", "#9ad5f5", "#dcf3fb"]
_THAW = ["#3f9f63", "#8acb70", "#d9e878", "#fbe067", "#f9b044", "#f0762f", "#d63a2a", "#9c1730", "#e58fb4"]
_TEMPERATURE = banded_scale(range(-40, 41, 2), [*blend(_FROST, 21), *blend(_THAW, 21)], "both")
_GUSTS = banded_scale([15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80], blend(scales.WIND_COLOURS, 13)[2:])
_CLOUD = banded_scale([10, 30, 50, 70, 90], ["#eef1f5", "#d0d7e1", "#8d9cb0"])
_RAIN = banded_scale([0.1, 0.5, 1, 2, 5, 10, 20, 30, 50], scales.RAIN_COLOURS)
_RAIN_TOTAL = banded_scale([1, 2, 5, 10, 20, 30, 50, 75, 100, 150, 200], scales.RAIN_COLOURS)
_CAPE = banded_scale(
    [50, 100, 250, 500, 750, 1000, 1500, 2000, 3000, 4000],
    ["#e2f2dc", "#9bd58f", "#f4ee6a", "#f7ab3e", "#e2452f", "#a3195b", "#c77be0"],
)
_REFLECTIVITY = banded_scale(range(5, 75, 5), scales.RADAR_COLOURS)
_POTENTIAL_VORTICITY = banded_scale(
    [0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8],
    [
        *("#8fb4dc", "#b5d0ea", "#d3e5f3", "#e8f2f8", "#f8fbf4", "#fdeb9c"),
        *("#fcc765", "#f79a4a", "#e8633c", "#c73652", "#9a3d9c"),
    ],
    "both",
)


def _no_lines(_view: "ChartMap", _scene: Scene, _values: np.ndarray) -> str:
    return ""


@dataclass(frozen=True)
class ForecastMap:
    title: str
    key: str
    unit: str
    scale: Scale
    needs: tuple[str, ...]
    read: Callable[[Scene], np.ndarray]
    """The shaded values, in the unit."""
    add_lines: Callable[["ChartMap", Scene, np.ndarray], str] = _no_lines
    """Draws over the shading, and says what."""
    is_sum: bool = False
    """Then there is nothing to show at the start."""
    tints_land: bool = True

    def film(self, run: Run, stations: list[Station], stride: int) -> Film:
        """Frames lie `stride` outputs apart."""
        from bora_tools.plot.chart_map import ChartMap  # Cartopy may be absent.

        view = ChartMap(run, self.title, stations)
        add_key(view.key, self.scale, f"{self.key} ({self.unit})")

        def draw(time: float) -> str:
            scene = Scene(run, run.record_at(time), stride=stride)
            values = self.read(scene)
            view.shade(values, self.scale)
            return "; ".join(filter(None, (self._extremes(values), self.add_lines(view, scene, values))))

        return Film(view.sheet, draw, view.tint_land) if self.tints_land else Film(view.sheet, draw)

    def _extremes(self, values: np.ndarray) -> str:
        known = values[np.isfinite(values)]
        if not known.size:
            return ""
        digits = int(abs(known).max() < 100)
        least = f"{known.min():z.{digits}f} to" if self.scale.extend == "both" else "up to"
        return f"{least} {known.max():z.{digits}f} {self.unit}"


def _freezing_line(view: "ChartMap", _scene: Scene, celsius: np.ndarray) -> str:
    view.isoline(celsius, 0, "#10328c", 0.8)
    return "blue line: 0 °C"


def _barbs(view: "ChartMap", scene: Scene, _gusts: np.ndarray) -> str:
    view.barbs(scene.field("u_10m") / KNOT, scene.field("v_10m") / KNOT)
    return "barbs: mean wind"


def _fallen(scene: Scene, name: str = "precipitation") -> np.ndarray:
    return scene.field(name) - scene.run.field(name, scene.previous_record)


def _rain_lines(view: "ChartMap", scene: Scene, fallen: np.ndarray) -> str:
    run = scene.run
    remarks = [f"in {hours_text(run.times[scene.record] - run.times[scene.previous_record])}"]
    if run.has("snowfall"):
        is_snow = (fallen > _RAIN.levels[0]) & (_fallen(scene, "snowfall") > fallen / 2)
        if is_snow.any():
            view.stipple(is_snow)
            remarks.append("dots: snow")
    if run.has("sea_level_pressure"):
        remarks.append(draw_isobars(view, scene, True, 0.45, _ISOBAR_SMOOTHING))
    return "; ".join(remarks)


def _tropopause_level(run: Run) -> int:
    """The level nearest to 300 hPa that has one above and one below."""
    return int(np.clip(run.nearest_level(30000), 1, run.levels.size - 2))


def _potential_vorticity(scene: Scene) -> np.ndarray:
    """Its sign is turned in the south, so that the stratosphere has the same colours everywhere."""
    from bora_tools.plot.potential_vorticity import on_pressure_level  # MetPy may be absent.

    sign = np.where(scene.run.fields["lat"].values < 0, -1, 1)[:, None]
    return sign * on_pressure_level(scene, _tropopause_level(scene.run))


def _tropopause_lines(view: "ChartMap", scene: Scene, values: np.ndarray) -> str:
    level = _tropopause_level(scene.run)
    view.isoline(values, _TROPOPAUSE, "#7a1020", 1.1)
    remark = f"at {level_label(scene.run, level)}; red line: {_TROPOPAUSE} PVU"
    if not scene.run.has("geopotential_height"):
        return remark
    heights = scene.run.variable("geopotential_height")[scene.record, level].values / 10
    scale = stepped_scale([heights], 16)
    view.contour(heights, scale, 0.45, labelled=True)
    return f"{remark}; height every {scale.spacing:g} dam"


MAPS = {
    "temperature": ForecastMap(
        title="Temperature at 2 m",
        key="Temperature",
        unit="°C",
        scale=_TEMPERATURE,
        needs=("temperature_2m",),
        read=lambda scene: scene.field("temperature_2m") - FREEZING,
        add_lines=_freezing_line,
    ),
    "wind": ForecastMap(
        title="Wind and gusts at 10 m",
        key="Gusts",
        unit="kt",
        scale=_GUSTS,
        needs=("gust_10m", "u_10m", "v_10m"),
        read=lambda scene: scene.field("gust_10m") / KNOT,
        add_lines=_barbs,
    ),
    "cloud": ForecastMap(
        title="Cloud",
        key="Cloud cover",
        unit="%",
        scale=_CLOUD,
        needs=("cloud_cover",),
        read=lambda scene: np.clip(100 * scene.field("cloud_cover"), 0, 100),
        tints_land=False,  # The tint would pass for thin cloud.
    ),
    "rain": ForecastMap(
        title="Rain and snow",
        key="Precipitation",
        unit="mm",
        scale=_RAIN,
        needs=("precipitation",),
        read=_fallen,
        add_lines=_rain_lines,
        is_sum=True,
    ),
    "rain-total": ForecastMap(
        title="Rain and snow since the start",
        key="Precipitation",
        unit="mm",
        scale=_RAIN_TOTAL,
        needs=("precipitation",),
        read=lambda scene: scene.field("precipitation"),
        is_sum=True,
    ),
    "cape": ForecastMap(
        title="CAPE",
        key="CAPE of the lowest air",
        unit="J/kg",
        scale=_CAPE,
        needs=("cape",),
        read=lambda scene: scene.field("cape"),
    ),
    "reflectivity": ForecastMap(
        title="Radar reflectivity",
        key="Greatest reflectivity in the column",
        unit="dBZ",
        scale=_REFLECTIVITY,
        needs=("reflectivity",),
        read=lambda scene: scene.field("reflectivity"),
    ),
    "potential-vorticity": ForecastMap(
        title="Potential vorticity",
        key="Potential vorticity, with its sign turned in the south",
        unit="PVU",
        scale=_POTENTIAL_VORTICITY,
        needs=("temperature", "u", "v"),
        read=_potential_vorticity,
        add_lines=_tropopause_lines,
    ),
}
