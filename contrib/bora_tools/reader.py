"""Reads NetCDF and GRIB files, tables, dates and units by Bora's own rules, through the program bora-read."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bora_tools.errors import InputError, ToolError
from bora_tools.installation import find_bora

_OTHER_COMPONENT = {"u": ("v", -1), "v": ("u", 1), "u_10m": ("v_10m", -1), "v_10m": ("u_10m", 1)}
"""Of a wind, with its sign in the turn to east and north."""


@dataclass
class Field:
    """One level at one time. Missing values are NaN."""

    values: np.ndarray
    """By row and column."""
    latitudes: np.ndarray
    """In degrees, as are the longitudes: those of the rows, ascending, or on a map those of all points."""
    longitudes: np.ndarray
    date: str = ""
    level: float = 0.0
    units: str = ""

    @property
    def is_on_map(self) -> bool:
        return self.latitudes.ndim == 2

    @property
    def places(self) -> list[np.ndarray]:
        """The longitude and the latitude of each point."""
        return (
            [self.longitudes, self.latitudes]
            if self.is_on_map
            else np.meshgrid(self.longitudes, self.latitudes)
        )

    @property
    def areas(self) -> np.ndarray:
        """In proportion to those of the points' boxes."""
        if not self.is_on_map:
            return np.cos(np.radians(self.places[1]))
        return np.linalg.norm(np.cross(*np.gradient(unit_vectors(*self.places), axis=(0, 1))), axis=-1)


def unit_vectors(longitudes: np.ndarray, latitudes: np.ndarray) -> np.ndarray:
    """From the planet's centre, along a new last axis."""
    lon, lat = np.radians(longitudes), np.radians(latitudes)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


@dataclass
class Columns:
    """Some columns of a table, by their indices."""

    headings: list[str]
    """Of all columns."""
    lines: np.ndarray
    """Where each row is in the file."""
    words: dict[int, list[str]]
    numbers: dict[int, np.ndarray]


class Reader:
    """Use it in a `with` statement. source/input/field_answers.cc lists the quantities, such as "height"."""

    def __init__(self) -> None:
        program = Path(find_bora()).resolve().with_name("bora-read")
        self._process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()

    def quantities(self, files: Sequence[Path]) -> set[str]:
        return set(self._ask("quantities", files))

    def times(self, files: Sequence[Path], quantity: str) -> list[dict[str, Any]]:
        """For each record: its date, lead, levels and so on. Empty if the files lack the quantity."""
        return list(self._ask("times", files, quantity=quantity))

    def field(self, files: Sequence[Path], quantity: str = "", **choice: str | float) -> Field:
        """The choices are variable, level (hPa), date, time_index, source and units."""
        field, turn = self._field(files, quantity, choice)
        if quantity in _OTHER_COMPONENT and turn.any():
            name, sign = _OTHER_COMPONENT[quantity]
            other = self._field(files, name, choice)[0].values
            field.values = field.values * np.cos(turn) + sign * other * np.sin(turn)
        return field

    def is_table(self, file: Path) -> bool:
        return bool(self._ask("is_table", [file]))

    def columns(
        self,
        file: Path,
        words: Sequence[int] = (),
        numbers: Sequence[int] = (),
        fractions: Sequence[int] = (),
    ) -> Columns:
        """In those `numbers` that are also `fractions`, 1,234 cannot mean thousands. Gaps are NaN."""
        answer = self._ask("columns", [file], words=words, numbers=numbers, fractions=fractions)
        return Columns(
            answer["headings"],
            np.array(answer["lines"]),
            dict(zip(words, answer["words"], strict=True)),
            dict(zip(numbers, np.array(answer["numbers"], dtype=float), strict=True)),
        )

    def dates(self, texts: Sequence[str]) -> list[dict[str, Any] | None]:
        """For each text its `seconds` since 1970 in UTC and whether it `has_hour`, if it is a date."""
        return list(self._ask("dates", dates=texts))

    def conversion(self, units: str, wanted: str) -> tuple[float, float] | None:
        """The factor and the offset, if the units are known and of one kind."""
        answer = self._ask("conversion", **{"from": units, "to": wanted})
        return (answer[0], answer[1]) if answer else None

    def _field(
        self, files: Sequence[Path], quantity: str, choice: dict[str, str | float]
    ) -> tuple[Field, np.ndarray]:
        """As the file has it, and the angle from east to the first axis of a wind."""
        answer = self._ask("field", files, quantity=quantity, **choice)
        labels = answer["date"], answer["level"], answer["units"]
        if "shape" in answer:
            values, lon, lat, turn = self._array(4, *answer["shape"])
            return Field(values, np.degrees(lat), np.degrees(lon), *labels), turn
        latitudes, columns = np.degrees(answer["latitudes"]), answer["n_longitudes"]
        longitudes = np.degrees(answer["first_longitude"]) + 360 / columns * np.arange(columns)
        return Field(self._array(latitudes.size, columns), latitudes, longitudes, *labels), np.zeros(1)

    def _array(self, *shape: int) -> np.ndarray:
        assert self._process.stdout
        return np.frombuffer(self._process.stdout.read(8 * int(np.prod(shape)))).reshape(shape)

    def _ask(self, question: str, files: Sequence[Path] = (), /, **details: object) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        request = {"ask": question, "files": list(map(str, files)), **details}
        self._process.stdin.write(json.dumps(request).encode() + b"\n")
        self._process.stdin.flush()
        line = self._process.stdout.readline()
        if not line:
            raise ToolError(f"bora-read ended while reading {', '.join(map(str, files))}.")
        reply = json.loads(line)
        if "error" in reply:
            raise InputError(reply["error"])
        return reply["answer"]
