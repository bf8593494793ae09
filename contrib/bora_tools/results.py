"""Reads the folder of a run, which may still be going on."""

import io
import json
import math
import re
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from bora_tools.durations import duration_text
from bora_tools.errors import InputError, MissingVariableError

_MODEL_FIELDS = {
    *("depth", "surface_height", "vorticity", "divergence", "u", "v", "w"),
    *("theta_perturbation", "exner_perturbation", "degree", "density"),
}
_AIR_FIELDS = {
    "geopotential_height",
    "pressure",
    "temperature",
    "relative_humidity",
    "theta",
    "z",
    "reflectivity_3d",
}
# From pandas 3.1 on, numbers read back exactly without being asked to.
_IS_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_NUMBERS = {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}


def _open(path: Path) -> xr.Dataset:
    try:
        return xr.open_dataset(path.resolve(), engine="netcdf4", decode_times=False, cache=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read '{path}' ({error}). Repeat the run.") from error


class Run:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def fields(self) -> xr.Dataset:
        """Read on demand. Times are in seconds."""
        path = self.folder / "fields.nc"
        if not path.is_file():
            raise InputError(
                f"There is no '{path}'. Name the folder of a run, such as output/forecast-001, "
                "once that has written its first output."
            )
        fields = _open(path)
        has_grid = {"lat", "lon"} <= set(fields.coords) or {"z", "x"} <= set(fields.coords)
        if not has_grid or not fields.sizes.get("time"):
            raise InputError(f"'{path}' holds no output of Bora. Name the folder of a run that has some.")
        return fields.drop_vars("time_bounds", errors="ignore")

    @cached_property
    def means(self) -> xr.Dataset | None:
        """The latest time means of a three-dimensional run, if it has any."""
        path = self.folder / "means.nc"
        means = _open(path) if path.is_file() else None
        return means.isel(time=-1) if means is not None and means.sizes.get("time") else None

    @cached_property
    def ground(self) -> xr.Dataset | None:
        """The maps of the ground under a box that moves."""
        path = self.folder / "ground.nc"
        return _open(path) if path.is_file() else None

    @property
    def times(self) -> np.ndarray:
        return self.fields["time"].values

    @property
    def on_sphere(self) -> bool:
        return "lat" in self.fields.coords

    @cached_property
    def is_window(self) -> bool:
        """Whether it is on the sphere, but its values do not cover that."""
        if not self.on_sphere:
            return False
        has_window = self.parameters.get("Output/Window", "").strip('"') != ""
        return has_window or self.parameters.get("Mesh/Type") == "region"

    @property
    def plane(self) -> tuple[str, str]:
        """The names of the rows' and the columns' coordinates."""
        return ("lat", "lon") if self.on_sphere else ("y", "x") if "y" in self.fields.coords else ("z", "x")

    @property
    def level_name(self) -> str | None:
        """The vertical coordinate of a three-dimensional run: "plev" in Pa, or "z" in m."""
        return next(
            (name for name in ("plev", "z") if name in self.fields.dims and name not in self.plane), None
        )

    @property
    def levels(self) -> np.ndarray:
        return self.fields[self.level_name].values if self.level_name else np.empty(0)

    def nearest_level(self, value: float) -> int:
        return int(np.abs(self.levels - value).argmin())

    def on_level(self, level: int) -> "Run":
        """One level of a three-dimensional run, as if it were a two-dimensional one."""
        flat = Run(self.folder)
        flat.fields = self.fields.isel({self.level_name: level})
        return flat

    @property
    def has_one_row(self) -> bool:
        """Whether it is a box with one point or one cell along y, which stands for a slice."""
        one_cell = re.search(r"\D1$", self.parameters.get("Mesh/Cells", ""))
        return "y" in self.plane and (self.fields.sizes["y"] == 1 or one_cell is not None)

    @property
    def is_column(self) -> bool:
        return self.level_name is not None and self.area_weights.size == 1

    @property
    def is_on_earth(self) -> bool:
        """Whether it started from real weather, so that dates and coasts have a meaning."""
        return self.case in ("analysis", "weather")

    @property
    def start_date(self) -> datetime | None:
        """In UTC. Only real weather has one."""
        try:
            start = datetime.fromisoformat(self.fields["time"].attrs.get("units", "").partition(" since ")[2])
        except ValueError:
            return None
        return start if self.is_on_earth else None

    @property
    def case(self) -> str:
        return self.fields.attrs.get("case", "")

    @property
    def title(self) -> str:
        return self.fields.attrs.get("title", self.folder.name)

    @property
    def tracers(self) -> list[str]:
        n_axes, taken = (4, _MODEL_FIELDS | _AIR_FIELDS) if self.level_name else (3, _MODEL_FIELDS)
        changing = (
            str(name)
            for name, field in self.fields.data_vars.items()
            if field.ndim == n_axes and "soil_depth" not in field.dims
        )
        return [name for name in changing if name not in taken]

    def has(self, *names: str) -> bool:
        return all(name in self.fields for name in names)

    def variable(self, name: str) -> xr.DataArray:
        if not self.has(name):
            raise MissingVariableError(
                f"'{self.folder}' has no variable '{name}'. Add it to Output/Variables."
            )
        return self.fields[name]

    def field(self, name: str, record: int) -> np.ndarray:
        return np.asarray(self.variable(name)[record], dtype=float)

    def find_record(self, time: float) -> int | None:
        nearest = int(np.abs(self.times - time).argmin())
        return nearest if math.isclose(self.times[nearest], time, rel_tol=1e-6) else None

    def record_at(self, time: float) -> int:
        record = self.find_record(time)
        if record is None:
            nearest = sorted(sorted(self.times, key=lambda other: abs(other - time))[:3])
            raise InputError(
                f"'{self.folder}' has no output at {duration_text(time)}. "
                f"The nearest times are {', '.join(map(duration_text, nearest))}."
            )
        return record

    def spread_records(self, count: int, last: int) -> list[int]:
        """At most so many records, evenly from the first to `last`."""
        return sorted({round(record) for record in np.linspace(0, last, count)})

    @cached_property
    def area_weights(self) -> np.ndarray:
        """Each grid box's share of the plane."""
        row_places, columns = self.fields[self.plane[0]].values, self.fields.sizes[self.plane[1]]
        rows = np.cos(np.radians(row_places)) if self.on_sphere else np.ones(row_places.size)
        return np.outer(rows, np.ones(columns)) / (rows.sum() * columns)

    def table(self, name: str) -> pd.DataFrame:
        """The whole rows of a CSV file; none if it is missing."""
        path = self.folder / name
        text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
        whole_rows = text[: text.rfind("\n") + 1]
        if not whole_rows:
            return pd.DataFrame()
        try:
            table = pd.read_csv(io.StringIO(whole_rows), dtype=float, **_EXACT_NUMBERS)
        except ValueError as error:
            raise InputError(f"Cannot read '{path}' ({error}). Restore it, or move it away.") from error
        if "time" not in table:
            raise InputError(f"'{path}' has no column 'time'. Restore it, or move it away.")
        # An apostrophe guards names that a spreadsheet would take for formulas.
        return table.rename(columns=lambda column: column.removeprefix("'"))

    @cached_property
    def statistics(self) -> pd.DataFrame:
        return self.table("statistics.csv")

    @cached_property
    def summary(self) -> dict[str, Any]:
        path = self.folder / "summary.json"
        try:
            return json.loads(path.read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read '{path}' ({error}). Let the run finish, or repeat it.") from error

    def figure(self, key: str) -> float:
        """A number in the summary; NaN if it is absent or was not finite."""
        value = self.summary.get(key)
        return math.nan if value is None else value

    @cached_property
    def parameters(self) -> dict[str, str]:
        """By their paths, such as "Time/Step". Bora's listing has one plain statement a line."""
        sections: list[str] = []
        values = {}
        for line in self.fields.attrs.get("parameters", "").splitlines():
            keyword, _, rest = line.strip().partition(" ")
            if keyword == "subsection":
                sections.append(rest)
            elif keyword == "end":
                sections = sections[:-1]
            elif keyword == "set":
                name, _, value = rest.partition("=")
                if quoted := re.fullmatch(r'"((?:[^"]|"")*)" =(.*)', rest):
                    name, value = quoted[1].replace('""', '"'), quoted[2]
                values["/".join([*sections, name.strip()])] = value.strip()
        return values
