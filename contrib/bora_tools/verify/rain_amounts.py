"""The rain that fell between two times, from running totals or from amounts over intervals."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from bora_tools.constants import DAY, HOUR
from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.verify.records import date_of

KINDS = ("totals", "intervals")

_PACKING = 0.11
"""By how much rounding may make a running total fall, in mm."""

_MOST_IN_A_DAY = 2000
"""In mm. The record is 1825."""


@dataclass
class Accumulation:
    begin: float
    """In s since the forecast's start, as is the end. Minus infinity for a total since an unknown time."""
    end: float
    read: Callable[[], Field]
    """In mm."""


@dataclass
class RainAmounts:
    accumulations: list[Accumulation]
    name: str
    notes: set[str] = field(default_factory=set)

    @property
    def times(self) -> list[int]:
        """At which an accumulation begins or ends."""
        return sorted({round(t) for own in self.accumulations for t in (own.begin, own.end) if t > -math.inf})

    def terms(self, begin: float) -> dict[float, list[tuple[int, Accumulation]]]:
        """For each time that they reach from `begin`, the fewest accumulations to add and to subtract."""
        links = defaultdict(list)
        for own in self.accumulations:
            first, last = np.rint([own.begin, own.end])
            links[first].append((last, (1, own)))
            links[last].append((first, (-1, own)))
        reached: dict[float, list[tuple[int, Accumulation]]] = {begin: []}
        queue = deque([begin])
        while queue:
            time = queue.popleft()
            for other, term in links[time]:
                if other not in reached:
                    reached[other] = [*reached[time], term]
                    queue.append(other)
        return reached

    def between(self, begin: float, end: float) -> Field:
        """NaN where any part of it is missing."""
        total = None
        for sign, accumulation in self.terms(begin)[end]:
            part = accumulation.read()
            if total and not np.array_equal(total.latitudes, part.latitudes):
                raise InputError(f"{self.name}: The rain lies on several grids. Give files of one grid.")
            total = Field(
                (total.values if total else 0) + sign * part.values, part.latitudes, part.longitudes
            )
        assert total
        if (total.values > _MOST_IN_A_DAY * max(1, (end - begin) / DAY)).any():
            raise InputError(
                f"{self.name}: {np.nanmax(total.values):g} mm of rain in {(end - begin) / HOUR:g} h is "
                "impossible. Check the attribute 'units'. If the number marks a gap, declare it as the "
                "_FillValue."
            )
        if (total.values < -1).any():
            raise InputError(
                f"{self.name}: The running total falls between {begin / HOUR:g} and {end / HOUR:g} h. If "
                "the values are amounts over intervals, or totals that begin anew, give their times the "
                "true bounds."
            )
        total.values = np.maximum(total.values, 0)
        return total


def rain_in_files(
    reader: Reader, files: Sequence[Path], span: tuple[datetime, float], kind: str | None, option: str
) -> RainAmounts:
    """The `span` is the forecast's start and length. The user's `option` may have given one of KINDS.

    Without that, the bounds of the times decide, and without those the values.
    """
    rain = RainAmounts([], str(files[0]) + (" and others" if len(files) > 1 else ""))
    dated = [(date, time) for time in reader.times(files, "precipitation") if (date := date_of(time))]
    if not dated:
        raise InputError(f"{rain.name}: The rain has no dates. Give it a time coordinate in CF's units.")
    records = sorted(
        (_Record(reader, files, rain, time, (date - span[0]).total_seconds()) for date, time in dated),
        key=lambda r: r.end,
    )
    records = _without_twins(records, rain.name)
    near = [record for record in records if 0 <= record.end <= span[1]]
    begins = _begins(records, kind or _evident_kind(records, near, rain, option))
    rain.accumulations = [
        Accumulation(begin, record.end, record.read) for begin, record in zip(begins, records, strict=True)
    ]
    return rain


