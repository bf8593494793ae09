"""Describes the machine."""

import os
import platform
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
