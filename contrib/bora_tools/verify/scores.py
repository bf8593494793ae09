"""Area-weighted errors of a forecast and of persistence."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.verify.forecast import Forecast, interpolated

REGIONS = {"north": (20, 90), "tropics": (-20, 20), "south": (-90, -20), "globe": (-90, 90)}
"""Their latitudes, both ends included."""

WHOLE_REGION = "region"
"""Stands for those where the run or the analyses are not global."""

UNITS = {"height": "m", "temperature": "K", "u": "m/s", "v": "m/s"}


@dataclass
class Score:
    quantity: str
    level: float
    """In hPa."""
    region: str
    lead: float
    """In s."""
    rms: float
    bias: float
    persistence_rms: float
    persistence_bias: float

    @property
    def ratio(self) -> float:
        return self.rms / self.persistence_rms if self.persistence_rms > 0 else math.nan


class Verification:
    """Compares a forecast with the analyses in some files, on the analyses' grid."""

    def __init__(self, forecast: Forecast, reader: Reader, files: Sequence[Path], snapshots: bool) -> None:
        self._forecast, self._reader, self._files, self._snapshots = forecast, reader, files, snapshots
        self.notes: set[str] = set()
        """What the reader of the scores must know."""

    def scores(self, quantities: Sequence[str], levels: Sequence[float]) -> list[Score]:
        contents = {quantity: self._reader.times(self._files, quantity) for quantity in quantities}
        scores = [
            score
            for quantity in quantities
            for level in levels
            for score in self._scores_of(quantity, level, contents[quantity])
        ]
        if not any(score.lead > 0 for score in scores):
            times = [time for found in contents.values() for time in found]
            dates = sorted({time["date"] or "no date" for time in times})
            found = sorted({level for time in times for level in time["levels"]})
            raise InputError(
                f"Nothing can be compared after the start. The run has {', '.join(quantities)} at "
                f"{_listed(levels)} hPa, {self._forecast.times.size} times from {self._forecast.start} to "
                f"{self._forecast.times[-1] / 3600:g} h later. Of these quantities, the analyses have "
                + (f"the levels {_listed(found)} hPa, from {dates[0]} to {dates[-1]}" if times else "none")
                + ". Use analyses of the run's area, output times and levels."
            )
        return scores

    def _scores_of(self, quantity: str, level: float, times: list[dict[str, Any]]) -> Iterator[Score]:
        leads = {
            index: lead
            for index, time in enumerate(times)
            if any(math.isclose(level, other, rel_tol=1e-4) for other in time["levels"])
            and (lead := self._lead_of(time)) is not None
        }
        start = None
        for index in sorted(leads, key=leads.__getitem__):
            weights = self._weights(leads[index], times[index])
            if not weights:
                continue
            truth = self._reader.field(self._files, quantity, level=level, time_index=index)
            if times[index]["lead"] > 0:
                self.notes.add("Some of the analyses are themselves forecasts.")
            if leads[index] == 0:
                start = truth
            is_regional = self._forecast.is_window or truth.is_on_map
            if (
                start is None
                or (truth.is_on_map or start.is_on_map)
                and not np.array_equal(start.places, truth.places)
            ):
                self.notes.add(
                    "The analyses lack the start, so persistence is that of the run's first output."
                )
                persistence = self._forecast.on_grid_of(truth, quantity, level, {0: 1})
            elif truth.is_on_map:
                persistence = start.values
            else:
                persistence = interpolated(start, truth, is_wind=quantity in ("u", "v"))
            predicted = self._forecast.on_grid_of(truth, quantity, level, weights)
            errors = np.array([predicted, persistence]) - truth.values
            if is_regional:
                if not np.isfinite(errors).all(axis=0).any():
                    continue
                self.notes.add("The scores are of the points that both have, outside any relaxation zone.")
            elif np.isnan(errors).any():
                self.notes.add("Points that either side lacks, as under the ground, are left out.")
            for region, latitudes in ({WHOLE_REGION: REGIONS["globe"]} if is_regional else REGIONS).items():
                yield Score(quantity, level, region, leads[index], *_moments(errors, truth, *latitudes))

    def _lead_of(self, time: dict[str, Any]) -> float | None:
        """That of an output, if one is as near as the analysis's time is precise."""
        try:
            lead = (datetime.fromisoformat(time["date"]) - self._forecast.start).total_seconds()
        except ValueError:  # No date, or a model calendar's 30 February.
            return None
        nearest = float(min(self._forecast.times, key=lambda other: abs(other - lead)))
        return nearest if abs(nearest - lead) <= 1 + time["precision"] else lead

    def _weights(self, lead: float, time: dict[str, Any]) -> dict[int, float]:
        takes_mean = time["is_mean"] and not self._snapshots
        if takes_mean and (weights := self._forecast.weights(lead, time["bounds"])):
            self.notes.add("The analyses are means over time, so the forecast is averaged likewise.")
            return weights
        snapshot = {int(record): 1.0 for record in np.flatnonzero(self._forecast.times == lead)}
        if time["is_mean"] and snapshot and lead > 0:
            self.notes.add(
                f"At {lead / 3600:g} h a snapshot of the forecast is compared with a mean over time."
            )
        return snapshot


def _moments(errors: np.ndarray, grid: Field, south: float, north: float) -> list[float]:
    """The RMS and the mean of each of the errors, over the points that both have."""
    latitudes = grid.places[1]
    inside = (latitudes > south - 1e-3) & (latitudes < north + 1e-3)
    weights = inside * grid.areas * np.isfinite(errors).all(axis=0)
    weights = weights / weights.sum() if weights.any() else weights + np.nan
    return [
        float(moment)
        for error in np.nan_to_num(errors)
        for moment in (np.sqrt(np.sum(weights * error**2)), np.sum(weights * error))
    ]


def _listed(numbers: Sequence[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)
