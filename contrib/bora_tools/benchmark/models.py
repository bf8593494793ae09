"""The models that the benchmark times, all on Williamson's case 5."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bora_tools.constants import DAY
from bora_tools.errors import InputError, ToolError
from bora_tools.installation import PACKAGE_PARENT, resource
from bora_tools.program import Settings, bora_command, call

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_SHAPES = ("gaussian_hills", "cosine_bells", "slotted_cylinders", "correlated_bells")
LEAST_OUTPUT = {"Output/Interval": "0", "Output/Grid": "36, 18", "Output/VTU": "false"}


@dataclass(frozen=True)
class Conditions:
    length: float = 1
    """A factor on each run's simulated time."""
    overrides: tuple[tuple[str, str], ...] = ()
    python: str = sys.executable
    """The interpreter that has SHTns."""


@dataclass(frozen=True)
class Bora:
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
        ranks = f", {self.ranks} ranks" if self.ranks > 1 else ""
        tracers = f", {self.tracers} tracer{'s' * (self.tracers > 1)}" if self.tracers else ""
        return f"Bora {self.scheme}, {self.mesh} {self.cells}{step}{ranks}{tracers}"

    def check(self, conditions: Conditions) -> None:
        call(self._command(conditions, "--check"))

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        call(self._command(conditions, "--output", str(folder)), ONE_THREAD)
        return json.loads((folder / "summary.json").read_text(encoding="utf-8"))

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
class Spectral:
    truncation: int
    step: float
    seconds: float

    def __str__(self) -> str:
        return f"Spectral T{self.truncation}, {self.step:g} s"

    def check(self, conditions: Conditions) -> None:
        require_shtns(conditions.python)

    def run(self, conditions: Conditions, folder: Path) -> dict[str, Any]:
        days = _whole_steps(self.seconds * conditions.length, self.step) / DAY
        options = {"--truncation": self.truncation, "--step": self.step, "--days": days}
        return run_spectral(conditions.python, "williamson5", options, folder)


Model = Bora | Spectral


def _tracer_settings(count: int) -> Settings:
    shapes = {f"q{i}": _SHAPES[i % len(_SHAPES)] for i in range(count)}
    return {"Tracers/Names": ", ".join(shapes)} | {f"Tracers/{q}/Shape": shape for q, shape in shapes.items()}


def require_shtns(python: str) -> None:
    """The numpy transforms are slow, and would flatter Bora."""
    try:
        call([python, "-c", "import shtns"])
    except (ToolError, OSError) as error:
        raise InputError(
            f"The spectral peer needs the package shtns, which '{python}' cannot import. "
            "Install it with 'apt install libfftw3-dev python3-dev python3-venv && python3 -m venv "
            "--system-site-packages ENV && ENV/bin/pip install shtns', and add --python ENV/bin/python."
        ) from error


def run_spectral(python: str, case: str, options: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Returns the summary, which it leaves in `folder`."""
    summary = folder / "summary.json"
    command = [python, "-m", "bora_tools.spectral", case, f"--summary={summary}"]
    command += (f"{option}={value}" for option, value in options.items())
    call(command, {**ONE_THREAD, "PYTHONPATH": str(PACKAGE_PARENT)})
    return json.loads(summary.read_text(encoding="utf-8"))


def _whole_steps(seconds: float, step: float) -> float:
    """A shortened step would make the simulated day dearer."""
    return max(1, round(seconds / step)) * step if step else seconds
