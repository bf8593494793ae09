"""Reads the reports of stations and radiosondes from a table, and refuses what cannot be true."""

from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import numpy as np
import pandas as pd

from bora_tools.errors import InputError
from bora_tools.reader import Reader
from bora_tools.verify import air
from bora_tools.verify.headings import MEANINGS, find_columns

_AT_STATIONS: dict[str, tuple[float, float]] = {
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "elevation": (-450, 9000),
    "height": (-450, 9000),
    "temperature": (180, 335),
    "dewpoint": (170, 312),
    "relative_humidity": (0, 110),
    "pressure": (300, 1100),
    "sea_level_pressure": (850, 1100),
    "direction": (0, 360),
    "speed": (0, 115),
    "u": (-115, 115),
    "v": (-115, 115),
}
"""A little beyond the records, in the units of MEANINGS."""

_ALOFT = _AT_STATIONS | {
    "height": (-1000, 60000),
    "temperature": (160, 335),
    "dewpoint": (120, 312),
    "pressure": (0.1, 1100),
    "speed": (0, 200),
    "u": (-200, 200),
    "v": (-200, 200),
}

_GAP_MARKS = (99.9, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 32767, 32768)
_STANDARD_LEVELS = (925, 850, 700, 500, 400, 300, 250, 200, 150, 100)


@dataclass
class Reports:
    rows: pd.DataFrame
    """With `station`, `name`, `time` in s since 1970, and the numbers of MEANINGS, which may be NaN."""
    are_soundings: bool
    notes: set[str]


def read_reports(reader: Reader, file: Path) -> Reports:
    return _ReportTable(reader, file).reports()


