"""The rows of the paper's shallow-water tables, and the bounds that we hold ours to."""

import csv
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, Context, Decimal

from bora_tools.constants import DAY
from bora_tools.installation import resource
from bora_tools.program import Settings
from bora_tools.study.norms import NORMS, Errors
from bora_tools.study.workspace import Job

_SECONDS_PER_CELL_AND_STEP = 150e-6  # At degree 4, on one core.
DYNAMIC_UNKNOWNS_BOUND = 0.45


@dataclass(frozen=True)
class Row:
    table: str
    """Also the name of the experiment's parameter file."""
    cells: tuple[int, int]
    degrees: tuple[int, int]
    printed_step: float
    days: float
    adaptivity: str
    errors: Errors = field(default_factory=dict, compare=False)

    @property
    def steps(self) -> int:
        """The paper rounds its steps to whole seconds."""
        return round(self.days * DAY / self.printed_step)

    @property
    def is_adaptive(self) -> bool:
        return self.adaptivity != "none"

    @property
    def is_dynamic(self) -> bool:
        return "dynamic" in self.adaptivity

    @property
    def uniform(self) -> "Row":
        """The run that an adaptive one is measured against."""
        return replace(self, adaptivity="none", errors={})

    @property
    def cost(self) -> float:
        """Estimated seconds on one core, with those of the uniform run that an adaptive one needs."""
        work = self.cells[0] * self.cells[1] * self.steps * ((self.degrees[0] + 1) / 5) ** 2
        return _SECONDS_PER_CELL_AND_STEP * work * (2 if self.is_adaptive else 1)

    @property
    def bound(self) -> float:
        """The largest l2(h) that meets the paper's."""
        printed = self.errors["h"]["l2"]
        if self.is_adaptive:
            return float(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(str(printed))))
        # A wind that is linear in time makes TR-BDF2 far more accurate than the paper's on this case.
        return printed * (0.25 if self.table == "laeuter" else 1.25)

    def is_met(self, error: float, unknowns_fraction: float) -> bool:
        return error <= self.bound and (not self.is_dynamic or unknowns_fraction <= DYNAMIC_UNKNOWNS_BOUND)

    @property
    def description(self) -> list[str]:
        return ["{}x{}".format(*self.cells), "{}/{}".format(*self.degrees), f"{self.printed_step:g}"]

    def job(self, overrides: Settings) -> Job:
        settings = {
            "Mesh/Cells": "{}, {}".format(*self.cells),
            "Discretization/Pressure degree": str(self.degrees[0]),
            "Discretization/Velocity degree": str(self.degrees[1]),
            "Time/Step": repr(self.days * DAY / self.steps),
            "Time/End": repr(self.days * DAY),
            "Output/Interval": "0",
        }
        if self.table.endswith("-adaptive"):
            settings["Adaptivity/Static"] = str(self.is_adaptive).lower()
            settings["Adaptivity/Dynamic"] = str(self.is_dynamic).lower()
        label = " ".join([self.table, *self.description, self.adaptivity if self.is_adaptive else ""])
        return Job(label.strip(), resource(f"parameter_files/{self.table}.prm"), {**settings, **overrides})


def read_rows() -> list[Row]:
    rows: dict[Row, Row] = {}
    with resource("data/paper_errors.csv").open(encoding="utf-8") as file:
        for line in csv.DictReader(file):
            row = Row(
                line["table"],
                (int(line["longitude_cells"]), int(line["latitude_cells"])),
                (int(line["pressure_degree"]), int(line["velocity_degree"])),
                float(line["step"]),
                float(line["days"]),
                line["adaptivity"],
            )
            rows.setdefault(row, row).errors[line["field"]] = {norm: float(line[norm]) for norm in NORMS}
    return list(rows)
