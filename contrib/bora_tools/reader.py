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
    """By latitude and longitude."""
    latitudes: np.ndarray
    """In degrees, ascending, as are the longitudes."""
    longitudes: np.ndarray
    date: str = ""
    level: float = 0.0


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
        answer = self._ask(files, {"quantity": quantity, **choice})
        latitudes, columns = np.degrees(answer["latitudes"]), answer["n_longitudes"]
        assert self._process.stdout
        values = np.frombuffer(self._process.stdout.read(8 * latitudes.size * columns)).reshape(-1, columns)
        longitudes = np.degrees(answer["first_longitude"]) + 360 / columns * np.arange(columns)
        return Field(values, latitudes, longitudes, answer["date"], answer["level"])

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
