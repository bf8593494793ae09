"""Runs of one model on one flow, each of which gives a stepping time and the fields at the end."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bora_tools.benchmark.models import ONE_THREAD, Conditions, Dinosaur, Shipped, read_summary, run_spectral
from bora_tools.constants import DAY
from bora_tools.installation import resource
from bora_tools.program import bora_command, call


@dataclass(frozen=True)
class Problem:
    parameter_file: str
    spectral_case: str
    days: float
    python: str
    """The interpreter that has the peers."""


def _cost(summary: dict[str, Any]) -> tuple[float, int]:
    return summary["stepping_seconds"], summary["steps"]


@dataclass(frozen=True)
class Cube:
    """Bora on a cubed sphere. Without a step it takes the explicit scheme's largest stable one."""

    cells: int
    degree: int
    step: float = 0
    extra_points: int = 0

    @property
    def model(self) -> str:
        return "Bora, TR-BDF2" if self.step else "Bora, explicit"

    def __str__(self) -> str:
        step = f", {self.step:g} s" if self.step else ""
        extra = f", +{self.extra_points}" if self.extra_points else ""
        return f"C{self.cells} p{self.degree}{step}{extra}"

    def run(self, problem: Problem, folder: Path) -> tuple[float, int]:
        """Leaves RESULT in `folder`. Returns the seconds that the steps took, and their number."""
        return self.run_until(problem.days * DAY, problem, folder)

    def run_until(self, end: float, problem: Problem, folder: Path) -> tuple[float, int]:
        settings = {
            "Mesh/Type": "cubed-sphere",
            "Mesh/Cells": str(self.cells),
            "Discretization/Pressure degree": str(self.degree),
            "Time/Scheme": "TR-BDF2" if self.step else "explicit",
            "Time/Step": repr(self.step),
            "Time/End": repr(end),
            "Transport/Extra points": str(self.extra_points),
            "Solver/Tolerance": "1e-6",
            "Output/Interval": "0",
            "Output/VTU": "false",
        }
        file = resource(f"parameter_files/{problem.parameter_file}")
        call(bora_command(file, settings, "--output", str(folder), "--overwrite"), ONE_THREAD)
        return _cost(read_summary(folder))


@dataclass(frozen=True)
class Truncation:
    """The spectral model."""

    wavenumber: int
    step: float
    leapfrog: bool = False
    """Without it the steps are those of a reference solution."""
    model = "Spectral"

    def __str__(self) -> str:
        return f"T{self.wavenumber}, {self.step:g} s" + ", leapfrog" * self.leapfrog

    def run(self, problem: Problem, folder: Path) -> tuple[float, int]:
        summary = run_spectral(
            problem.python,
            problem.spectral_case,
            self.wavenumber,
            self.step,
            problem.days,
            self.leapfrog,
            folder,
        )
        return _cost(summary)


@dataclass(frozen=True)
class Columns:
    """Bora in three dimensions, on a cubed sphere, with the flow's fast settings."""

    cells: int
    step: float
    model = "Bora, TR-BDF2"

    def __str__(self) -> str:
        return f"C{self.cells}, {self.step:g} s"

    def run(self, problem: Problem, folder: Path) -> tuple[float, int]:
        conditions = Conditions(overrides=(("Mesh/Cells", str(self.cells)), ("Time/Step", repr(self.step))))
        model = Shipped(f"{Path(problem.parameter_file).stem}-fast", problem.days * DAY)
        return _cost(model.run(conditions, folder))


@dataclass(frozen=True)
class DinosaurTruncation:
    wavenumber: int
    step: float
    model = "Dinosaur"

    def __str__(self) -> str:
        return f"T{self.wavenumber}, {self.step:g} s"

    def run(self, problem: Problem, folder: Path) -> tuple[float, int]:
        peer = Dinosaur(self.wavenumber, self.step, problem.days * DAY)
        summary = peer.run(Conditions(python=problem.python), folder)
        return _cost(summary)


Trial = Cube | Truncation | Columns | DinosaurTruncation
