"""Reads NetCDF and GRIB files by Bora's own rules, through the program bora-read."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bora_tools.errors import InputError, ToolError
from bora_tools.installation import find_bora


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
        lon, lat = np.radians(self.places)
        if not self.is_on_map:
            return np.cos(lat)
        points = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)
        return np.linalg.norm(np.cross(*np.gradient(points, axis=(0, 1))), axis=-1)


class Reader:
    """Use it in a `with` statement. A quantity is "height", "temperature", "u" or "v", in SI units."""

    def __init__(self) -> None:
        program = Path(find_bora()).resolve().with_name("bora-read")
        self._process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()

    def times(self, files: Sequence[Path], quantity: str) -> list[dict[str, Any]]:
        """For each time index: its date, lead, levels and so on. Empty if the files lack the quantity."""
        return list(self._ask(files, {"quantity": quantity, "list": True})["times"])

    def field(self, files: Sequence[Path], quantity: str = "", **choice: str | float) -> Field:
        """The choices are variable, level (hPa), date, time_index and units."""
        field, turn = self._field(files, quantity, choice)
        if quantity in ("u", "v") and turn.any():
            other = self._field(files, "v" if quantity == "u" else "u", choice)[0].values
            field.values = field.values * np.cos(turn) + (-1 if quantity == "u" else 1) * other * np.sin(turn)
        return field

    def _field(
        self, files: Sequence[Path], quantity: str, choice: dict[str, str | float]
    ) -> tuple[Field, np.ndarray]:
        """As the file has it, and the angle from east to the first axis of a wind."""
        answer = self._ask(files, {"quantity": quantity, **choice})
        if "shape" in answer:
            values, lon, lat, turn = self._array(4, *answer["shape"])
            return Field(values, np.degrees(lat), np.degrees(lon), answer["date"], answer["level"]), turn
        latitudes, columns = np.degrees(answer["latitudes"]), answer["n_longitudes"]
        longitudes = np.degrees(answer["first_longitude"]) + 360 / columns * np.arange(columns)
        values = self._array(latitudes.size, columns)
        return Field(values, latitudes, longitudes, answer["date"], answer["level"]), np.zeros(1)

    def _array(self, *shape: int) -> np.ndarray:
        assert self._process.stdout
        return np.frombuffer(self._process.stdout.read(8 * int(np.prod(shape)))).reshape(shape)

    def _ask(self, files: Sequence[Path], request: dict[str, Any]) -> dict[str, Any]:
        assert self._process.stdin
        assert self._process.stdout
        self._process.stdin.write(json.dumps({"files": list(map(str, files)), **request}).encode() + b"\n")
        self._process.stdin.flush()
        line = self._process.stdout.readline()
        if not line:
            raise ToolError(f"bora-read ended while reading {', '.join(map(str, files))}.")
        answer: dict[str, Any] = json.loads(line)
        if "error" in answer:
            raise InputError(answer["error"])
        return answer
