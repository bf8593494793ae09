"""Replays the traces of a run on a model of a network, with a core for each rank."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass

from bora_tools.benchmark.traffic import Event, Trace, steps_in
from bora_tools.errors import ToolError


@dataclass(frozen=True)
class Network:
    """In seconds and bytes. A sender is busy until its message has arrived. By default all is free."""

    latency: float = 0
    bandwidth: float = math.inf
    reduction: float = 0
    """From the last rank's call of a collective to its end."""


class _Replay:
    def __init__(self, ranks: int, network: Network) -> None:
        self.network = network
        self.clocks = [0.0] * ranks
        self.events_done = 0
        self.arrivals: dict[tuple[int, int, int], deque[float]] = defaultdict(deque)
        """Of the messages under way, by sender, receiver and tag."""
        self.entries: dict[int, list[float]] = defaultdict(list)
        """When the ranks called each collective."""

    def follow(self, rank: int, trace: Trace) -> Iterator[bool]:
        """Advances a rank's clock, and yields whenever it needs another rank to go on."""
        expected: list[Event] = []
        collectives = 0
        for event in trace:
            self.events_done += 1
            self.clocks[rank] += event.work
            if event.kind == "send":
                self.clocks[rank] += self.network.latency + event.bytes / self.network.bandwidth
                self.arrivals[rank, event.peer, event.tag].append(self.clocks[rank])
            elif event.kind == "receive":
                expected.append(event)
            elif event.kind == "wait":
                while expected:
                    message = expected.pop()
                    while not (arrivals := self.arrivals[message.peer, rank, message.tag]):
                        yield True
                    self.clocks[rank] = max(self.clocks[rank], arrivals.popleft())
            elif event.kind == "collective":
                collectives += 1
                self.entries[collectives].append(self.clocks[rank])
                while len(self.entries[collectives]) < len(self.clocks):
                    yield True
                self.clocks[rank] = max(self.entries[collectives]) + self.network.reduction


def seconds_per_step(traces: list[Trace], network: Network) -> float:
    replay = _Replay(len(traces), network)
    running = [replay.follow(rank, trace) for rank, trace in enumerate(traces)]
    while running:
        before = (replay.events_done, len(running))
        running = [rank for rank in running if next(rank, False)]
        if (replay.events_done, len(running)) == before:
            raise ToolError("The ranks' traces do not fit together. Try without adaptivity and plugins.")
    return max(replay.clocks) / steps_in(traces[0])
