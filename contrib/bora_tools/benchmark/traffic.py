"""Records what the ranks of a run compute and send in some steps."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from bora_tools.benchmark.models import LEAST_OUTPUT, ONE_THREAD
from bora_tools.errors import InputError, ToolError
from bora_tools.installation import resource
from bora_tools.program import Settings, bora_command, call

# Open MPI's way to let ranks share cores.
_SHARED_CORES = {"OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}

UNTRACED_STEPS = 2
"""The first step of a run also sets things up, and the last one ends in output."""


class Event(NamedTuple):
    """A line that trace_mpi.c wrote."""

    kind: str
    """step, send, receive, wait (for all receives so far) or collective."""
    work: float
    """Processor seconds outside MPI since the event before."""
    peer: int = 0
    tag: int = 0
    bytes: int = 0


Trace = list[Event]
"""Of one rank, for whole steps."""


@dataclass(frozen=True)
class Traffic:
    """Of one rank in one step."""

    work: float
    neighbours: int
    messages: float
    bytes: float
    reductions: float
    """All collective calls."""


def steps_in(trace: Trace) -> int:
    return sum(event.kind == "step" for event in trace)


def traffic_of(trace: Trace, sizes: range = range(2**62)) -> Traffic:
    """Counts only the messages whose bytes are among the `sizes`."""
    steps = steps_in(trace)
    sent = [event for event in trace if event.kind == "send" and event.bytes in sizes]
    return Traffic(
        work=sum(event.work for event in trace) / steps,
        neighbours=len({event.peer for event in sent}),
        messages=len(sent) / steps,
        bytes=sum(event.bytes for event in sent) / steps,
        reductions=sum(event.kind == "collective" for event in trace) / steps,
    )


def parse_trace(text: str) -> Trace:
    """Leaves out the first step and the last."""
    lines = map(str.split, text.splitlines())
    events = [Event(kind, float(work), *map(int, message)) for kind, work, *message in lines]
    starts = [i for i, event in enumerate(events) if event.kind == "step"]
    if len(starts) <= UNTRACED_STEPS:
        raise InputError(
            f"The run took {len(starts)} steps, too few. Set its length with --step and --steps."
        )
    return events[starts[1] + 1 : starts[-1] + 1]


def median_trace(repeats: list[Trace]) -> Trace:
    """Of one rank in repeats of a run. Ranks wait for the slowest, so noise in the times would add up."""
    untimed = [[event._replace(work=0) for event in trace] for trace in repeats]
    if any(events != untimed[0] for events in untimed):
        raise ToolError("Repeats of the run sent different messages. Use --repeats 1.")
    return [
        events[0]._replace(work=median(event.work for event in events))
        for events in zip(*repeats, strict=True)
    ]


class Tracer:
    """Runs `file`, or else Williamson 5, with trace_mpi.c preloaded, in subfolders of `folder`."""

    def __init__(self, folder: Path, file: Path | None = None) -> None:
        self.file = file or resource("parameter_files/williamson5.prm")
        self.folder = folder
        self.library = folder / "trace_mpi.so"
        compiler, source = os.environ.get("MPICC", "mpicc"), Path(__file__).with_name("trace_mpi.c")
        try:
            call([compiler, "-shared", "-fPIC", "-o", str(self.library), str(source)])
        except FileNotFoundError as error:
            raise InputError(
                f"Cannot find '{compiler}'. Set MPICC to the C compiler of Bora's MPI."
            ) from error

    def run(self, settings: Settings, ranks: int, name: str) -> tuple[dict[str, Any], list[Trace]]:
        """The summary, and each rank's trace."""
        folder = self.folder / name
        folder.mkdir()
        output = folder / "run"
        command = bora_command(self.file, {**LEAST_OUTPUT, **settings}, "--output", str(output), ranks=ranks)
        tracing = {"LD_PRELOAD": str(self.library), "BORA_MPI_TRACES": str(folder)}
        call(command, {**ONE_THREAD, **_SHARED_CORES, **tracing})
        files = [output / "summary.json", *(folder / f"{rank}.txt" for rank in range(ranks))]
        if not all(file.exists() for file in files):
            raise ToolError(
                "Some ranks left no trace. All must run on this machine, with MPI as a shared library."
            )
        summary, *traces = (file.read_text(encoding="utf-8") for file in files)
        return json.loads(summary), [parse_trace(trace) for trace in traces]
