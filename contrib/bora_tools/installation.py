"""Finds the program and its data, in the source tree or under an installation's prefix."""

import os
import shutil
import sys
from pathlib import Path

from bora_tools.errors import InputError

PACKAGE_PARENT = Path(__file__).resolve().parents[1]


def resource(name: str) -> Path:
    """A shipped file, such as "data/etopo60.cdf"."""
    in_source_tree = PACKAGE_PARENT.name == "contrib"
    return (PACKAGE_PARENT.parent if in_source_tree else PACKAGE_PARENT) / name


def find_bora() -> str:
    if named := os.environ.get("BORA"):
        if found := shutil.which(named):
            return found
        raise InputError(f"BORA is set to '{named}', which is not a program. Correct it or unset it.")
    here = Path(sys.argv[0]).resolve().parent
    for candidate in (f"{here}/bora", f"{here.parent}/build/bora", "bora"):
        if found := shutil.which(candidate):
            return found
    raise InputError("Cannot find the program 'bora'. Build it with contrib/run, or set BORA to its path.")
