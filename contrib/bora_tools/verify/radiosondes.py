"""A forecast against radiosondes, on the forecast's pressure levels."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from bora_tools.constants import HOUR
from bora_tools.figures import new_panels
from bora_tools.verify import air
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.outcome import ALL, Outcome, as_lines, as_text
from bora_tools.verify.pairs import at_output_times, paired, place_names, scores_by_lead
from bora_tools.verify.pictures import STYLES, style_keys
from bora_tools.verify.quantities import label
from bora_tools.verify.report_tables import reported_wind

_USUAL = ("height", "temperature", "relative_humidity", "wind_speed", "wind")

_TOLERANCE = HOUR
"""A balloon is let go up to an hour before its nominal time."""

_WIDEST_GAP = 0.3
"""In the logarithm of pressure, about 2 km. Reports give the levels between which a profile is straight."""

_WIDEST_GAP_IN_HEIGHT = 0.1
"""The height is curved in that logarithm, and errs by about 2 m across this."""


def verify_radiosondes(forecast: Forecast, reports: pd.DataFrame, choices: Choices) -> Outcome:
    rows = _as_ascents(reports[reports.pressure.notna()])
    rows = at_output_times(rows, forecast, choices, _TOLERANCE)
    observed = _observed(rows)
    levels = np.array(list(dict.fromkeys(choices.levels or forecast.levels)), float)
    members = rows.groupby("ascent", sort=False).indices
    ascents = rows.iloc[[own[0] for own in members.values()]]
    pressures = rows.pressure.to_numpy()
    notes: set[str] = set()
    pairs = []
    for quantity in choices.among(choices.quantities or _USUAL, observed, forecast.quantities):
        gap = _WIDEST_GAP_IN_HEIGHT if quantity == "height" else _WIDEST_GAP
        profiles = [
            _on_levels(pressures[own], observed[quantity][own], levels, gap) for own in members.values()
        ]
        for level, values in zip(levels, np.transpose(profiles), strict=False):
            pairs.append(paired(forecast, quantity, level, ascents.assign(observed=values), notes))
    scores = scores_by_lead(pairs, forecast, choices)
    used = len({ascent for own in pairs for ascent in own.rows.ascent})
    shown = scores[scores.level.isin(choices.shown(scores.level))]
    return Outcome(
        f"Against {used} ascents of radiosondes, of {len(ascents)} at the times of output:\n\n"
        f"{as_text(shown)}{as_lines(notes)}",
        {"verification_radiosondes": scores},
        {
            "verification_radiosondes": partial(
                _picture, f"{forecast.title} against radiosondes ({used})", scores
            )
        },
    )


def _as_ascents(rows: pd.DataFrame) -> pd.DataFrame:
    """Numbers the ascents, and gives all rows of one the place and the time of its lowest."""
    # Without a name, a jump from one row to the next tells another station from a drifting balloon.
    steps = np.hypot(rows.latitude.diff(), (rows.longitude.diff() + 180) % 360 - 180)
    track = rows.pressure.groupby((steps > 0.3).cumsum()).transform("idxmax")
    rows = rows.assign(site=rows.station.where(rows.station != "", place_names(rows.loc[track]).to_numpy()))
    ordered = rows.sort_values(["site", "time"])
    is_new = (ordered.site != ordered.site.shift()) | (ordered.time.diff() > HOUR / 2)
    rows = rows.assign(ascent=is_new.cumsum())
    lowest = rows.loc[rows.groupby("ascent").pressure.transform("idxmax")]
    return rows.assign(**{name: lowest[name].to_numpy() for name in ("latitude", "longitude", "time")})


def _observed(rows: pd.DataFrame) -> dict[str, np.ndarray]:
    temperature = rows.temperature.to_numpy()
    humidity = air.relative_humidity(temperature, rows.dewpoint.to_numpy())
    speed, wind = reported_wind(rows)
    return {
        "height": rows.height.to_numpy(),
        "temperature": temperature,
        "relative_humidity": np.where(np.isnan(humidity), rows.relative_humidity, humidity),
        "wind_speed": speed,
        "wind": wind,
        "u": wind.real,
        "v": wind.imag,
    }


def _on_levels(
    pressures: np.ndarray, values: np.ndarray, levels: np.ndarray, widest_gap: float
) -> np.ndarray:
    """Linearly in the logarithm of pressure. Of two values for one pressure, the first counts."""
    is_known = np.isfinite(values)
    knots, first = np.unique(np.log(pressures[is_known]).round(6), return_index=True)
    if not knots.size:
        return levels * np.nan
    points, ends = np.log(levels).round(6), np.r_[-np.inf, knots, np.inf]
    gaps = ends[np.searchsorted(ends, points)] - ends[np.searchsorted(ends, points, "right") - 1]
    return np.where(gaps <= widest_gap, np.interp(points, knots, values[is_known][first]), np.nan)


def _picture(title: str, scores: pd.DataFrame) -> Figure:
    """Profiles over all leads, or at the start if the ascents are all of that."""
    is_pooled = scores.lead_hours == ALL
    groups = (
        (scores[is_pooled] if is_pooled.any() else scores).sort_values("level").groupby("quantity", sort=True)
    )
    figure, panels = new_panels(title, len(groups), len(groups), (2.6, 4))
    ticks = (1000, 850, 700, 500, 400, 300, 200, 100, 50, 20, 10)
    for panel, (quantity, own) in zip(panels, groups, strict=True):
        panel.axvline(0, color="k", linewidth=0.6)
        for name, (style, _) in STYLES.items():
            panel.semilogy(own[name].to_numpy(), own.level.to_numpy(), style, color="C0")
        panel.set_yticks(ticks, [str(tick) for tick in ticks])
        panel.yaxis.set_minor_locator(NullLocator())
        panel.set(xlabel=label(quantity), ylim=(1.05 * scores.level.max(), scores.level.min() / 1.05))
        panel.grid()
    panels[0].set_ylabel("pressure (hPa)")
    panels[-1].legend(handles=style_keys("C0"), loc="upper left", bbox_to_anchor=(1, 1))
    return figure
