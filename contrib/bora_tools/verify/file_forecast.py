"""Another model's forecast, in NetCDF or GRIB."""

import math
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.quantities import UPPER_AIR
from bora_tools.verify.rain_amounts import RainAmounts, rain_in_files
from bora_tools.verify.records import date_of, has_level

_CONSTANT = ("orography", "relaxation_zone")


class FileForecast(Forecast):
    """The `path` may be a pattern or an archive. Without stated leads, the first time is the start."""

    def __init__(self, reader: Reader, path: Path) -> None:
        if reader.is_table(path):
            raise InputError(f"'{path}' is a table. Name the forecast first, and then the observations.")
        self._reader, self._files, self.title = reader, [path], path.name
        self.names = reader.quantities(self._files)
        contents = {
            name: reader.times(self._files, name) for name in sorted(self.names) if name not in _CONSTANT
        }
        self._records = {
            name: {date: time for time in times if (date := date_of(time))}
            for name, times in contents.items()
        }
        self._dates = sorted({date for records in self._records.values() for date in records})
        if not self._dates:
            raise InputError(
                f"'{path}' has no weather with dates. Name the folder of a run, or a file with fields on "
                "pressure levels, at 2 m or of precipitation, and with times in CF's units."
            )
        self.start = self._start([time for times in contents.values() for time in times if date_of(time)])
        self.times = np.array([(date - self.start).total_seconds() for date in self._dates])
        aloft = (time for name in UPPER_AIR for time in contents.get(name, []))
        self.levels = sorted({round(level, 4) for time in aloft for level in time["levels"]}, reverse=True)
        name = next(name for name, records in self._records.items() if records)
        self._grid = self._field(name, next(iter(self._records[name].values())))
        self.is_window = self._grid.is_on_map

    def rain(self, kind: str | None) -> RainAmounts:
        return rain_in_files(self._reader, self._files, (self.start, self.times[-1]), kind, "--forecast-rain")

    def _start(self, times: list[dict[str, Any]]) -> datetime:
        starts = sorted(
            datetime.fromisoformat(time["date"]) - timedelta(seconds=time["lead"])
            for time in times
            if time["lead"] > 0
        )
        if starts and (starts[-1] - starts[0]).total_seconds() > 1 + 2 * max(
            time["precision"] for time in times
        ):
            raise InputError(
                f"'{self._files[0]}' holds forecasts from several starts, {starts[0]} to {starts[-1]}. Give "
                "one at a time."
            )
        return min(
            starts
            or (datetime.fromisoformat(time["date"]) + timedelta(seconds=time["bounds"][0]) for time in times)
        )

    def _read(self, name: str, level: float, record: int) -> Field:
        if name in _CONSTANT:
            return self._reader.field(self._files, name)
        time = self._records[name].get(self._dates[record])
        if time is None or (name in UPPER_AIR and not has_level(time, level)):
            return Field(self._grid.values * math.nan, self._grid.latitudes, self._grid.longitudes)
        return self._field(name, time, level)

    def _field(self, name: str, time: dict[str, Any], level: float = 0) -> Field:
        choice = {"level": level or time["levels"][0]} if time["levels"] else {}
        if name == "precipitation":
            choice["source"] = time["source"]
        return self._reader.field(self._files, name, time_index=time["time_index"], **choice)
