"""Which of the forecaster's charts a run gets, and at which times."""

import importlib
import sys
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np

from bora_tools.errors import InputError
from bora_tools.plot import cross_section, meteogram
from bora_tools.plot.caption import Caption
from bora_tools.plot.film import Film
from bora_tools.plot.forecast_maps import MAPS
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import time_tag
from bora_tools.plot.stations import Station
from bora_tools.plot.transect import Transect, default_transect
from bora_tools.results import Run

KINDS = (*MAPS, "cross-section", "meteogram", "skew-t")
DEFAULT_FRAME_COUNT = 25
_DEFAULT_STATION_COUNTS = {"meteogram": 20, "skew-t": 3}
_LIBRARIES = {
    "cartopy.crs": (
        "the forecast maps",
        "Cartopy",
        "'pip install cartopy', or on Debian 'apt install python3-cartopy'",
    ),
    "metpy.calc": ("the skew-T and potential vorticity", "MetPy", "'pip install metpy'"),
}


@dataclass(frozen=True)
class Request:
    """What the user wants. Where that is None or empty, the charts choose."""

    kinds: Collection[str]
    is_explicit: bool
    """Whether the user has named the kinds."""
    records: list[int]
    most_frames: int
    stations: list[Station] | None
    line: Transect | None
    is_animated: bool


class Charts:
    def __init__(self, gallery: Gallery, run: Run, stations: list[Station], request: Request) -> None:
        self.gallery, self.run, self.stations, self.request = gallery, run, stations, request
        self.notes: set[str] = set()
        last = run.times.size - 1
        # An even stride keeps the rain's intervals equal.
        self.stride = 1 if request.records else max(1, -(-last // max(1, request.most_frames - 1)))
        records = request.records or [*range(0, last, self.stride), last][-request.most_frames :]
        self.times = run.times[sorted(set(records))]

    def draw(self) -> None:
        if not self.run.level_name:
            return
        if self.run.is_on_earth and self.run.on_sphere and min(self.run.area_weights.shape) > 2:
            self._draw_maps()
        if "cross-section" in self.request.kinds and not self.run.is_column:
            self._draw_section()
        for station in self._chosen("meteogram", filter(meteogram.can_be_drawn, self.stations)):
            caption = Caption(f"{station.name}: meteogram", "Stations", self._rank(station))
            self.gallery.add_picture(
                f"meteogram-{station.stem}", meteogram.meteogram(self.run, station), caption
            )
        self._draw_soundings()

    def _draw_maps(self) -> None:
        run = self.run
        for rank, (kind, chart) in enumerate(MAPS.items()):
            if kind not in self.request.kinds:
                continue
            lack = next((f"the variable '{name}'" for name in chart.needs if not run.has(name)), "")
            needs_levels = kind == "potential-vorticity"
            if needs_levels and (run.level_name != "plev" or run.levels.size < 3):
                lack = "three pressure levels"
            if lack and self.request.is_explicit:
                self._note(f"Leaving out the map '{kind}': the run's output lacks {lack}.")
            times = self.times[self.times > run.times[0]] if chart.is_sum else self.times
            if (
                not lack
                and times.size
                and self._has("cartopy.crs")
                and (not needs_levels or self._has("metpy.calc"))
            ):
                self._add(
                    kind,
                    chart.film(run, self.stations, self.stride),
                    times,
                    Caption(chart.title, "Maps", rank),
                )

    def _draw_section(self) -> None:
        run, line = self.run, self.request.line
        # For dry test cases the picture `section`, with its fitted scales, says more.
        is_weather_in_box = not (run.on_sphere or run.has_one_row) and run.has("relative_humidity")
        if not (line or self.request.is_explicit or run.is_on_earth or is_weather_in_box):
            return
        try:
            cross_section.require_fields(run)
            line = line or default_transect(run, self.stations, run.record_at(self.times[-1]))
        except InputError as error:
            if line or self.request.is_explicit:
                self._note(f"Leaving out the cross-section: {error}")
            return
        caption = Caption(line.label, "Sections", len(MAPS))
        self._add(f"cross-section-{line.stem}", cross_section.film(line), self.times, caption)

    def _draw_soundings(self) -> None:
        able = (each for each in self.stations if {"z", "pressure", "temperature"} <= set(each.profiles))
        for station in self._chosen("skew-t", able):
            # A running forecast may have written only a part of its last column.
            counts = station.profiles.groupby(level=0).size()
            whole = counts.index[counts == counts.max()].to_numpy()
            times = whole[np.isclose(whole[:, None], self.times, rtol=1e-9).any(axis=1)]
            if times.size and counts.max() > 2 and self._has("metpy.calc"):
                from bora_tools.plot import skew_t

                caption = Caption(f"{station.name}: skew-T", "Stations", self._rank(station))
                self._add(f"skew-t-{station.stem}", skew_t.film(self.run, station), times, caption)

    def _chosen(self, kind: str, able: Iterable[Station]) -> list[Station]:
        stations = list(able) if kind in self.request.kinds else []
        if self.request.stations is not None:
            return [station for station in stations if station in self.request.stations]
        most = _DEFAULT_STATION_COUNTS[kind]
        if len(stations) > most:
            self._note(f"Drawing '{kind}' for the first {most} stations; --stations chooses others, or all.")
        return stations[:most]

    def _rank(self, station: Station) -> int:
        return len(MAPS) + 1 + self.stations.index(station)

    def _add(self, name: str, film: Film, times: np.ndarray, caption: Caption) -> None:
        if self.stride > 1:
            self._note(
                f"Drawing {self.times.size} of {self.run.times.size} times; --frames or --time chooses more."
            )
        frames = film.frames(self.run, times)
        images = list(frames) if self.request.is_animated else frames
        captions = (replace(caption, time=float(time)) for time in times)
        self.gallery.add_frames(name, zip(map(time_tag, times), images, captions, strict=True))
        if self.request.is_animated:
            self.gallery.add_animation(name, images)

    def _has(self, module: str) -> bool:
        try:
            importlib.import_module(module)
        except ImportError as error:
            pictures, library, remedy = _LIBRARIES[module]
            self._note(
                f"Leaving out {pictures}: {library} cannot be loaded ({error}). Install it with {remedy}."
            )
            return False
        return True

    def _note(self, text: str) -> None:
        if text not in self.notes:
            print(text, file=sys.stderr)
        self.notes.add(text)
