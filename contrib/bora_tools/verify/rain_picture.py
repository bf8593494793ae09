"""The forecast rain beside the observed one, and its scores."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from bora_tools.figures import new_figure
from bora_tools.plot.earth import draw_outlines
from bora_tools.reader import Field
from bora_tools.verify.grids import goes_round
from bora_tools.verify.outcome import ALL

_STEPS = (0, 0.2, 1, 2, 5, 10, 25, 50, 100)
_COLOURS = ("white", "#e3f4c1", "#aadeb7", "#62c3bf", "#2ba0c2", "#216aad", "#263494", "#8c2981", "#e8457a")


def rain_picture(
    title: str,
    period: str,
    predicted: np.ndarray,
    observed: Field,
    threats: pd.DataFrame,
    fractions: pd.DataFrame,
) -> Figure:
    """The maps are of one `period`, and the scores over all, weighted by area."""
    figure, panels = new_figure(f"{title} against observed rain", (10, 7), 2, 2)
    figure.set_layout_engine("constrained")
    colours, norm = ListedColormap(_COLOURS), BoundaryNorm(_STEPS, len(_COLOURS), extend="max")
    part, lon, lat = _scored_part(observed)
    for panel, name, values in zip(
        panels, ("forecast", "observed"), (predicted, observed.values), strict=False
    ):
        mesh = panel.pcolormesh(_corners(lon), _corners(lat), values[part], cmap=colours, norm=norm)
        panel.set(title=f"{name}, {period}", xlabel="longitude (°E)", ylabel="latitude (°N)", facecolor="0.8")
        panel.set(xlim=panel.get_xlim(), ylim=panel.get_ylim())
        draw_outlines(panel, lambda x, y: (x, y), (*panel.get_xlim(), *panel.get_ylim()))
    figure.colorbar(
        mesh, cax=panels[1].inset_axes((1.03, 0, 0.035, 1)), label="mm; grey is not scored", format="%g"
    )
    lower = panels[2].get_gridspec()[1, :].subgridspec(1, 3)
    for panel in panels[2:]:
        panel.remove()
    last = threats.lead_hours.iloc[-1]
    threats, fractions = (
        own[(own.lead_hours == last) & (own.weights == "area")] for own in (threats, fractions)
    )
    scope = "all periods" if last == ALL else period
    _draw_threats(figure.add_subplot(lower[0]), figure.add_subplot(lower[1]), threats, scope)
    _draw_fractions(figure.add_subplot(lower[2]), fractions, scope)
    return figure


def _scored_part(field: Field) -> tuple[tuple[np.ndarray, ...], np.ndarray, np.ndarray]:
    """The rows and columns around the known values, and their longitudes, without a jump, and latitudes."""
    is_known = np.isfinite(field.values)
    rows, columns = np.flatnonzero(is_known.any(axis=1)), np.flatnonzero(is_known.any(axis=0))
    n_rows, n_columns = is_known.shape
    first, last = max(columns[0] - 1, 0), min(columns[-1] + 1, n_columns - 1)
    steps = np.diff(columns, append=columns[0] + n_columns)
    if goes_round(field) and steps.max() > steps[-1]:  # The part lies across the grid's seam.
        first, last = columns[steps.argmax() + 1] - n_columns, columns[steps.argmax()]
    part = np.ix_(np.arange(max(rows[0] - 1, 0), min(rows[-1] + 2, n_rows)), np.arange(first, last + 1))
    lon, lat = (angles[part] for angles in field.places)
    lon = np.unwrap(np.unwrap(lon, period=360, axis=1), period=360, axis=0)
    return part, lon - 360 * np.round(lon.mean() / 360), lat


def _corners(centres: np.ndarray) -> np.ndarray:
    wider = np.pad(centres, 1, mode="reflect", reflect_type="odd")
    return (wider[1:, 1:] + wider[1:, :-1] + wider[:-1, 1:] + wider[:-1, :-1]) / 4


def _draw_threats(left: Axes, right: Axes, threats: pd.DataFrame, scope: str) -> None:
    thresholds = threats.threshold_mm.to_numpy()
    left.axhline(1, color="k", linewidth=0.6, label="no bias")
    left.plot(thresholds, threats.frequency_bias.to_numpy(), marker=".")
    left.set_ylim(0, 1.1 * max(1, threats.frequency_bias.fillna(0).max()))
    _finish(left, thresholds, "threshold (mm)", f"frequency bias, {scope}")
    for name, label in (("threat_score", "plain"), ("equitable_threat_score", "equitable")):
        right.plot(thresholds, threats[name].to_numpy(), marker=".", label=label)
    right.set_ylim(min(0, threats.equitable_threat_score.fillna(0).min()) - 0.02, 1.02)
    _finish(right, thresholds, "threshold (mm)", f"threat score, {scope}")


def _draw_fractions(panel: Axes, fractions: pd.DataFrame, scope: str) -> None:
    for threshold, own in fractions.groupby("threshold_mm"):
        panel.plot(own.width_km.to_numpy(), own.fss.to_numpy(), marker=".", label=f"{threshold:g} mm")
    panel.set_ylim(-0.02, 1.02)
    _finish(
        panel,
        fractions.width_km.unique(),
        "width of the neighbourhood (km)",
        f"fractions skill score, {scope}",
    )


def _finish(panel: Axes, ticks: np.ndarray, label: str, title: str) -> None:
    panel.set_xlim(ticks.min() / 1.2, ticks.max() * 1.2)
    panel.set(xscale="log", xlabel=label, title=title)
    panel.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    panel.xaxis.set_minor_locator(NullLocator())
    panel.grid()
    panel.legend()
