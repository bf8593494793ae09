"""Measures what the ranks of a run send in one step."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bora_tools.benchmark.models import LEAST_OUTPUT, ONE_THREAD
from bora_tools.errors import InputError, ToolError
from bora_tools.installation import resource
from bora_tools.program import Settings, bora_command, call

# Open MPI's way to let ranks share cores.
_SHARED_CORES = {"OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}

Counts = dict[str, Any]
"""What count_mpi.c wrote for one rank."""


@dataclass(frozen=True)
class Traffic:
    """Of one rank in one step."""

    neighbours: int
    messages: float
    bytes: float
    reductions: float
    """All collective calls."""


def traffic_between(short: Counts, long: Counts, steps: int) -> Traffic:
    """From the counts of two runs that differ by so many steps."""
    messages = [b - a for a, b in zip(short["messages_to"], long["messages_to"], strict=True)]
    each = {key: (long[key] - short[key]) / steps for key in ("bytes", "collectives")}
    neighbours = sum(count > 0 for count in messages)
    return Traffic(neighbours, sum(messages) / steps, each["bytes"], each["collectives"])


class Counter:
    """Runs `file`, or else Williamson 5, with count_mpi.c preloaded, in subfolders of `folder`."""

    def __init__(self, folder: Path, file: Path | None = None) -> None:
        self.file = file or resource("parameter_files/williamson5.prm")
        self.folder = folder
        self.library = folder / "count_mpi.so"
        compiler, source = os.environ.get("MPICC", "mpicc"), Path(__file__).with_name("count_mpi.c")
        try:
            call([compiler, "-shared", "-fPIC", "-o", str(self.library), str(source)])
        except FileNotFoundError as error:
            raise InputError(
                f"Cannot find '{compiler}'. Set MPICC to the C compiler of Bora's MPI."
            ) from error

    def run(self, settings: Settings, ranks: int, name: str) -> tuple[dict[str, Any], list[Counts]]:
        """The summary, and each rank's counts."""
        folder = self.folder / name
        folder.mkdir()
        output = folder / "run"
        command = bora_command(self.file, {**LEAST_OUTPUT, **settings}, "--output", str(output), ranks=ranks)
        counting = {"LD_PRELOAD": str(self.library), "BORA_MPI_COUNTS": str(folder)}
        call(command, {**ONE_THREAD, **_SHARED_CORES, **counting})
        files = [output / "summary.json", *(folder / f"{rank}.json" for rank in range(ranks))]
        if not all(file.exists() for file in files):
            raise ToolError(
                "Some ranks left no counts. All must run on this machine, with MPI as a shared library."
            )
        summary, *counts = (json.loads(file.read_text(encoding="utf-8")) for file in files)
        return summary, counts
