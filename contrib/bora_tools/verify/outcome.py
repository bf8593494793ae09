"""What a comparison has to show, on the terminal and in files."""

import csv
import io
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from bora_tools import markdown
from bora_tools.files import replacing, write_text
from bora_tools.verify.quantities import label

ALL = "all"
"""In place of a lead, for the scores over all leads."""

_HEADINGS = {
    "level": "hPa",
    "lead_hours": "lead (h)",
    "rms": "RMS",
    "persistence_count": "persistence count",
    "persistence_rms": "persistence RMS",
    "persistence_bias": "its bias",
}


@dataclass
class Outcome:
    text: str = ""
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """By the stems of their files, as are the pictures."""
    pictures: dict[str, Callable[[], Figure]] = field(default_factory=dict)

    def write(self, folder: Path) -> list[Path]:
        paths = []
        for stem, table in self.tables.items():
            paths.append(folder / f"{stem}.csv")
            folder.mkdir(parents=True, exist_ok=True)
            write_text(paths[-1], _as_csv(table))
        for stem, draw in self.pictures.items():
            paths.append(folder / "plots" / f"{stem}.png")
            paths[-1].parent.mkdir(exist_ok=True)
            with replacing(paths[-1]) as draft:
                draw().savefig(draft)
        return paths


def as_text(table: pd.DataFrame, headings: Mapping[str, str] = _HEADINGS) -> str:
    """With two decimals, and an empty line after it."""

    def cell(column: str, value: str | float) -> str:
        if isinstance(value, str):
            return label(value) if column == "quantity" else value
        if isinstance(value, int) or column in (
            "level",
            "from_hours",
            "lead_hours",
            "threshold_mm",
            "width_km",
        ):
            return f"{value:.10g}" if isinstance(value, int) else f"{value:g}"
        return "-" if math.isnan(value) else f"{value:.2f}"

    rows = [[cell(column, value) for column, value in row.items()] for row in table.to_dict("records")]
    return markdown.table([headings.get(column, column) for column in table], rows) + "\n"


def as_lines(notes: set[str]) -> str:
    return "".join(f"{note}\n" for note in sorted(notes))


def _as_csv(table: pd.DataFrame) -> str:
    def cell(value: str | float) -> str:
        if isinstance(value, str):
            # An apostrophe keeps a spreadsheet from taking a name for a formula.
            return f"'{value}" if value.startswith(tuple("=+-@\t\r")) else value
        return str(value) if isinstance(value, int) else f"{value:.6g}"

    text = io.StringIO()
    rows = (map(cell, row.values()) for row in table.to_dict("records"))
    csv.writer(text, lineterminator="\n").writerows([table.columns, *rows])
    return text.getvalue()
