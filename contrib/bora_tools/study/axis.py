"""A parameter and the values through which a study takes it."""

import math
import re
from dataclasses import dataclass

from bora_tools.durations import duration
from bora_tools.errors import InputError

CELLS, STEP, DEGREES = "Mesh/Cells", "Time/Step", "Degrees"


@dataclass(frozen=True)
class Axis:
    name: str
    """A parameter's path, or DEGREES for both degrees together."""
    values: tuple[str, ...]

    def settings(self, index: int, velocity_excess: int = 1) -> dict[str, str]:
        value = self.values[index]
        if self.name != DEGREES:
            return {self.name: value}
        match = re.fullmatch(r"(\d+)(?:/(\d+))?", value)
        if not match:
            raise InputError(f"'{value}' is no degree. Write 4, or 4/5 for pressure and velocity.")
        return {
            "Discretization/Pressure degree": match[1],
            "Discretization/Velocity degree": match[2] or str(int(match[1]) + velocity_excess),
        }

    @property
    def counts_degrees(self) -> bool:
        return "degree" in self.name.lower()

    @property
    def counts_cells(self) -> bool:
        return self.name.lower() == CELLS.lower()

    @property
    def numbers(self) -> list[float]:
        """Each value as a number, or NaN. Of cells and degrees, the first one given."""
        return [self._number(value) for value in self.values]

    @property
    def sizes(self) -> list[float]:
        """What falls as the runs get finer: a cell's width, a step, a tolerance."""
        if self.counts_cells or self.counts_degrees:
            return [1 / number if number else math.nan for number in self.numbers]
        return self.numbers

    @property
    def is_numeric(self) -> bool:
        return all(size > 0 for size in self.sizes)

    @property
    def finest(self) -> int:
        """The index of the finest value; the last if the values have no order, or tie."""
        indices = range(len(self.values))[::-1]
        return min(indices, key=self.sizes.__getitem__) if self.is_numeric else indices[0]

    def _number(self, value: str) -> float:
        if self.counts_cells or self.counts_degrees:
            value = re.split(r"\D", value.strip())[0]
        try:
            return duration(value)
        except ValueError:
            return math.nan
