"""The models that the benchmark times. Each run gives a summary like that of bora, with its error."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bora_tools.benchmark.measures import error_at_end
from bora_tools.constants import DAY, HOUR
from bora_tools.errors import InputError, ToolError
from bora_tools.installation import PACKAGE_PARENT, resource
from bora_tools.program import Settings, bora_command, call

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
RESULT = "fields.nc"
_SHAPES = ("gaussian_hills", "cosine_bells", "slotted_cylinders", "correlated_bells")
LEAST_OUTPUT = {"Output/Interval": "0", "Output/Grid": "36, 18", "Output/VTU": "false"}


@dataclass(frozen=True)
class Conditions:
    length: float = 1
    """A factor on each run's simulated time."""
    overrides: tuple[tuple[str, str], ...] = ()
    python: str = sys.executable
    """The interpreter that has the peers."""


@dataclass(frozen=True)
class Bora:
    """Williamson 5 at degrees 4/5, for a short time."""

    mesh: str
    cells: str
    scheme: str
    step: float
    """0 lets the explicit scheme take its largest stable step."""
    seconds: float
    ranks: int = 1
    tracers: int = 0

    def __str__(self) -> str:
        step = f", {self.step:g} s" if self.step else ""
        return f"Bora {self.scheme}, {self.mesh} {self.cells}{step}{_extras(self.ranks, self.tracers)}"

    def check(self, conditions: Conditions) -> None:
        call(self._command(conditions, "--check"))

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        call(self._command(conditions, "--output", str(folder)), ONE_THREAD)
        return read_summary(folder)

    def _command(self, conditions: Conditions, *options: str) -> list[str]:
        settings: Settings = {
            "Mesh/Type": self.mesh,
            "Mesh/Cells": self.cells,
            "Time/Scheme": self.scheme,
            "Time/Step": repr(self.step),
            "Time/End": repr(_whole_steps(self.seconds * conditions.length, self.step)),
            **LEAST_OUTPUT,
            **_tracer_settings(self.tracers),
            **dict(conditions.overrides),
        }
        return bora_command(resource("parameter_files/williamson5.prm"), settings, *options, ranks=self.ranks)


@dataclass(frozen=True)
class Shipped:
    """Bora on a shipped parameter file, as it is but for its end, its output and some `changes`."""

    name: str
    seconds: float
    ranks: int = 1
    tracers: int = 0
    changes: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        changes = "".join(f", {path} = {value}" for path, value in self.changes)
        return f"Bora, {self.name}.prm{changes}{_extras(self.ranks, self.tracers)}"

    def check(self, conditions: Conditions) -> None:
        call(self._command(conditions, "--check"))

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        call(self._command(conditions, "--output", str(folder)), ONE_THREAD)
        summary = read_summary(folder)
        return _with_error(summary, summary["case"], folder)

    def _command(self, conditions: Conditions, *options: str) -> list[str]:
        settings: Settings = {
            **LEAST_OUTPUT,
            "Output/Grid": "360, 180",
            "Time/End": repr(_whole_steps(self.seconds * conditions.length, HOUR)),
            **(_tracer_settings(self.tracers) if self.tracers else {}),
            **dict(self.changes),
            **dict(conditions.overrides),
        }
        file = resource(f"parameter_files/{self.name}.prm")
        return bora_command(file, settings, *options, ranks=self.ranks)


@dataclass(frozen=True)
class Spectral:
    """The spectral shallow-water model on Williamson 5."""

    truncation: int
    step: float
    seconds: float
    leapfrog: bool = False
    ranks = 1

    def __str__(self) -> str:
        return f"{'Leapfrog' if self.leapfrog else 'Spectral'} T{self.truncation}, {self.step:g} s"

    def check(self, conditions: Conditions) -> None:
        require_shtns(conditions.python)

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        days = _whole_steps(self.seconds * conditions.length, self.step) / DAY
        summary = run_spectral(
            conditions.python, "williamson5", self.truncation, self.step, days, self.leapfrog, folder
        )
        return _with_error(summary, "williamson5", folder)


@dataclass(frozen=True)
class Dinosaur:
    """Dinosaur with 20 layers on the baroclinic wave."""

    truncation: int
    step: float
    seconds: float
    ranks = 1

    def __str__(self) -> str:
        return f"Dinosaur T{self.truncation}, {self.step:g} s"

    def check(self, conditions: Conditions) -> None:
        require_dinosaur(conditions.python)

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        steps = round(_whole_steps(self.seconds * conditions.length, self.step) / self.step)
        options = [f"--truncation={self.truncation}", f"--step={self.step}", f"--steps={steps}"]
        summary = _run_peer(conditions.python, "bora_tools.benchmark.dinosaur_wave", options, folder)
        return _with_error(summary, "baroclinic-wave", folder)


Model = Bora | Shipped | Spectral | Dinosaur


def _extras(ranks: int, tracers: int) -> str:
    return f", {ranks} ranks" * (ranks > 1) + f", {tracers} tracer{'s' * (tracers > 1)}" * (tracers > 0)


def read_summary(folder: Path) -> dict[str, Any]:
    summary: dict[str, Any] = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return summary


def _with_error(summary: dict[str, Any], case: str, folder: Path) -> dict[str, Any]:
    return summary | {"error": error_at_end(case, folder / RESULT, summary["simulated_seconds"])}


def _tracer_settings(count: int) -> Settings:
    shapes = {f"q{i}": _SHAPES[i % len(_SHAPES)] for i in range(count)}
    return {"Tracers/Names": ", ".join(shapes)} | {f"Tracers/{q}/Shape": shape for q, shape in shapes.items()}


def _require(python: str, module: str, packages: str) -> None:
    try:
        call([python, "-c", f"import netCDF4, scipy, {module}"])
    except (ToolError, OSError) as error:
        raise InputError(
            f"A peer needs the module {module}, with netCDF4 and scipy, which '{python}' cannot import. "
            "Install them with 'apt install libfftw3-dev python3-dev python3-venv && python3 -m venv ENV && "
            f"ENV/bin/pip install {packages} netCDF4 scipy', and add --python ENV/bin/python."
        ) from error


def require_shtns(python: str) -> None:
    """The numpy transforms are slow, and would flatter Bora."""
    _require(python, "shtns", "shtns")


def require_dinosaur(python: str) -> None:
    _require(python, "dinosaur", "dinosaur-dycore==1.2.1")


def _run_peer(python: str, module: str, options: list[str], folder: Path) -> dict[str, Any]:
    """Leaves RESULT in `folder`, and returns the summary."""
    files = [f"--summary={folder / 'summary.json'}", f"--output={folder / RESULT}"]
    call([python, "-m", module, *options, *files], {**ONE_THREAD, "PYTHONPATH": str(PACKAGE_PARENT)})
    return read_summary(folder)


def run_spectral(
    python: str, case: str, truncation: int, step: float, days: float, leapfrog: bool, folder: Path
) -> dict[str, Any]:
    options = [case, f"--truncation={truncation}", f"--step={step}", f"--days={days}"]
    return _run_peer(python, "bora_tools.spectral", options + ["--leapfrog"] * leapfrog, folder)


def _whole_steps(seconds: float, step: float) -> float:
    """A shortened step would make the simulated day dearer."""
    return max(1, round(seconds / step)) * step if step else seconds
