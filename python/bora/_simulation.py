"""An experiment inside a Python program."""

import atexit
import logging
import os
import sys
import tempfile
from collections.abc import Mapping
from datetime import timedelta
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from bora import _core
from bora._errors import InputError
from bora._physics import Advance, Array, Scheme, scheme_spec

if TYPE_CHECKING:
    import xarray
    from mpi4py import MPI

resources = Path(os.fsdecode(_core.resource_folder()))
"""The folder with Bora's parameter_files, data, examples and doc."""

_log = logging.getLogger("bora")


class Simulation:
    """An experiment, which takes the same steps as the program `bora`. Several may exist at once.

    Under MPI all ranks must make the same calls, except for `time` and `end_time`. Ctrl-C stops a run
    between two steps, from where it can go on. Bora's log goes to the logger "bora".
    """

    __module__ = "bora"

    def __init__(
        self,
        parameter_file: str | os.PathLike[str] = "",
        settings: Mapping[str, object] | None = None,
        communicator: "MPI.Intracomm | None" = None,
        *,
        schemes: Mapping[str, Scheme | Advance] | None = None,
        output: str | os.PathLike[str] = "",
        mode: Literal["fresh", "overwrite", "resume"] = "fresh",
    ) -> None:
        """Sets up the initial state, or raises InputError.

        Args:
            parameter_file: Its path, or "" for none. A bare name that is not in the working directory may be
                that of one of Bora's own.
            settings: Override the file, as in {"Time/Step": "30 min", "Mesh/Cells": (8, 4)}.
            communicator: The ranks that share the work, from mpi4py. By default all do.
            schemes: Physics in Python, by name. Each acts where Physics/Schemes names it, or else after those
                listed there. It replaces a built-in scheme of the same name.
            output: A folder for the results and checkpoints that `bora` would write. Without one, no file is
                written. With one, the run cannot pass Time/End.
            mode: What to do with earlier results in that folder: refuse it, remove them, or continue them.
        """
        if mode not in _core.Mode.__members__ or (mode != "fresh" and not output):
            raise InputError(f"The mode '{mode}' must be overwrite or resume, and needs an output folder.")
        self._schemes = {
            name: scheme if isinstance(scheme, Scheme) else Scheme(scheme)
            for name, scheme in (schemes or {}).items()
        }
        self._run = _core.Run(
            os.fsencode(_found(os.fspath(parameter_file))),
            [(path, os.fsencode(_spelled(path, value))) for path, value in (settings or {}).items()],
            None if communicator is None else _handle_of(communicator),
            [scheme_spec(name, scheme) for name, scheme in self._schemes.items()],
            _print,
            os.fsencode(output),
            _core.Mode.__members__[mode],
        )

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return self._run.time()

    @property
    def end_time(self) -> float:
        """Time/End, in seconds."""
        return self._run.end_time()

    def step(self) -> None:
        """Takes one step toward `end_time`. Raises NumericalError if it fails."""
        if self.time >= self.end_time:
            raise InputError(
                f"The run has reached Time/End, {self.end_time:g} s. Raise that, or use advance_to."
            )
        self._run.advance(self.end_time, True)

    def advance_to(self, time: float | timedelta) -> None:
        """Steps until this time since the start, in seconds. Steps are shortened to land on it."""
        self._run.advance(time.total_seconds() if isinstance(time, timedelta) else time, False)

    def close(self) -> None:
        """Ends the results before Time/End with a checkpoint, and frees their folder for another run."""
        self._run.close()

    @property
    def field_names(self) -> list[str]:
        """The state's, the tracers' and the schemes' fields, and those that are derived from them."""
        return [field.name for field in self._run.fields()]

    def get(self, name: str) -> Array:
        """A copy of a field at this rank's nodes, in SI units.

        Its shape is (nodes, levels), with the levels from the ground up or the soil's layers from the ground
        down. At the ground and in two dimensions it is (nodes,). On the sphere u and v are eastward and
        northward.
        """
        return self._run.get(name)

    def set(self, name: str, values: ArrayLike) -> None:
        """Replaces a carried or stored field by values like those of `get`, or by one number.

        The other fields stay as they are, so a change of theta is one of the density too, and the fixers keep
        the new masses. Unchanged values alter no bit. Unfit ones raise InputError, and change nothing.
        """
        shape, fault = self.get(name).shape, ""
        try:
            numbers = np.ma.filled(np.ma.asarray(values).astype(float, casting="same_kind"), np.nan)
        except (TypeError, ValueError):
            numbers, fault = np.zeros(()), "the values are not real numbers."
        if numbers.shape not in ((), shape):
            numbers, fault = np.zeros(()), f"it has the shape {shape}, not {numbers.shape}. Start from get()."
        # The fault may be one rank's, and all must raise it.
        self._run.set(name, np.broadcast_to(numbers, shape), fault)

    @property
    def nodes(self) -> "np.recarray[Any, Any]":
        """`nodes_of` the wind: in three dimensions, those of all fields on levels."""
        return self.nodes_of("u")

    def nodes_of(self, name: str) -> "np.recarray[Any, Any]":
        """The places of a field's values, in the shape of `get`. They change with adaptive degrees.

        On the sphere each has `lon` and `lat` in degrees, and otherwise `x` and `y` in m; a slice's y is the
        height. In three dimensions `z` is the height above sea level of the level, or else of the ground.
        `area` is the node's share of the mesh, in m².
        """
        shape = self.get(name).shape
        lon, lat, x, y, area = self._run.nodes(name).T
        places = {"lon": np.degrees(lon), "lat": np.degrees(lat), "x": x, "y": y, "area": area}
        if self._run.has_levels():
            is_on_levels = any(field.name == name and field.is_on_levels for field in self._run.fields())
            places["z"] = self.get("z" if is_on_levels else "orography")
        columns = [np.broadcast_to(values.T, shape[::-1]).T for values in places.values()]
        return np.rec.fromarrays(columns, dtype=[(key, float) for key in places])

    def to_xarray(self) -> "xarray.Dataset":
        """The present state as fields.nc would have it, with one time. Every rank gets all of it.

        The parameters under Output choose its grid, levels and variables.
        """
        import xarray  # Only here, as it takes a second.

        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, "copy.nc")
            copy.write_bytes(self._run.present_fields(os.fsencode(scratch)))
            return xarray.load_dataset(copy, engine="netcdf4")


