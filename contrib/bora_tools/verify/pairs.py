"""Pairs reports with the forecast at their places, and scores the pairs."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd

from bora_tools.constants import HOUR
from bora_tools.errors import InputError
from bora_tools.verify.box import Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.outcome import ALL
from bora_tools.verify.quantities import ratio, rms_and_bias


@dataclass
class Pairs:
    """Of one quantity on one level."""

    quantity: str
    level: float
    rows: pd.DataFrame
    """The reports, with the columns `observed`, `predicted`, `persistence` and `lead_hours`."""


def at_output_times(
    rows: pd.DataFrame, forecast: Forecast, choices: Choices, tolerance: float
) -> pd.DataFrame:
    """The reports in the box that are near an output, with its `record` and their `offset` from it in s.

    The nearest come first, and among those the last in the file, since a correction follows what it corrects.
    """
    leads = rows.time.to_numpy() - forecast.start.replace(tzinfo=UTC).timestamp()
    records = np.searchsorted((forecast.times[1:] + forecast.times[:-1]) / 2, leads)
    near = rows.assign(record=records, offset=np.abs(leads - forecast.times[records]))
    tolerance = tolerance if choices.tolerance is None else choices.tolerance
    near = near[near.offset <= tolerance + 0.5]
    if near.empty:
        first, last = (
            datetime(1970, 1, 1) + timedelta(seconds=time) for time in (rows.time.min(), rows.time.max())
        )
        raise InputError(
            f"No report is within {tolerance / 60:g} min of an output. The reports are from {first} to "
            f"{last} UTC, and the forecast has {forecast.span}. Use reports of those times, or raise "
            "--tolerance."
        )
    is_inside = (choices.box or Box()).contains(near.longitude.to_numpy(), near.latitude.to_numpy())
    return near[is_inside].iloc[::-1].sort_values("offset", kind="stable")


def place_names(rows: pd.DataFrame) -> pd.Series:
    """For reports that have no station."""
    longitudes = (rows.longitude + 180) % 360 - 180
    names = [
        f"{abs(lat):.2f}{'NS'[lat < 0]} {abs(lon):.2f}{'EW'[lon < 0]}"
        for lat, lon in zip(rows.latitude, longitudes, strict=True)
    ]
    return pd.Series(names, index=rows.index, dtype=object)


def paired(forecast: Forecast, quantity: str, level: float, rows: pd.DataFrame, notes: set[str]) -> Pairs:
    """The `rows` come from at_output_times(), with a `site` and what it has `observed`."""
    rows = rows[np.isfinite(rows.observed.to_numpy())].drop_duplicates(["site", "record"])

    def predicted(own: pd.DataFrame, record: int) -> np.ndarray:
        ground = own.ground.to_numpy() if "ground" in own and own.ground.notna().any() else None
        return forecast.at_points(
            own.longitude.to_numpy(), own.latitude.to_numpy(), quantity, level, record, ground
        )

    if rows.empty:
        return Pairs(quantity, level, rows)
    rows = pd.concat(own.assign(predicted=predicted(own, record)) for record, own in rows.groupby("record"))
    rows["lead_hours"] = forecast.times[rows.record] / HOUR
    first = rows[rows.lead_hours == 0].set_index("site").observed
    if first.empty:
        notes.add("Where the reports lack the start, persistence is that of the forecast's first output.")
    rows["persistence"] = predicted(rows, 0) if first.empty else first.reindex(rows.site).to_numpy()
    return Pairs(quantity, level, rows[np.isfinite(rows.predicted.to_numpy())])


def scores_by_lead(all_pairs: list[Pairs], forecast: Forecast, choices: Choices) -> pd.DataFrame:
    """And over all leads after the start."""
    scores = []
    for pairs in (pairs for pairs in all_pairs if not pairs.rows.empty):
        later = pairs.rows[pairs.rows.lead_hours > 0]
        for lead, rows in [*pairs.rows.groupby("lead_hours"), *([(ALL, later)] if len(later) else [])]:
            scores.append(
                {"quantity": pairs.quantity, "level": pairs.level, "lead_hours": lead} | errors_of(rows)
            )
    if not scores:
        raise InputError(
            "No report can be compared. The forecast has "
            f"{', '.join(choices.among(forecast.quantities)) or 'only rain'}. Use reports of those that lie "
            f"in its area{', and in the --box' if choices.box else ''}, outside any relaxation zone. Check "
            "that longitudes are east of Greenwich, and not swapped with the latitudes."
        )
    return pd.DataFrame(scores)


def errors_of(rows: pd.DataFrame) -> dict[str, float]:
    """The ratio is of those reports that persistence has too."""
    observed, predicted, persistence = (
        rows[name].to_numpy() for name in ("observed", "predicted", "persistence")
    )
    persists = np.isfinite(persistence).astype(float)
    rms, bias = rms_and_bias(predicted, observed, np.ones(len(rows)))
    persistence_rms, persistence_bias = rms_and_bias(persistence, observed, persists)
    return {
        "count": len(rows),
        "rms": rms,
        "bias": bias,
        "persistence_count": int(persists.sum()),
        "persistence_rms": persistence_rms,
        "persistence_bias": persistence_bias,
        "ratio": ratio(rms_and_bias(predicted, observed, persists)[0], persistence_rms),
    }


def scores_by_station(all_pairs: list[Pairs]) -> pd.DataFrame:
    """Over all leads after the start."""
    return pd.DataFrame(
        {column: rows[column].iloc[0] for column in ("station", "name", "latitude", "longitude")}
        | {"quantity": pairs.quantity}
        | errors_of(rows)
        for pairs in all_pairs
        if not pairs.rows.empty
        for _, rows in pairs.rows[pairs.rows.lead_hours > 0].groupby("site")
    )