class _Record:
    """One field of precipitation. Its `begin` is its `end` if the file does not tell."""

    def __init__(
        self, reader: Reader, files: Sequence[Path], rain: RainAmounts, time: dict[str, Any], seconds: float
    ) -> None:
        self._reader, self._files, self._rain, self._time = reader, files, rain, time
        step = 60 if time["precision"] > 1 else 1
        self.begin, self.end = (step * round((seconds + bound) / step) for bound in time["bounds"])
        self.origin = seconds - time["lead"] if time["lead"] > 0 else -math.inf
        """Of its forecast, if it is one."""

    def read(self) -> Field:
        """In mm."""
        choice = {key: self._time[key] for key in ("source", "time_index")}
        rain = self._reader.field(self._files, "precipitation", **choice)
        values = rain.values * self._millimetres_per(rain.units)
        if (values < -_PACKING).any():
            self._rain.notes.add(f"{self._rain.name}: Negative rain is taken for missing.")
        return Field(np.where(values < -_PACKING, np.nan, values), rain.latitudes, rain.longitudes)

    def _millimetres_per(self, units: str) -> float:
        for amount, rate in (("kg m-2", "kg m-2 s-1"), ("mm", "mm/s")):
            if conversion := self._reader.conversion(units, amount):
                return conversion[0]
            if (conversion := self._reader.conversion(units, rate)) and self.begin < self.end:
                return conversion[0] * (self.end - self.begin)
        raise InputError(
            f"{self._rain.name}: The rain's units, {units!r}, are not those of an amount. Set its attribute "
            "'units' to the true ones, such as mm or kg m-2. A mean rate, such as mm/h, needs the bounds "
            "of its times."
        )


def _without_twins(records: list[_Record], name: str) -> list[_Record]:
    seen: dict[tuple[float, float], _Record] = {}
    for record in records:
        twin = seen.setdefault((record.begin, record.end), record)
        if twin is not record and not np.array_equal(
            twin.read().values, record.read().values, equal_nan=True
        ):
            raise InputError(
                f"{name}: There are two different fields of rain for one time. Give only one source."
            )
    return list(seen.values())


def _evident_kind(records: list[_Record], near: list[_Record], rain: RainAmounts, option: str) -> str | None:
    """None if the bounds tell. Only the values of the records `near` the forecast are looked at."""
    remedy = f"Say which they are with {option} totals or {option} intervals."
    if any(record.begin < record.end for record in records):
        follow = all(later.begin == earlier.end for earlier, later in pairwise(near))
        if follow and not any(_falls(near)) and len(list(_falls(near))) >= 3:
            raise InputError(
                f"{rain.name}: By their bounds the values are amounts over intervals, but they grow like "
                f"running totals. {remedy}"
            )
        return None
    falls = set(_falls(near))
    if len(falls) > 1:
        raise InputError(
            f"{rain.name}: The times have no bounds, and the values could be running totals or amounts over "
            f"intervals. {remedy} Totals that begin anew need bounds."
        )
    meaning = (
        "amounts since the time before, as they rise and fall"
        if True in falls
        else "running totals, as they never fall"
    )
    rain.notes.add(f"{rain.name}: The times have no bounds. The values are taken for {meaning}.")
    return "intervals" if True in falls else "totals"


def _begins(records: list[_Record], kind: str | None) -> list[float]:
    if kind == "totals":
        return [record.origin for record in records]
    if kind == "intervals" and not all(record.begin < record.end for record in records):
        # A longer step than the shortest means that records are missing.
        step = min((later.end - earlier.end for earlier, later in pairwise(records)), default=0)
        return [record.end - step for record in records]
    return [record.begin for record in records]


def _falls(records: list[_Record]) -> Iterator[bool]:
    """For each record that has rain, whether the next has less anywhere."""
    for earlier, later in pairwise(record.read().values for record in records):
        if earlier.shape == later.shape and (np.isfinite(later) & (earlier > _PACKING)).any():
            yield bool((later < earlier - _PACKING).any())
