"""Bora, an atmospheric model with very long time steps.

>>> run = bora.Simulation(bora.resources / "parameter_files/weather.prm", {"Mesh/Cells": 4})
>>> run.advance_to(6 * 3600)
>>> run.to_xarray()["temperature_2m"].plot()

The manual is in `bora.resources / "doc"`; its page tutorial-python.md is about this package.
"""

from bora import _core
from bora._errors import InputError, NumericalError
from bora._physics import Block, Field, Scheme
from bora._simulation import Simulation, resources

__all__ = ["Block", "Field", "InputError", "NumericalError", "Scheme", "Simulation", "resources"]
__version__ = _core.version()
