"""Runs the program bora."""

import os
import shlex
import subprocess
from collections.abc import Mapping
from pathlib import Path

from bora_tools.errors import InputError, NumericalError, ToolError
from bora_tools.installation import find_bora

Settings = Mapping[str, str]
"""Values by their parameters' paths. A later one overrides an earlier one."""


def call(command: list[str], environment: Mapping[str, str] | None = None) -> str:
    """Returns what a model printed, or raises the error that its exit status stands for."""
    done = subprocess.run(
        command,
        env={**os.environ, **(environment or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode == 0:
        return done.stdout
    kind = {error.status: error for error in (InputError, NumericalError)}.get(done.returncode, ToolError)
    cause = done.stderr.strip() or done.stdout.strip()[-2000:] or f"Exit status {done.returncode}."
    raise kind(f"{cause}\nThe command was: {shlex.join(command)}")


def bora_command(
    file: Path, settings: Settings, *options: str, ranks: int = 1, program: Path | None = None
) -> list[str]:
    launcher = [os.environ.get("MPIEXEC", "mpirun"), "-n", str(ranks)] if ranks > 1 else []
    overrides = (word for path, value in settings.items() for word in ("--set", f"{path}={value}"))
    return [*launcher, str(program or find_bora()), str(file.absolute()), *overrides, *options]
