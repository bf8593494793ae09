"""The failures that end a tool with a message."""


class ToolError(Exception):
    status = 1


class InputError(ToolError):
    """The user's to mend. The message names the cause and the remedy."""

    status = 2


class NumericalError(ToolError):
    """A model blew up."""

    status = 3


class MissingVariableError(InputError):
    """A run has not written a variable."""
