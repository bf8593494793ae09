"""Physics schemes in Python."""

import math
import weakref
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bora import _core
from bora._errors import InputError

Array = NDArray[np.float64]


def _assign(view: Array, name: str, values: ArrayLike) -> None:
    if not view.flags.writeable:
        raise InputError(
            f"A scheme cannot change {name}. It may change theta, u, v, and the carried and stored fields "
            "that it declares or requires. Rain goes into block.precipitation."
        )
    view[...] = values


class _Member:
    """An array of a block that is not a field."""

    def __init__(self, description: str) -> None:
        self.__doc__ = description

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __get__(self, block: "Block | None", _owner: type | None = None) -> Array:
        if block is None:
            return self  # type: ignore[return-value]  # For help().
        return block._handle.member(self._name)

    def __set__(self, block: "Block", values: ArrayLike) -> None:
        _assign(self.__get__(block), self._name, values)


class Block:
    """Some columns of air, with the ground and the soil under them.

    Its arrays show Bora's own memory, so a change in place is a change of the model. Those on levels have the
    shape (levels, columns), from the ground up, and those at the ground (columns,). Which columns share a
    block depends on the ranks, and some may stand in it twice, so treat each by itself.
    """

    __slots__ = ("_handle",)

    longitude = _Member("In radians.")
    latitude = _Member("In radians.")
    x = _Member("In a box, in m.")
    y = _Member("In a box, in m.")
    spacing = _Member("The horizontal distance between nodes, in m.")
    ground = _Member("Its height above sea level, in m.")
    land_fraction = _Member("From 0 to 1.")
    surface_pressure = _Member("In Pa.")

    surface_temperature = _Member("The case's, in K, or 0. A scheme may replace it for those after it.")
    precipitation = _Member("Add the water that leaves through the ground in this step, in kg/m².")
    evaporation = _Member("Add the water that enters through the ground in this step, in kg/m².")
    heat_flux = _Member("In W/m². Set it and vapour_flux to replace the ground of the scheme boundary-layer.")
    vapour_flux = _Member("Upward from the ground, in kg/(m² s). See heat_flux.")

    z = _Member("The levels' heights above sea level, in m.")
    thickness = _Member("Each level's share of the column, in m.")
    density = _Member("Of the dry air, in kg/m³.")
    exner = _Member("The Exner pressure. Times theta, it is the temperature.")
    pressure = _Member("In Pa.")

    def __init__(self, handle: _core.BlockHandle) -> None:
        self._handle = handle

    def __getitem__(self, name: str) -> Array:
        """A field as the schemes before have left it. It is read-only unless this scheme may change it."""
        return self._handle.field(name)

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        _assign(self[name], name, values)

    def __contains__(self, name: str) -> bool:
        return self._handle.has(name)

    @property
    def time(self) -> float:
        """At the start of the step, in seconds since that of the run."""
        return self._handle.time()

    @property
    def date(self) -> datetime:
        """Of that time, in UTC."""
        year, month, day, hour = self._handle.date()
        return datetime(year, month, day) + timedelta(hours=hour)

    @property
    def soil_thickness(self) -> Array:
        """Of each layer of soil, from the ground down, in m."""
        return np.array(self._handle.soil_thickness())


@dataclass(frozen=True)
class Field:
    """A field that a scheme owns. Bora keeps it, writes it out and moves it between ranks and degrees.

    Attributes:
        name: Letters, digits and underscores.
        units: As UDUNITS spells them, such as "kg m-2".
        long_name: A few words for people.
        where: It has one value in each column, one on each level of the air, or one in each layer of soil.
        carried: If true, it is a tracer on the levels, which follows the air. Otherwise it stays where it is.
        initial: Its first value.
    """

    name: str
    units: str = "1"
    long_name: str = ""
    where: Literal["surface", "levels", "soil"] = "surface"
    carried: bool = False
    initial: float = 0


Advance = Callable[[Block, float], None]


@dataclass(frozen=True)
class Scheme:
    """A physics scheme that needs more than its function.

    Attributes:
        advance: Changes a block by what the process does in a step, whose length in seconds it gets too. It
            must be stable however long that is. Bora may repeat a step, so all that the function must
            remember belongs in its fields.
        fields: Those that it owns.
        requires: The tracers and other schemes' fields that it changes, and vorticity, divergence or
            theta_perturbation if it reads them. The water vapour, cloud or rain makes the run moist.
        interval: Above 0, the function is called only this often, in seconds, and gets that as its step.
    """

    advance: Advance
    fields: Sequence[Field] = ()
    requires: Sequence[str] = ()
    interval: float = 0


def scheme_spec(name: str, scheme: Scheme) -> _core.SchemeSpec:
    """The caller must keep the scheme alive."""
    if not callable(scheme.advance):
        raise TypeError(f"The scheme '{name}' must be a function of a block and a step, or a bora.Scheme.")
    if isinstance(scheme.requires, str):
        raise TypeError(f"The scheme '{name}' requires one text. Give a list of names.")
    if not 0 <= scheme.interval < math.inf:
        raise InputError(f"The scheme '{name}' has the interval {scheme.interval}. Give 0 or more seconds.")

    # The scheme may refer to its simulation, and the garbage collector cannot see a cycle through C++.
    weak = weakref.proxy(scheme)

    def advance(handle: _core.BlockHandle, step: float) -> None:
        result: object = weak.advance(Block(handle), step)
        if result is not None:
            raise TypeError(f"The scheme '{name}' returns a value. It must change its block instead.")

    fields = [_field_spec(field) for field in scheme.fields]
    return _core.SchemeSpec(name, advance, fields, list(scheme.requires), scheme.interval)


def _field_spec(field: Field) -> _core.FieldSpec:
    places = _core.Where.__members__
    if field.where not in places:
        raise InputError(f"The field '{field.name}' lies in '{field.where}'. Choose {', '.join(places)}.")
    long_name = field.long_name or field.name
    return _core.FieldSpec(
        field.name, field.units, long_name, places[field.where], field.carried, field.initial
    )
