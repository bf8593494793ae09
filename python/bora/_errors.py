"""The exceptions that carry the program's messages."""


class InputError(ValueError):
    """A fault in parameters, input files or arguments. The message names the cause and the remedy."""

    __module__ = "bora"


class NumericalError(RuntimeError):
    """A step failed, even when it was shortened. The simulation is left as it was before that step."""

    __module__ = "bora"
