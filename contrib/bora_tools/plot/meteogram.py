"""The weather at a station against time. Where the run has no values at 2 m or 10 m, it takes the air's."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bora_tools.constants import DAY, FREEZING
from bora_tools.plot.film import HEADING_HEIGHT, Sheet
from bora_tools.plot.scene import hours_text
from bora_tools.plot.stations import Station
from bora_tools.plot.time_axis import TimeAxis, clock_step
from bora_tools.plot.units import KNOT
from bora_tools.results import Run

_PANEL_SIZE = (10.4, 1.15)
_TITLE_HEIGHT = 0.3
_MOST_BARS = 48
_BARB_COUNT = 41


def can_be_drawn(station: Station) -> bool:
    return len(station.series) > 1 and bool({"temperature_2m", "temperature"} & set(station.series))


def meteogram(run: Run, station: Station) -> Figure:
    return _Meteogram(run, station).sheet


class _Meteogram:
    def __init__(self, run: Run, station: Station) -> None:
        self.series: pd.DataFrame = station.series
        self.seconds = self.series.index.to_numpy()
        self.axis = TimeAxis(run, self.seconds[-1])
        self.x = self.seconds / self.axis.unit
        self.is_southern = station.is_southern(run)
        self.aloft = f"at {station.place[2]:g} m" if len(station.place) > 2 else "on the lowest level"
        has = set(self.series).issuperset
        candidates: list[tuple[bool, Callable[[Axes], str]]] = [
            (True, self._temperature),
            (has(["cloud_cover"]) or has(["relative_humidity"]), self._cloud),
            (has(["precipitation"]), self._precipitation),
            (has(["u_10m", "v_10m"]) or has(["u", "v"]), self._wind),
            (any(has([f"{kind}pressure"]) for kind in ("sea_level_", "surface_", "")), self._pressure),
            (has(["cape"]), self._cape),
        ]
        painters = [paint for applies, paint in candidates if applies]
        width, height = _PANEL_SIZE
        pitch = height + _TITLE_HEIGHT
        size = width + 1.6, 0.7 + len(painters) * pitch + HEADING_HEIGHT
        self.sheet = Sheet(f"Meteogram for {station.label(run)}", run, size)
        for number, paint in enumerate(painters):
            below = len(painters) - 1 - number
            axes = self.sheet.add_axes(self.sheet.share(0.8, 0.7 + below * pitch, width, height))
            axes.set_title(paint(axes), loc="left", size=9.5, pad=4)
            self._furnish(axes, below == 0)

    def _furnish(self, axes: Axes, is_lowest: bool) -> None:
        self.axis.label(axes, 20)
        if not is_lowest:
            axes.set_xlabel("")
            axes.tick_params(labelbottom=False)
        axes.grid()
        if self.axis.start and self.axis.end < 20 * DAY:
            for midnight in self.axis.round_times(DAY):
                axes.axvline(midnight / self.axis.unit, color="#777777", linewidth=0.7)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(
                loc="lower right",
                bbox_to_anchor=(1, 1),
                ncols=4,
                borderaxespad=0,
                borderpad=0.2,
                fontsize=8.5,
            )

    def _values(self, name: str) -> np.ndarray:
        return self.series[name].to_numpy()

    def _at(self, seconds: np.ndarray, name: str) -> np.ndarray:
        return np.interp(seconds, self.seconds, self._values(name))

    def _temperature(self, axes: Axes) -> str:
        has_screen = "temperature_2m" in self.series
        celsius = self._values("temperature_2m" if has_screen else "temperature") - FREEZING
        axes.plot(self.x, celsius, color="#d1262c", label="temperature")
        if has_screen and "dewpoint_2m" in self.series:
            axes.plot(self.x, self._values("dewpoint_2m") - FREEZING, color="#1d8a4a", label="dew point")
        _widen(axes, 4)
        if np.prod(axes.get_ylim()) < 0:
            axes.axhline(0, color="#1747a6", linewidth=0.8, linestyle="--")
        axes.set_ylabel("°C")
        extremes = f"{np.fmin.reduce(celsius):z.1f} to {np.fmax.reduce(celsius):z.1f} °C"
        return f"Temperature {'at 2 m' if has_screen else self.aloft}: {extremes}"

    def _cloud(self, axes: Axes) -> str:
        titles = []
        if "cloud_cover" in self.series:
            axes.fill_between(
                self.x, 100 * self._values("cloud_cover"), color="#aab3be", linewidth=0, label="cloud"
            )
            titles.append("cloud cover")
        if "relative_humidity" in self.series:
            axes.plot(self.x, self._values("relative_humidity"), color="#1d7584", label="humidity")
            titles.append(f"relative humidity {self.aloft}")
        axes.set(ylim=(0, 105), ylabel="%")
        return ", and ".join(titles).capitalize()

    def _precipitation(self, axes: Axes) -> str:
        step = clock_step(self.axis.end, _MOST_BARS)
        edges = np.unique(np.r_[0, self.axis.round_times(step), self.axis.end])
        bars = {"x": edges[:-1] / self.axis.unit, "width": np.diff(edges) / self.axis.unit, "align": "edge"}
        for name, label, colour in (("precipitation", "rain", "#3a8fd4"), ("snowfall", "snow", "#c58ad9")):
            if name in self.series:  # The snow is part of the precipitation, and covers that much of its bar.
                fallen = np.diff(self._at(edges, name))
                axes.bar(height=fallen, color=colour, edgecolor="white", linewidth=0.5, label=label, **bars)
        axes.set(ylim=(0, max(1, axes.get_ylim()[1])), ylabel="mm")
        total = self._values("precipitation")
        return f"Precipitation per {hours_text(step)}: {total[-1] - total[0]:z.1f} mm in all"

    def _wind(self, axes: Axes) -> str:
        has_mast = {"u_10m", "v_10m"} <= set(self.series)
        names = ("u_10m", "v_10m") if has_mast else ("u", "v")
        speed = np.hypot(*map(self._values, names)) / KNOT
        axes.plot(self.x, speed, color="#27408b", label="mean wind")
        if has_mast and "gust_10m" in self.series:
            axes.plot(self.x, self._values("gust_10m") / KNOT, color="#e8802a", label="gusts")
        top = 1.5 * max(10, axes.get_ylim()[1])
        times = np.linspace(0, self.axis.end, 2 * _BARB_COUNT + 1)[1::2]
        axes.barbs(
            *(times / self.axis.unit, np.full(times.size, 0.84 * top)),
            *(self._at(times, name) / KNOT for name in names),
            flip_barb=self.is_southern,
            length=5.3,
            linewidth=0.7,
            sizes={"emptybarb": 0.1},
            pivot="middle",
        )
        axes.set(ylim=(0, top), ylabel="kt")
        axes.secondary_yaxis(
            "right", functions=(lambda kt: kt * KNOT, lambda speed: speed / KNOT)
        ).set_ylabel("m/s")
        return f"Wind {'at 10 m' if has_mast else self.aloft}"

    def _pressure(self, axes: Axes) -> str:
        titles = {
            "sea_level_pressure": "Sea-level pressure",
            "surface_pressure": "Surface pressure",
            "pressure": f"Pressure {self.aloft}",
        }
        name = next(name for name in titles if name in self.series)
        axes.plot(self.x, self._values(name) / 100, color="black")
        _widen(axes, 4)
        axes.set_ylabel("hPa")
        return titles[name]

    def _cape(self, axes: Axes) -> str:
        axes.fill_between(self.x, self._values("cape"), color="#f0a04b", linewidth=0)
        axes.set(ylim=(0, max(500, axes.get_ylim()[1])), ylabel="J/kg")
        return "CAPE of the lowest air"


def _widen(axes: Axes, least_range: float) -> None:
    """Keeps a trifling change from filling the panel."""
    low, high = axes.dataLim.intervaly
    if np.isfinite([low, high]).all():
        margin = max(0.08 * (high - low), (least_range - high + low) / 2)
        axes.set_ylim(low - margin, high + margin)
