"""A sweep's results as a table, as JSON and as a picture."""

import json
import math
from itertools import pairwise

from matplotlib.figure import Figure

from bora_tools import markdown
from bora_tools.figures import literal, new_figure
from bora_tools.study.norms import cell, observed_order
from bora_tools.study.sweep import Sweep


def orders(sweep: Sweep, name: str, norm: str) -> list[float]:
    """Of each run against the one before it. Over degrees, the factor by which the error fell."""
    axis = sweep.axes[0]
    errors = pairwise(sweep.errors(name, norm))
    if axis.counts_degrees:
        return [math.nan, *(before / after if after else math.nan for before, after in errors)]
    return [math.nan, *map(observed_order, errors, pairwise(axis.sizes))]


def as_markdown(sweep: Sweep, norms: list[str]) -> str:
    columns = [(axis.name, list(axis.values)) for axis in sweep.axes]
    for name in sweep.fields:
        for norm in norms:
            columns.append((f"{norm}({name})", [cell(error) for error in sweep.errors(name, norm)]))
            if sweep.axes[0].is_numeric:
                heading = "Factor" if sweep.axes[0].counts_degrees else "Order"
                columns.append((heading, [cell(order, ".2f") for order in orders(sweep, name, norm)]))
    for heading, key, style in (
        ("Unknowns", "unknowns_fraction", ".0%"),
        ("Iterations", "mean_iterations", ".1f"),
        ("Stepping (s)", "stepping_seconds", ".2f"),
    ):
        if key != "unknowns_fraction" or any(share < 1 for share in sweep.figures(key)):
            columns.append((heading, [cell(value, style) for value in sweep.figures(key)]))
    if any(outcome.run is None for outcome in sweep.outcomes):
        columns.append(("Status", ["failed" if o.run is None else "" for o in sweep.outcomes]))
    headings, cells = zip(*columns, strict=True)
    caption = " ".join([f"Errors against {sweep.reference}.", *sweep.notes])
    return f"{caption}\n\n" + markdown.table(headings, list(zip(*cells, strict=True)))


def as_json(sweep: Sweep) -> str:
    rows = [
        {
            "settings": outcome.settings,
            "folder": outcome.folder,
            "errors": {
                name: {norm: error if math.isfinite(error) else None for norm, error in norms.items()}
                for name, norms in outcome.errors.items()
            },
            "summary": outcome.run.summary if outcome.run else None,
        }
        for outcome in sweep.outcomes
    ]
    return json.dumps({"file": sweep.title, "reference": sweep.reference, "runs": rows}, indent=2) + "\n"


def as_figure(sweep: Sweep, norm: str) -> Figure:
    axis = sweep.axes[0]
    figure, (by_value, by_time) = new_figure(sweep.title, (10.5, 4.6), 1, 2, sharey=True)
    places = axis.numbers if axis.is_numeric else list(range(len(axis.values)))
    for name in sweep.fields:
        errors = [error if error > 0 else math.nan for error in sweep.errors(name, norm)]
        if all(map(math.isnan, errors)):
            continue
        known = [order for order in orders(sweep, name, norm) if math.isfinite(order)]
        label = f"{name}, last order {known[-1]:.2f}" if known and not axis.counts_degrees else name
        by_value.semilogy(places, errors, "o-", label=literal(label))
        by_time.loglog(sweep.figures("stepping_seconds"), errors, "o-")
    if by_value.lines:
        by_value.legend()
    if axis.is_numeric and not axis.counts_degrees:
        by_value.set_xscale("log")
    by_value.set_xticks(places, [literal(value) for value in axis.values])
    by_value.set_xticks([], minor=True)
    by_value.set(xlabel=literal(axis.name), ylabel=f"Relative {norm} error")
    by_time.set(xlabel="Stepping time (s)")
    by_value.grid()
    by_time.grid()
    return figure
