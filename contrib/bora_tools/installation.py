"""Finds the program and its data, in the source tree or under an installation's prefix."""

import os
import shutil
import sys
from pathlib import Path

from bora_tools.errors import InputError

PACKAGE_PARENT = Path(__file__).resolve().parents[1]
_IN_SOURCE_TREE = PACKAGE_PARENT.name == "contrib"


def resource(name: str) -> Path:
    """A shipped file, such as "data/etopo60.cdf"."""
    return (PACKAGE_PARENT.parent if _IN_SOURCE_TREE else PACKAGE_PARENT) / name


def add_fetched_libraries() -> None:
    """Finds what contrib/setup.sh has fetched. An installation has that beside this package."""
    if _IN_SOURCE_TREE:
        sys.path.append(str(resource("build/python")))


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
