"""A study that takes some parameters through their values together."""

import math
from dataclasses import dataclass, field
from pathlib import Path

from bora_tools.errors import InputError
from bora_tools.program import Settings, bora_command, call
from bora_tools.results import Run
from bora_tools.study.axis import DEGREES, Axis
from bora_tools.study.norms import Errors, errors_against, reported_errors
from bora_tools.study.workspace import Job, Workspace

FINEST = "finest"


@dataclass
class Outcome:
    folder: str
    run: Run | None
    """None if the run blew up."""
    settings: Settings
    """Those that vary."""
    errors: Errors = field(default_factory=dict)


@dataclass
class Sweep:
    title: str
    axes: list[Axis]
    """Orders refer to the first."""
    outcomes: list[Outcome]
    reference: str

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys(name for outcome in self.outcomes for name in outcome.errors))

    def errors(self, name: str, norm: str) -> list[float]:
        return [outcome.errors.get(name, {}).get(norm, math.nan) for outcome in self.outcomes]

    @property
    def notes(self) -> list[str]:
        """On the errors that are not relative to their own field."""
        scales = {"wind": "is relative to the whole wind", "unit": "is in the field's own unit"}
        found = {
            name: scales[norms["relative_to"]]
            for outcome in self.outcomes
            if outcome.run and outcome.errors == reported_errors(outcome.run)
            for name, norms in outcome.run.summary.get("errors", {}).items()
            if "relative_to" in norms
        }
        return [f"The exact {name} is zero, so its error {scale}." for name, scale in found.items()]

    def figures(self, key: str) -> list[float]:
        """An entry of each run's summary."""
        return [outcome.run.figure(key) if outcome.run else math.nan for outcome in self.outcomes]


def run_sweep(
    file: Path, axes: list[Axis], common: Settings, reference: str | None, workspace: Workspace
) -> Sweep:
    """`reference` is FINEST, a run's folder or a NetCDF file. None prefers the runs' own errors."""
    reference_run = None
    if reference and reference != FINEST:
        if Path(reference).is_file():
            common = {**common, "Output/Reference file": str(Path(reference).absolute())}
        else:
            reference_run = Run(Path(reference))
            _ = reference_run.fields  # A wrong folder is refused before any run.

    jobs = _jobs(file, axes, common)
    finished = workspace.run_all(jobs)
    outcomes = [
        Outcome(
            job.folder_name,
            finished[job.folder_name],
            {path: value for path, value in job.settings.items() if path not in common},
        )
        for job in jobs
    ]
    if reference == FINEST or not (
        reference or all(reported_errors(run) for run in finished.values() if run)
    ):
        reference_run = outcomes[axes[0].finest].run
        if reference_run is None:
            return Sweep(file.name, axes, outcomes, "the finest run, which failed")

    for outcome in outcomes:
        if (run := outcome.run) and run is not reference_run:
            outcome.errors = errors_against(run, reference_run) if reference_run else reported_errors(run)
    name = f"the run {reference_run.folder}" if reference_run else reference or "the case's own reference"
    return Sweep(file.name, axes, outcomes, name)


def _jobs(file: Path, axes: list[Axis], common: Settings) -> list[Job]:
    if not file.is_file():
        raise InputError(f"There is no parameter file '{file}'. Examples are in parameter_files/.")
    if not axes:
        raise InputError("Nothing varies. Add --cells, --degrees, --steps or --vary.")
    counts = {len(axis.values) for axis in axes}
    if len(counts) > 1 or counts == {0}:
        given = ", ".join(f"{axis.name} has {len(axis.values)}" for axis in axes)
        raise InputError(f"The lists advance together, so give each equally many values: {given}.")
    excess = 0 if any(axis.name == DEGREES for axis in axes) and _has_levels(file, axes, common) else 1
    jobs = []
    for index in range(counts.pop()):
        varied = [pair for axis in axes for pair in axis.settings(index, excess).items()]
        paths = [path.lower() for path in (*common, *(path for path, _ in varied))]
        if twice := next((path for path in paths if paths.count(path) > 1), None):
            raise InputError(f"The parameter '{twice}' is given twice. Give it once.")
        jobs.append(Job(", ".join(axis.values[index] for axis in axes), file, {**common, **dict(varied)}))
    return jobs


def _has_levels(file: Path, axes: list[Axis], common: Settings) -> bool:
    """Whether the runs are three-dimensional, so that the velocity must have the pressure's degree."""
    first = {path: value for axis in axes for path, value in axis.settings(0, 0).items()}
    return " levels in " in call(bora_command(file, {**common, **first}, "--check"))
