"""Describes the machine, and pins runs to one of its cores."""

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_VECTOR_SETS = {"avx512f": "AVX-512", "avx2": "AVX2", "sve": "SVE", "asimd": "NEON", "sse2": "SSE2"}


def describe() -> str:
    file = Path("/proc/cpuinfo")
    lines = (line.partition(":") for line in (file.read_text() if file.exists() else "").splitlines())
    facts = {name.strip(): value.strip() for name, _, value in lines}
    flags = facts.get("flags", facts.get("Features", "")).split()
    widest = [name for flag, name in _VECTOR_SETS.items() if flag in flags][:1]
    gigabytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    processor = facts.get("model name", platform.machine())
    return ", ".join([processor, *widest, f"{os.cpu_count()} logical cores", f"{gigabytes:.0f} GB"])


@contextmanager
def one_core() -> Iterator[None]:
    """Programs that start meanwhile, and all their threads, stay on the same core. The last core is taken,
    since the first one serves most interrupts."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)
