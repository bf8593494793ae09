"""A forecast against the reports of stations at the ground."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bora_tools.figures import new_panels
from bora_tools.verify import air
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.outcome import ALL, Outcome, as_lines, as_text
from bora_tools.verify.pairs import at_output_times, paired, place_names, scores_by_lead, scores_by_station
from bora_tools.verify.pictures import STYLES, style_keys
from bora_tools.verify.quantities import SURFACE, label
from bora_tools.verify.report_tables import reported_wind

_TOLERANCE = 15 * 60.0
"""In s. Airports report up to ten minutes before the hour."""


def verify_stations(forecast: Forecast, reports: pd.DataFrame, choices: Choices) -> Outcome:
    rows = at_output_times(reports, forecast, choices, _TOLERANCE)
    places = place_names(rows)
    # Two places may have one name.
    rows = rows.assign(
        site=rows.station + " " + places, station=rows.station.where(rows.station != "", places)
    )
    rows["ground"] = rows.elevation.fillna(rows.groupby("site").elevation.transform("first"))
    notes: set[str] = set()
    observed = _observed(rows)
    if "orography" not in forecast.names or rows.ground.isna().all():
        notes.add(
            "Without an orography and elevations, temperatures are not corrected and pressures not scored."
        )
        del observed["surface_pressure"]
    elif rows.ground.isna().any():
        notes.add("Stations without an elevation are left out of the temperature and the surface pressure.")
        for quantity in ("temperature_2m", "surface_pressure"):
            observed[quantity] = np.where(rows.ground.isna(), np.nan, observed[quantity])
    pairs = [
        paired(forecast, quantity, 0, rows.assign(observed=observed[quantity]), notes)
        for quantity in choices.among(SURFACE, observed, forecast.quantities)
    ]
    scores = scores_by_lead(pairs, forecast, choices).drop(columns="level")
    used = len({site for own in pairs for site in own.rows.site})
    heading = f"Against {used} stations, of {rows.site.nunique()} that report at the times of output"
    tables = {"verification_stations": scores, "verification_by_station": scores_by_station(pairs)}
    return Outcome(
        f"{heading}{' in the box' if choices.box else ''}:\n\n{as_text(scores)}{as_lines(notes)}",
        {stem: table for stem, table in tables.items() if not table.empty},
        {"verification_stations": partial(_picture, f"{forecast.title} against stations ({used})", scores)},
    )


def _observed(rows: pd.DataFrame) -> dict[str, np.ndarray]:
    temperature, dew_point = rows.temperature.to_numpy(), rows.dewpoint.to_numpy()
    speed, wind = reported_wind(rows)
    return {
        "temperature_2m": temperature,
        "dewpoint_2m": np.where(
            np.isnan(dew_point), air.dew_point(temperature, rows.relative_humidity.to_numpy()), dew_point
        ),
        "surface_pressure": rows.pressure.to_numpy(),
        "sea_level_pressure": rows.sea_level_pressure.to_numpy(),
        "wind_speed_10m": speed,
        "wind_10m": wind,
    }


def _picture(title: str, scores: pd.DataFrame) -> Figure:
    groups = scores[scores.lead_hours != ALL].groupby("quantity", sort=False)
    figure, panels = new_panels(title, len(groups), 3, (3.4, 2.6))
    for panel, (quantity, own) in zip(panels, groups, strict=True):
        panel.axhline(0, color="k", linewidth=0.6)
        for name, (style, _) in STYLES.items():
            panel.plot(own.lead_hours.to_numpy(float), own[name].to_numpy(), style, color="C0")
        panel.set(title=label(quantity), xlabel="lead (h)")
        panel.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 1.2, 2.4, 3, 6, 10], integer=True))
        panel.grid()
    panels[:3][-1].legend(handles=style_keys("C0"), loc="upper left", bbox_to_anchor=(1, 1))
    return figure
