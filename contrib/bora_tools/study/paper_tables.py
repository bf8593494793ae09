"""Reruns rows of the paper, and sets our figures beside its."""

import math
from dataclasses import dataclass, field
from itertools import groupby

from bora_tools import markdown
from bora_tools.program import Settings
from bora_tools.study.norms import Errors, cell, errors_against, observed_order, reported_errors
from bora_tools.study.paper import Row
from bora_tools.study.workspace import Job, Workspace

MET, MISSED, FAILED, SKIPPED = "met", "missed", "missed: failed", "not run"


@dataclass
class Result:
    row: Row
    verdict: str
    errors: Errors = field(default_factory=dict)
    unknowns: float = math.nan
    iterations: float = math.nan
    """For an adaptive run, over those of the uniform one."""
    seconds: float = math.nan

    def error(self, name: str, norm: str) -> float:
        return self.errors.get(name, {}).get(norm, math.nan)


def rerun(rows: list[Row], max_cost: float, overrides: Settings, workspace: Workspace) -> list[Result]:
    """A row beyond the cost is still reported when resuming finds it finished."""

    def jobs(row: Row) -> list[Job]:
        return [each.job(overrides) for each in ([row, row.uniform] if row.is_adaptive else [row])]

    def is_wanted(row: Row) -> bool:
        return row.cost <= max_cost or (
            workspace.mode == "resume" and all(map(workspace.is_finished, jobs(row)))
        )

    wanted = sorted(filter(is_wanted, rows), key=lambda row: row.cost)
    finished = workspace.run_all(job for row in wanted for job in jobs(row))
    results = []
    for row in rows:
        if row not in wanted:
            results.append(Result(row, SKIPPED))
            continue
        run, uniform = (finished[jobs(row)[index].folder_name] for index in (0, -1))
        if not run or not uniform:
            results.append(Result(row, FAILED))
            continue
        result = Result(
            row, MISSED, errors_against(run, uniform) if row.is_adaptive else reported_errors(run)
        )
        result.unknowns, result.seconds = run.figure("unknowns_fraction"), run.figure("stepping_seconds")
        result.iterations = run.figure("mean_iterations")
        if row.is_adaptive:
            result.iterations /= uniform.figure("mean_iterations") or math.nan
        if row.is_met(result.error("h", "l2"), result.unknowns):
            result.verdict = MET
        results.append(result)
    return results


def listing(rows: list[Row]) -> str:
    header = ["Table", "Cells", "Degrees", "Step (s)", "Days", "Adaptivity", "Estimate (s)"]
    cells = [[r.table, *r.description, f"{r.days:g}", r.adaptivity, f"{r.cost:.1f}"] for r in rows]
    return markdown.table(header, cells)


def as_markdown(results: list[Result], norms: list[str], overrides: Settings) -> str:
    verdicts = [result.verdict for result in results]
    text = (
        f"{verdicts.count(MET)} met, {verdicts.count(MISSED) + verdicts.count(FAILED)} missed, "
        f"{verdicts.count(SKIPPED)} not run. The paper's errors are in brackets.\n"
    )
    if overrides:
        text += "\n" + markdown.table(["Changed parameter", "Value"], list(overrides.items()))
    for name, group in groupby(results, lambda result: result.row.table):
        members = list(group)
        rows = [_cells(*pair, norms) for pair in zip(members, [None, *members], strict=False)]
        table = markdown.table(list(rows[0]), [list(row.values()) for row in rows])
        text += f"\n### {name}, day {members[0].row.days:g}\n\n{table}"
    return text


def _cells(result: Result, previous: Result | None, norms: list[str]) -> dict[str, str]:
    row = result.row
    cells = dict(zip(("Cells", "Degrees", "Step (s)"), row.description, strict=True))
    if row.is_adaptive:
        cells["Adaptivity"] = row.adaptivity
    for name in ("h", "u", "v"):
        for norm in norms:
            printed = f" ({row.errors[name][norm]:.2e})" if name in row.errors else ""
            cells[f"{norm}({name})"] = cell(result.error(name, norm)) + printed
    if row.is_adaptive:
        cells |= {"Δdof": cell(result.unknowns, ".1%"), "Δiter": cell(result.iterations, ".1%")}
    else:
        other = previous or result
        errors = other.error("h", "l2"), result.error("h", "l2")
        order = observed_order(errors, (1 / other.row.cells[0], 1 / row.cells[0]))
        cells |= {"Order of l2(h)": cell(order, ".2f"), "Iterations": cell(result.iterations, ".1f")}
    return cells | {
        "Stepping (s)": cell(result.seconds, ".1f"),
        "Bound on l2(h)": cell(row.bound),
        "Result": result.verdict,
    }
