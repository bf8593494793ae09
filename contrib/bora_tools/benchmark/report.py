"""The benchmark's medians and ratios, as Markdown."""

from statistics import median
from typing import Any

from bora_tools import markdown
from bora_tools.benchmark.comparisons import Comparison
from bora_tools.benchmark.models import Model
from bora_tools.constants import DAY

Summaries = dict[Model, list[dict[str, Any]]]
"""Of each model, one for each round."""


def seconds_per_day(summaries: list[dict[str, Any]]) -> list[float]:
    return [summary["stepping_seconds"] * DAY / summary["simulated_seconds"] for summary in summaries]


def as_markdown(comparisons: dict[str, Comparison], summaries: Summaries) -> str:
    return "\n".join(filter(None, (_times(summaries), _ratios(comparisons, summaries), _phases(summaries))))


def _times(summaries: Summaries) -> str:
    rows = []
    for model, runs in summaries.items():
        times, last = seconds_per_day(runs), runs[-1]
        step = last["simulated_seconds"] / last["steps"]
        cells, iterations, memory = (last.get(key) for key in ("cells", "mean_iterations", "peak_memory_mb"))
        rows.append(
            [
                *(str(model), f"{step:.4g}", str(last["steps"])),
                *(f"{median(times):.2f}", f"{min(times):.2f} to {max(times):.2f}"),
                "" if last.get("error") is None else f"{last['error']:.2e}",
                f"{median(times) * step / DAY / cells * 1e6:.1f}" if cells else "",
                f"{iterations:.1f}" if iterations else "",
                f"{memory:.0f}" if memory else "",
            ]
        )
    header = ["Model", "Step (s)", "Steps", "s a day", "Range", "Error"]
    return markdown.table([*header, "µs a cell and step", "Iterations", "MB"], rows)


def _ratios(comparisons: dict[str, Comparison], summaries: Summaries) -> str:
    rows = []
    for name, comparison in comparisons.items():
        ours, peer = (median(seconds_per_day(summaries[m])) for m in (comparison.ours, comparison.peer))
        target = comparison.target
        verdict = [f"{target:g}", "met" if peer / ours >= target else "missed"] if target else ["", ""]
        rows.append([name, str(comparison.ours), str(comparison.peer), f"{peer / ours:.2f}", *verdict])
    return markdown.table(["Comparison", "Model", "Against", "Times as fast", "Target", "Result"], rows)


def _phases(summaries: Summaries) -> str:
    timed = {model: runs for model, runs in summaries.items() if runs[0].get("phases")}
    names = list(dict.fromkeys(name for runs in timed.values() for name in runs[0]["phases"]))
    rows = [
        [str(model), *(f"{median(run['phases'].get(name, 0) for run in runs):.2f}" for name in names)]
        for model, runs in timed.items()
    ]
    return markdown.table(["Seconds by phase, in one run", *names], rows) if rows else ""
