"""The errors of a run: from its summary, or against another run."""

import math

import numpy as np

from bora_tools.errors import InputError
from bora_tools.results import Run

NORMS = ("l1", "l2", "linf")
Errors = dict[str, dict[str, float]]
"""By field, then by norm."""


def reported_errors(run: Run) -> Errors:
    return {
        field: {norm: math.nan if norms.get(norm) is None else norms[norm] for norm in NORMS}
        for field, norms in run.summary.get("errors", {}).items()
    }


def relative_norms(error: np.ndarray, scale: np.ndarray, weights: np.ndarray) -> dict[str, float]:
    """As Williamson et al. (1992) define them; absolute where the scale is zero. Skips missing values."""
    known = np.isfinite(error) & np.isfinite(scale)
    share = np.broadcast_to(weights, error.shape)[known]
    share = share / share.sum()

    def norms(values: np.ndarray) -> list[float]:
        size = abs(values[known])
        return [share @ size, np.sqrt(share @ size**2), size.max()]

    return {name: float(a / (b or 1)) for name, a, b in zip(NORMS, norms(error), norms(scale), strict=True)}


def errors_against(run: Run, reference: Run) -> Errors:
    """At the run's end, on the output grid. The error of h is that of the free surface, over the depth."""
    for name in filter(None, (*run.plane, run.level_name, reference.level_name)):
        own, other = (
            each.fields[name].values if name in each.fields.coords else np.empty(0)
            for each in (run, reference)
        )
        if own.shape != other.shape or not np.allclose(own, other):
            raise InputError(
                f"'{run.folder}' and '{reference.folder}' have different output grids. "
                "Give both the same domain, levels and Output/Grid."
            )
    record = reference.record_at(run.times[-1])
    variables = {"h": "surface_height", "theta": "theta_perturbation", "u": "u", "v": "v", "w": "w"}
    in_volume = ("temperature", "surface_pressure") if run.level_name else ()
    variables |= {name: name for name in (*in_volume, *run.tracers)}
    errors = {}
    for field, variable in variables.items():
        if run.has(variable) and reference.has(variable):
            error = run.field(variable, -1) - reference.field(variable, record)
            scale = reference.field("depth" if variable == "surface_height" else variable, record)
            errors[field] = relative_norms(error, scale, run.area_weights)
    return errors


def observed_order(errors: tuple[float, float], sizes: tuple[float, float]) -> float:
    """The exponent p in error ~ size^p; NaN if there is none."""
    if not all(0 < value < math.inf for value in (*errors, *sizes)) or sizes[0] == sizes[1]:
        return math.nan
    return math.log(errors[0] / errors[1]) / math.log(sizes[0] / sizes[1])


def cell(value: float, style: str = ".2e") -> str:
    """A number for a table, or nothing."""
    return format(value, style) if math.isfinite(value) else ""