def _found(name: str) -> str:
    shipped = resources / "parameter_files" / name
    if os.path.dirname(name) or os.path.lexists(name) or not shipped.is_file():
        return name
    _log.warning("There is no %s in the working directory, so Bora takes its own: %s", name, shipped)
    return str(shipped)


def _spelled(path: str, value: object) -> str:
    """As a parameter file has it."""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, str | Real | os.PathLike):
        return str(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, list | tuple | np.ndarray):
        return ", ".join(_spelled(path, item) for item in value)
    raise TypeError(f"'{path}' is set to {value!r}. Give a text, number, bool, path or timedelta, or a list.")


def _handle_of(communicator: "MPI.Intracomm") -> int:
    from mpi4py import MPI

    if not isinstance(communicator, MPI.Intracomm) or communicator == MPI.COMM_NULL:
        raise TypeError(
            "The communicator must be one of mpi4py's that holds this rank, such as MPI.COMM_WORLD."
        )
    theirs, ours = MPI.Get_library_version().rstrip("\0"), _core.mpi_library()
    if theirs != ours:
        raise InputError(
            f"mpi4py uses '{theirs}', but Bora '{ours}'. Build mpi4py with Bora's MPI: "
            "pip install --force-reinstall --no-binary mpi4py mpi4py"
        )
    return int(communicator.py2f())


def _print(lines: bytes) -> None:
    for line in lines.decode(errors="backslashreplace").splitlines():
        _log.log(logging.WARNING if line.startswith("Warning: ") else logging.INFO, "%s", line)


@atexit.register
def _leave_others_after_an_uncaught_exception() -> None:
    if hasattr(sys, "last_value"):
        _core.abandon_mpi()
