"""Pictures of a run's tables. Any column may be absent, and a table with nothing to show gives None."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from bora_tools.constants import FREEZING
from bora_tools.durations import duration_text
from bora_tools.errors import InputError
from bora_tools.figures import literal, new_figure, new_panels
from bora_tools.plot.time_axis import TimeAxis
from bora_tools.results import Run

# The curves of each panel: by its title, and then by their labels.
Panels = dict[str, dict[str, pd.Series]]
_LONGEST_LEGEND = 12


def invariants(run: Run) -> Figure | None:
    table = run.statistics
    names = {"mass": "Mass", "energy": "Energy", "enstrophy": "Potential enstrophy", "water": "Water"}
    panels: Panels = {
        f"{label}, relative change": {"": _change(table[name])}
        for name, label in names.items()
        if name in table
    }
    panels["Tracer mass, relative change"] = {
        name: _change(table[f"{name}_mass"]) for name in run.tracers if f"{name}_mass" in table
    }
    panels["Correction by the mass fixer"] = _columns(table, mass_correction="")
    panels["Front position (m)"] = _columns(table, front_position="")
    return _draw(run, table, panels)


def extremes(run: Run) -> Figure | None:
    """Of a three-dimensional run."""
    table = run.statistics
    pressures = _columns(table, surface_pressure_min="least", surface_pressure_max="greatest")
    panels: Panels = {
        "Surface pressure (hPa)": {label: values / 100 for label, values in pressures.items()},
        "Largest horizontal wind (m/s)": _columns(table, wind_max=""),
        "Vertical wind (m/s)": _columns(table, w_min="least", w_max="greatest"),
        "Potential temperature perturbation (K)": _columns(table, theta_min="least", theta_max="greatest"),
        "Mountain drag (N)": _columns(table, drag_x="along x", drag_y="along y"),
    }
    return _draw(run, table, panels) if run.level_name else None


def steps(run: Run, baseline: Run | None) -> Figure | None:
    """What each step cost. `baseline` is the same experiment at uniform degrees."""
    table = run.statistics.iloc[1:]  # The first row is the initial state.
    panels: Panels = {
        "Step (s)": _columns(table, step_size=""),
        "Courant number": _columns(
            table, velocity_courant="velocity", celerity_courant="celerity", sound_courant="sound"
        ),
        "Iterations": _columns(table, iterations_1="first stage", iterations_2="second stage"),
        "Error estimate": _columns(table, error_estimate=""),
        "Rejected steps": _columns(table, rejected_steps=""),
        "Δdof: share of the uniform run's unknowns": _columns(table, unknowns_fraction=""),
    }
    if baseline:
        panels["Δiter: share of the uniform run's iterations"] = {"": iteration_ratio(run, baseline)}
    return _draw(run, table, panels)


def iteration_ratio(run: Run, baseline: Run) -> pd.Series:
    """For each step of the run, its iterations over those of the baseline at that time."""
    own, other = (
        each.statistics.iloc[1:].filter(regex=r"^(time|iterations_\d)$") for each in (run, baseline)
    )
    for each, table in ((run, own), (baseline, other)):
        if table.shape[1] < 2 or table.empty:
            raise InputError(
                f"'{each.folder}' records no iterations. Compare two runs of an implicit scheme."
            )
    uniform = np.interp(own["time"], other["time"], other.drop(columns="time").sum(axis=1), right=np.nan)
    return own.drop(columns="time").sum(axis=1) / np.where(uniform > 0, uniform, np.nan)


def stations(run: Run) -> Figure | None:
    table = run.table("stations.csv")
    panels: Panels = {}
    for column in table.columns[1:]:
        station, _, name = column.rpartition(".")
        units = run.fields[name].attrs.get("units", "1") if run.has(name) else "1"
        units, values = _customary(name, units, table[column]) if run.is_on_earth else (units, table[column])
        panels.setdefault(name if units == "1" else f"{name} ({units})", {})[station] = values
    names = dict.fromkeys(station for curves in panels.values() for station in curves)
    return _draw(run, table, panels, {station: f"C{number}" for number, station in enumerate(names)})


def _customary(name: str, units: str, values: pd.Series) -> tuple[str, pd.Series]:
    if units == "Pa" or name == "pressure":
        return "hPa", values / 100
    if units == "K" and not name.startswith("theta"):
        return "°C", values - FREEZING
    return {"kg m-2": "mm", "m s-1": "m/s", "J kg-1": "J/kg"}.get(units, units), values


def momentum_flux(run: Run) -> Figure | None:
    table = run.table("momentum_flux.csv")
    if table.empty or not {"z", "flux"} <= set(table):
        return None
    times = table["time"].unique()
    shown = times[run.spread_records(6, times.size - 1)]
    figure, (axes,) = new_figure(run.title, (6, 6))
    for time, colour in zip(shown, colormaps["Blues"](np.linspace(1, 0.3, shown.size))[::-1], strict=True):
        profile = table[table["time"] == time]
        axes.plot(profile["flux"], profile["z"] / 1000, color=colour, label=duration_text(time))
    axes.set(xlabel="Vertical flux of horizontal momentum (N/m)", ylabel="z (km)")
    axes.grid()
    axes.legend()
    return figure


def _change(values: pd.Series) -> pd.Series:
    """Of a quantity that starts at zero, the change is taken relative to its largest size."""
    if values.empty:
        return values
    return (values - values.iloc[0]) / (abs(values.iloc[0]) or values.abs().max() or 1)


def _columns(table: pd.DataFrame, **labels: str) -> dict[str, pd.Series]:
    """Those of the columns that are there and not all zero, by their labels."""
    return {label: table[name] for name, label in labels.items() if name in table and table[name].any()}


def _draw(
    run: Run, table: pd.DataFrame, panels: Panels, colours: dict[str, str] | None = None
) -> Figure | None:
    panels = {title: curves for title, curves in panels.items() if curves}
    if not panels or len(table) < 2:
        return None
    time_axis = TimeAxis(run, table["time"].iloc[-1])
    figure, all_axes = new_panels(run.title, len(panels), 2, (5, 2.6))
    for axes, (title, curves) in zip(all_axes, panels.items(), strict=True):
        for label, values in curves.items():
            axes.plot(
                table["time"].to_numpy() / time_axis.unit,
                values.to_numpy(),
                label=literal(label),
                color=(colours or {}).get(label),
            )
        axes.set_title(literal(title))
        time_axis.label(axes, 6)
        axes.grid()
        if any(curves) and len(curves) <= _LONGEST_LEGEND:
            axes.legend(fontsize=8)
    return figure
