"""A run's stations, with their places and their columns of the tables."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass

import pandas as pd

from bora_tools.plot.window_map import place_text
from bora_tools.results import Run


@dataclass(frozen=True, eq=False)
class Station:
    name: str
    stem: str
    """Stands for the name in the names of files."""
    place: tuple[float, ...]
    """Longitude and latitude in degrees, or x and y in m, and perhaps a height. Empty if it is not known."""
    series: pd.DataFrame
    """Its variables in stations.csv, by the time."""
    profiles: pd.DataFrame
    """Those in station_profiles.csv, with a row for each level at each time."""

    def label(self, run: Run) -> str:
        if not self.place:
            return self.name
        height = f", {self.place[2]:g} m" if len(self.place) > 2 else ""
        return f"{self.name} ({position_text(run, *self.place[:2])}{height})"

    def is_southern(self, run: Run) -> bool:
        return run.on_sphere and bool(self.place) and self.place[1] < 0


def position_text(run: Run, x: float, y: float) -> str:
    return place_text(x, y) if run.on_sphere else f"x = {x / 1000:g} km, y = {y / 1000:g} km"


def read_stations(run: Run) -> list[Station]:
    series, profiles = (_by_station(run.table(name)) for name in ("stations.csv", "station_profiles.csv"))
    names = list(series | profiles)
    spellings = Counter(name.casefold() for name in names)
    stations = []
    for key in names:
        # The tables' reader takes an apostrophe off, even if it is the name's own.
        name = f"'{key}" if f"Stations/'{key}" in run.parameters else key
        stem = _file_stem(name, spellings[key.casefold()] == 1)
        tables = (table.get(key, pd.DataFrame()) for table in (series, profiles))
        stations.append(Station(name, stem, _place(run, name), *tables))
    return stations


def _by_station(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    columns: dict[str, dict[str, object]] = {}
    for heading in table.columns:
        station, dot, variable = heading.rpartition(".")
        if dot:
            columns.setdefault(station, {})[variable] = table[heading].to_numpy()
    return {station: pd.DataFrame(own, table["time"].to_numpy()) for station, own in columns.items()}


def _file_stem(name: str, is_unique: bool) -> str:
    """A plain name stands as it is. Any other gets a checksum, so that it differs on every file system."""
    plain = "-".join(re.findall(r"[A-Za-z0-9_]+", name))[:40]
    if plain == name and is_unique:
        return name
    return f"{plain}-{hashlib.sha256(name.encode()).hexdigest()[:6]}".lstrip("-")


def _place(run: Run, name: str) -> tuple[float, ...]:
    text = run.parameters.get(f"Stations/{name}", "").lower().replace("\N{MINUS SIGN}", "-").replace("d", "e")
    try:
        numbers = tuple(map(float, text.strip('"').replace(",", " ").split()))
    except ValueError:
        return ()
    return numbers if len(numbers) > 1 else ()