def reported_wind(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The speed, and the vector u + iv, from whichever columns the rows have."""
    speed, vector = rows.speed.to_numpy(), rows.u.to_numpy() + 1j * rows.v.to_numpy()
    vector = np.where(np.isfinite(vector), vector, air.wind_vector(speed, rows.direction.to_numpy()))
    return np.where(np.isnan(speed), np.abs(vector), speed), vector


class _ReportTable:
    def __init__(self, reader: Reader, file: Path) -> None:
        self._reader, self._file = reader, file
        self._headings = reader.columns(file).headings
        self._columns = columns = find_columns(reader, file, self._headings)
        lacking = [key for key in ("latitude", "longitude") if key not in columns]
        lacking += [] if {"time", "date", "year"} & set(columns) else ["time"]
        lacking += (
            [] if (set(_AT_STATIONS) & set(columns)) - {"latitude", "longitude", "elevation"} else ["weather"]
        )
        if lacking:
            raise InputError(
                f"{file} has no column of the {' or the '.join(lacking)}. Its headings are: "
                f"{', '.join(repr(heading) for heading in self._headings if heading) or 'none'}. Reports "
                "need headings such as station, latitude, longitude, elevation (m), time, temperature (°C)."
            )
        numbers = {key: column.index for key, column in columns.items() if MEANINGS[key].unit}
        words = {key: column.index for key, column in columns.items() if key not in numbers}
        fractions = [index for key, index in numbers.items() if _ALOFT[key][1] < 1000]
        table = reader.columns(file, list(words.values()), list(numbers.values()), fractions)
        cells = {key: table.words[i] for key, i in words.items()} | {
            key: table.numbers[i] for key, i in numbers.items()
        }
        self._cells = pd.DataFrame(cells, index=table.lines)

    def reports(self) -> Reports:
        rows = pd.DataFrame({key: self._numbers(key) for key in _AT_STATIONS}, index=self._cells.index)
        rows["time"] = self._times()
        rows["name"] = self._cells.get("name", "")
        rows["station"] = self._cells.get("station", rows["name"])
        rows["station"] = rows.station.where(rows.station != "", rows["name"])
        notes = set()
        used = {column.index for column in self._columns.values()}
        if unused := [repr(heading) for i, heading in enumerate(self._headings) if i not in used]:
            notes.add(f"{self._file}: These columns are not used: {', '.join(unused)}.")
        is_placed = rows[["latitude", "longitude", "time"]].notna().all(axis=1)
        if not is_placed.any():
            raise InputError(f"{self._file} has no row with both a place and a time. Fill in those columns.")
        if not is_placed.all():
            notes.add(
                f"{self._file}: Rows without a place or a time are left out, such as line "
                f"{is_placed.idxmin()}."
            )
        rows = rows[is_placed].copy()
        are_soundings = _are_soundings(rows)
        self._check_ranges(rows, _ALOFT if are_soundings else _AT_STATIONS)
        if not are_soundings:
            rows["elevation"] = rows.elevation if "elevation" in self._columns else rows.height
            self._check_station_pressure(rows)
        self._check_sense(rows)
        return Reports(rows, are_soundings, notes)

    def _numbers(self, key: str) -> pd.Series | float:
        if key not in self._columns:
            return np.nan
        column, written = self._columns[key], self._cells[key]
        values = column.factor * written + column.offset
        # 999.9 may be a pressure, and -99.9 a longitude.
        is_possible = values.between(*(_ALOFT if key != "speed" else _AT_STATIONS)[key])
        is_gap = written.abs().isin(_GAP_MARKS) & (~is_possible | ((written < 0) & (key != "longitude")))
        return values.mask(is_gap | ((written == 990) & (key == "direction")))  # 990 is a variable wind.

    def _time_texts(self) -> pd.Series:
        """From one column, or from those of the day and of the time of day."""
        cells = self._cells
        is_whole = "time" in cells and cells["time"].str.contains(r"\d{4}[-/]|\d{8}|\d{4}\s+\d").any()
        if is_whole or not ("date" in cells or {"year", "month", "day"} <= set(cells)):
            return cells.get("time", cells.get("year"))
        day = cells["date"] if "date" in cells else cells["year"] + "-" + cells["month"] + "-" + cells["day"]
        if day.str.contains(":").any() or not {"time", "hour"} & set(cells):
            return day
        clock = cells["time" if "time" in cells else "hour"]
        if "time" not in cells and "minute" in cells:
            clock = clock + ":" + cells["minute"]
        if clock.str.fullmatch(r"\d{3,4}").any():  # A spreadsheet turns 0030 into 30.
            clock = clock.where(clock == "", clock.str.zfill(4))
        return (day + " " + clock).where(clock.str.strip(":") != "", "")

    def _times(self) -> pd.Series:
        text = self._time_texts()
        spellings = [spelling for spelling in text.unique() if spelling.strip("-: ")]
        dates = dict(zip(spellings, self._reader.dates(spellings), strict=True))
        has_hours = any(date and date["has_hour"] for date in dates.values())
        for spelling, date in dates.items():
            if not date or not has_hours:
                self._refuse(
                    text == spelling,
                    f"{spelling!r} is no date with a time of day, or could mean several. Write year, month, "
                    "day and time, as in 2024-01-31 12:00 for UTC, or 2024-01-31T13:00+01:00.",
                )
        return text.map({spelling: date["seconds"] for spelling, date in dates.items() if date}).astype(float)

    def _check_ranges(self, rows: pd.DataFrame, ranges: dict[str, tuple[float, float]]) -> None:
        for key, (least, most) in ranges.items():
            is_wrong = (rows[key] < least) | (rows[key] > most)
            if is_wrong.any():
                line, unit = is_wrong.idxmax(), MEANINGS[key].unit.replace("degree", "degrees")
                self._refuse(
                    is_wrong,
                    f"{self._cells[key][line]:g} in the column {self._columns[key].heading!r} is "
                    f"impossible: it means {rows[key][line]:g} {unit}, outside {least:g} to {most:g}. Check "
                    "the heading and its unit. If the number marks a gap, empty the cell.",
                )

    def _check_station_pressure(self, rows: pd.DataFrame) -> None:
        standard = air.standard_pressure(rows.elevation)
        high = rows[(rows.elevation > 400) & rows.pressure.notna()]
        is_reduced = high.pressure > (standard[high.index] + air.standard_pressure(np.zeros(1))[0]) / 2
        is_wrong = (rows.pressure / standard - 1).abs() > 0.15
        if is_reduced.sum() > 0.8 * len(high) or is_wrong.any():
            faulty = is_wrong if is_wrong.any() else is_reduced
            row = rows.loc[faulty.idxmax()]
            self._refuse(
                faulty,
                f"{row.pressure:g} hPa is not the pressure at an elevation of {row.elevation:g} m. If it is "
                "reduced to sea level, call the column 'sea level pressure (hPa)'. Otherwise check the "
                "units of both.",
            )

    def _check_sense(self, rows: pd.DataFrame) -> None:
        """Finds faults of whole columns, whose single values are all possible."""
        excess = (rows.dewpoint - rows.temperature).dropna()
        if (excess > 1).sum() > len(excess) / 4:
            self._refuse(
                excess > 1, "The dew point is above the temperature. Check both headings and their units."
            )
        if rows.direction.nunique() > 8 and rows.direction.max() <= 36 and rows.station.nunique() > 3:
            self._refuse(
                rows.direction.notna(), "No wind direction is above 36. Give degrees, not tens of them."
            )
        if rows.relative_humidity.max() <= 1.1:
            self._refuse(rows.relative_humidity.notna(), "No humidity is above 1.1 %. Give it from 0 to 100.")

    def _refuse(self, is_faulty: pd.Series, message: str) -> NoReturn:
        raise InputError(f"{self._file}, line {is_faulty.idxmax()}: {message}")


def _are_soundings(rows: pd.DataFrame) -> bool:
    """Whether most rows have pressures far apart at one place and hour, or all lie on standard levels."""
    rows = rows[rows.pressure.notna()]
    if len(rows) > 1 and rows.pressure.isin(_STANDARD_LEVELS).all() and rows.elevation.isna().all():
        return True
    hour = (rows.time / 3600).round()
    # A balloon drifts, so a name tells more than a place. Without one, only the pressures can tell.
    if (rows.station == "").all() and rows.pressure.min() < 300 < rows.pressure.max():
        return True
    place = rows.station.where(rows.station != "", rows.latitude.astype(str) + rows.longitude.astype(str))
    pressures = rows.pressure.groupby([place, hour])
    return bool(((pressures.transform("max") - pressures.transform("min")) > 20).sum() > len(rows) / 2)
