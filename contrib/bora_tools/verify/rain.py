"""A forecast against observed rain, on the observations' grid."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bora_tools.constants import HOUR
from bora_tools.durations import duration_text
from bora_tools.errors import InputError
from bora_tools.reader import Field, Reader
from bora_tools.verify.box import Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.grids import amounts_on, spacings
from bora_tools.verify.outcome import ALL, Outcome, as_lines, as_text
from bora_tools.verify.rain_amounts import RainAmounts, rain_in_files
from bora_tools.verify.rain_picture import rain_picture
from bora_tools.verify.rain_scores import RainSums, rain_sums

_SumsByPeriod = dict[tuple[float | str, float | str], dict[str, RainSums]]

_WIDTHS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
"""In km. By default, the first five that are wider than the grid's boxes."""

_HEADINGS = {
    "from_hours": "from (h)",
    "lead_hours": "to (h)",
    "count": "points",
    "forecast_mean": "mean (mm)",
    "observed_mean": "observed",
    "rms": "RMS",
    "rms_of_none": "RMS of none",
    "threshold_mm": "at least (mm)",
    "observed_share": "observed share",
    "frequency_bias": "frequency bias",
    "threat_score": "threat score",
    "equitable_threat_score": "equitable",
}


def verify_rain(forecast: Forecast, reader: Reader, files: Sequence[Path], choices: Choices) -> Outcome:
    if "precipitation" not in forecast.names:
        raise InputError(
            f"The forecast has no precipitation to compare with {files[0]}. Use one with water in its air, "
            "and with precipitation among its Output/Variables."
        )
    predicted = forecast.rain(choices.forecast_rain)
    observed = rain_in_files(
        reader, files, (forecast.start, forecast.times[-1]), choices.observed_rain, "--observed-rain"
    )
    thresholds, widths = sorted(set(map(float, choices.thresholds))), sorted(set(choices.widths))
    sums: _SumsByPeriod = {}
    for begin, end in _periods(predicted, observed, choices.period, forecast):
        truth = observed.between(begin, end)
        amounts = amounts_on(forecast.without_zone(predicted.between(begin, end)), truth)
        is_scored = np.isfinite(amounts + truth.values) & (choices.box or Box()).contains(*truth.places)
        if is_scored.any():
            amounts, truth.values = (
                np.where(is_scored, values, np.nan) for values in (amounts, truth.values)
            )
            widths = widths or _usual_widths(truth)
            sums[begin / HOUR, end / HOUR] = rain_sums(amounts, truth, thresholds, widths)
            last = amounts, truth
    if not sums:
        raise InputError(
            f"{observed.name} has no rain observed within the forecast's "
            f"area{' and the --box' if choices.box else ''}, outside any relaxation zone. Use observations "
            "of that area."
        )
    amount_table, threat_table, fss_table = _tables(sums, thresholds, widths)
    notes = (
        predicted.notes
        | observed.notes
        | {"Rain is scored where both sides have it, outside any relaxation zone."}
    )
    mapped = "{:g} to {:g} h".format(*list(sums)[-1])
    return Outcome(
        f"Against observed rain:\n\n{_shown(amount_table)}"
        + _shown(_beside(threat_table, fss_table))
        + as_lines(notes),
        {
            "verification_rain": amount_table,
            "verification_threat": threat_table,
            "verification_fss": fss_table,
        },
        {"verification_rain": partial(rain_picture, forecast.title, mapped, *last, threat_table, fss_table)},
    )


def _periods(
    predicted: RainAmounts, observed: RainAmounts, length: float | None, forecast: Forecast
) -> list[tuple[int, int]]:
    """Those of that `length` in s that both sides can give, one after another; or else the longest."""
    common = [time for time in sorted(set(predicted.times) & set(observed.times)) if time >= 0]
    possible = []
    for begin in common:
        ends = predicted.terms(begin).keys() & observed.terms(begin).keys()
        possible += [(begin, end) for end in common if end > begin and end in ends]
    if not possible:
        first, last = (forecast.start + timedelta(seconds=observed.times[i]) for i in (0, -1))
        raise InputError(
            f"{observed.name} has no rain between two times of the forecast, which has {forecast.span}. The "
            f"observed amounts begin or end at {len(observed.times)} times from {first} to {last}. Use "
            "observations that cover the time between two outputs. A single field needs the bounds of its "
            "time."
        )
    if length is None:
        return [max(possible, key=lambda period: period[1] - period[0])]
    periods: list[tuple[int, int]] = []
    for begin, end in possible:
        if end - begin == round(length) and (not periods or begin >= periods[-1][1]):
            periods.append((begin, end))
    if not periods:
        lengths = sorted({end - begin for begin, end in possible})[:8]
        raise InputError(
            f"The forecast and the observations have no rain over a --period of {duration_text(length)}. "
            f"Choose from: {', '.join(f'{other / HOUR:g}h' for other in lengths)}."
        )
    return periods


def _usual_widths(grid: Field) -> list[float]:
    spacing = np.median(spacings(grid)[:, np.isfinite(grid.values)], axis=1).max()
    return [float(width) for width in _WIDTHS if width >= min(spacing, _WIDTHS[-1])][:5]


def _tables(
    sums: _SumsByPeriod, thresholds: list[float], widths: list[float]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Of the amounts, the threat scores and the fractions skill scores: by period, and last over all."""
    if len(sums) > 1:
        first, *others = sums.values()
        sums = sums | {
            (ALL, ALL): {name: sum((other[name] for other in others), first[name]) for name in first}
        }
    amounts, threats, fractions = [], [], []
    for (begin, end), weights, own in ((period, *item) for period in sums for item in sums[period].items()):
        period = {"from_hours": begin, "lead_hours": end, "weights": weights}
        amounts.append({**period, **own.amount_scores()})
        for i, threshold in enumerate(thresholds):
            event = {**period, "threshold_mm": threshold}
            threats.append({**event, **own.threat_scores(i)})
            fractions += [
                {**event, "width_km": width, "fss": own.fractions_skill_score(i, j)}
                for j, width in enumerate(widths)
            ]
    return pd.DataFrame(amounts), pd.DataFrame(threats), pd.DataFrame(fractions)


def _shown(table: pd.DataFrame) -> str:
    """Equal weights only for the whole time."""
    return as_text(
        table[(table.weights == "area") | (table.lead_hours == table.lead_hours.iloc[-1])], _HEADINGS
    )


def _beside(threats: pd.DataFrame, fractions: pd.DataFrame) -> pd.DataFrame:
    """The threat scores, with a column of fractions skill scores for each width."""
    return threats.assign(
        **{f"FSS {width:g} km": own.fss.to_numpy() for width, own in fractions.groupby("width_km")}
    )
