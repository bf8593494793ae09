"""Area-weighted errors of a forecast and of persistence against analyses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bora_tools.constants import HOUR
from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.verify.box import REGIONS, Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast, Shares
from bora_tools.verify.grids import regridded
from bora_tools.verify.quantities import (
    FIELDS_ALOFT,
    SPEEDS,
    SURFACE,
    combined,
    components,
    is_wind,
    ratio,
    rms_and_bias,
)
from bora_tools.verify.records import date_of, has_level

_USUAL = [*FIELDS_ALOFT, "wind", *(quantity for quantity in SURFACE if quantity not in SPEEDS)]


@dataclass
class Score:
    quantity: str
    level: float
    """In hPa; 0 at the surface."""
    region: str
    lead_hours: float
    rms: float
    bias: float
    persistence_rms: float
    persistence_bias: float
    ratio: float


class Analyses:
    """Compares a forecast with the analyses in some files, on the analyses' grid."""

    def __init__(self, forecast: Forecast, reader: Reader, files: Sequence[Path], choices: Choices) -> None:
        self._forecast, self._reader, self._files, self._choices = forecast, reader, files, choices
        self._names = reader.quantities(files)
        self._contents: dict[str, list[dict[str, Any]]] = {}
        self._ground_pressures: dict[tuple[object, ...], np.ndarray] = {}
        self.notes: set[str] = set()
        """What the reader of the scores must know."""

    def scores(self) -> pd.DataFrame:
        quantities = self._choices.among(self._choices.quantities or _USUAL, self._forecast.quantities)
        levels = list(dict.fromkeys(self._choices.levels or self._forecast.levels))
        scores: list[Score] = []
        faults = []
        for quantity in quantities:
            try:
                for level in [0] if quantity in SURFACE else levels:
                    scores += self._ordered(list(self._scores_of(quantity, level)))
            except InputError as fault:
                if self._choices.quantities or (quantity in FIELDS_ALOFT and quantity in self._names):
                    raise
                faults.append(fault)
                if self._names.issuperset(components(quantity)):
                    self.notes.add(f"There are no scores of {quantity}. {fault}")
        if not any(score.lead_hours > 0 for score in scores):
            raise (
                faults[0]
                if faults and not any(self._contents.values())
                else self._mismatch(quantities, levels)
            )
        return pd.DataFrame(scores)

    def _mismatch(self, quantities: list[str], levels: list[float]) -> InputError:
        times = [time for found in self._contents.values() for time in found]
        dates = sorted({time["date"] or "no date" for time in times})
        found = sorted({level for time in times for level in time["levels"]})
        offer = f"{_listed(found)}, from {dates[0]} to {dates[-1]}" if times else "none"
        return InputError(
            "Nothing can be compared after the start. The forecast has "
            f"{', '.join(quantities) or 'only rain'}, {_listed(levels)}, and {self._forecast.span}. Of "
            f"these quantities, the analyses have {offer}. Use analyses of the forecast's area, output "
            "times and levels" + (", and a --box within that area." if self._choices.box else ".")
        )

    def _ordered(self, scores: list[Score]) -> list[Score]:
        regions = [*(self._choices.regions or REGIONS), "region", "box"]
        return sorted(scores, key=lambda score: regions.index(score.region))

    def _times(self, name: str) -> list[dict[str, Any]]:
        if name not in self._contents:
            self._contents[name] = self._reader.times(self._files, name)
        return self._contents[name]

    def _scores_of(self, quantity: str, level: float) -> Iterator[Score]:
        names = components(quantity)
        timed = [(lead, time) for time in self._times(names[0]) if (lead := self._lead_of(time)) is not None]
        start = None
        for lead, time in sorted(timed, key=lambda pair: pair[0]):
            records = [time, *(self._record_like(time, name) for name in names[1:])]
            if not all(record and (not level or has_level(record, level)) for record in records):
                continue
            if not (shares := self._shares(lead, time)):
                continue
            parts = [
                self._reader.field(self._files, name, level=level, time_index=record["time_index"])
                for name, record in zip(names, records, strict=True)
            ]
            if time["lead"] > 0:
                self.notes.add("Some of the analyses are themselves forecasts.")
            start = parts if lead == 0 else start
            grid = parts[0]
            ground = self._ground_on(grid) if quantity in SURFACE else None
            truth = combined(quantity, [grid.values, *(regridded(part, grid, True) for part in parts[1:])])
            predicted = self._forecast.on_grid_of(grid, quantity, level, shares, ground)
            if start and _is_comparable(start[0], grid):
                persistence = combined(quantity, [regridded(part, grid, is_wind(names[0])) for part in start])
            else:
                self.notes.add(
                    "The analyses lack the start, so persistence is that of the run's first output."
                )
                persistence = self._forecast.on_grid_of(grid, quantity, level, {0: 1}, ground)
            is_known = np.isfinite(truth + predicted + persistence)
            if regions := self._regions(grid, is_known):
                weights = grid.areas * is_known * self._is_above_ground(grid, level, time)
            for region, box in regions.items():
                own = weights * box.contains(*grid.places)
                errors, of_persistence = (
                    rms_and_bias(predicted, truth, own),
                    rms_and_bias(persistence, truth, own),
                )
                figures = (*errors, *of_persistence, ratio(errors[0], of_persistence[0]))
                yield Score(quantity, level, region, float(lead / HOUR), *figures)

    def _regions(self, grid: Field, is_known: np.ndarray) -> dict[str, Box]:
        box = self._choices.box
        if box or self._forecast.is_window or grid.is_on_map:
            if not (is_known & (box or Box()).contains(*grid.places)).any():
                return {}
            self.notes.add("The scores are of the points that both have, outside any relaxation zone.")
            return {"box": box} if box else {"region": Box()}
        if not is_known.all():
            self.notes.add("Points that either side lacks, as under the ground, are left out.")
        return {name: REGIONS[name] for name in self._choices.regions or REGIONS}

    def _record_like(self, time: dict[str, Any], name: str) -> dict[str, Any]:
        """That of another field at the same date; empty if there is none."""
        return next((other for other in self._times(name) if other["date"] == time["date"]), {})

    def _is_above_ground(self, grid: Field, level: float, time: dict[str, Any]) -> np.ndarray | bool:
        """Under the ground, both sides hold only what some rule has extrapolated."""
        if not level or self._choices.below_ground or "surface_pressure" not in self._names:
            return True
        key = time["date"], grid.values.shape, grid.longitudes.flat[0], grid.latitudes.flat[0]
        if key not in self._ground_pressures:
            self._ground_pressures[key] = self._ground_pressure(grid, time)
        is_below = self._ground_pressures[key] < level
        if is_below.any():
            self.notes.add(
                "Where the analyses' surface pressure puts a level under the ground, it is left out."
            )
        return ~is_below

    def _ground_pressure(self, grid: Field, time: dict[str, Any]) -> np.ndarray:
        try:
            if record := self._record_like(time, "surface_pressure"):
                pressure = self._reader.field(
                    self._files, "surface_pressure", time_index=record["time_index"]
                )
                return regridded(pressure, grid).round(6)  # So that a level at the ground counts.
        except InputError as fault:
            self.notes.add(f"Points under the ground are scored too. {fault}")
        return np.array(np.inf)

    @cached_property
    def _orography(self) -> Field | None:
        if "orography" not in self._names & self._forecast.names:
            self.notes.add("One side has no orography, so the surface's values are not corrected for height.")
            return None
        return self._reader.field(self._files, "orography")

    def _ground_on(self, grid: Field) -> np.ndarray | None:
        return regridded(self._orography, grid) if self._orography else None

    def _lead_of(self, time: dict[str, Any]) -> float | None:
        """That of an output, if one is as near as the analysis's time is precise."""
        if not (date := date_of(time)):
            return None
        lead = (date - self._forecast.start).total_seconds()
        nearest = float(min(self._forecast.times, key=lambda other: abs(other - lead)))
        return nearest if abs(nearest - lead) <= 1 + time["precision"] else lead

    def _shares(self, lead: float, time: dict[str, Any]) -> Shares:
        is_mean = time["statistic"] == "mean"
        if (
            is_mean
            and not self._choices.snapshots
            and (shares := self._forecast.weights(lead, time["bounds"]))
        ):
            self.notes.add("The analyses are means over time, so the forecast is averaged likewise.")
            return shares
        snapshot = {int(record): 1.0 for record in np.flatnonzero(self._forecast.times == lead)}
        if is_mean and snapshot and lead > 0:
            self.notes.add(
                f"At {lead / HOUR:g} h a snapshot of the forecast is compared with a mean over time."
            )
        return snapshot


def _is_comparable(start: Field, later: Field) -> bool:
    return not (start.is_on_map or later.is_on_map) or np.array_equal(start.places, later.places)


def _listed(levels: Sequence[float]) -> str:
    return f"the levels {', '.join(f'{level:g}' for level in levels)} hPa" if levels else "no levels"
