"""The command line of bora-study."""

import argparse
import math
from pathlib import Path
from typing import Any

from bora_tools.arguments import count, setting
from bora_tools.durations import duration
from bora_tools.errors import InputError, NumericalError
from bora_tools.files import replacing, write_text
from bora_tools.study import paper, paper_tables, report
from bora_tools.study.axis import CELLS, DEGREES, STEP, Axis
from bora_tools.study.norms import NORMS
from bora_tools.study.sweep import run_sweep
from bora_tools.study.workspace import Workspace


class _AddAxis(argparse.Action):
    """Keeps the axes in the order given."""

    def __call__(
        self, parser: object, options: argparse.Namespace, words: Any, option: object = None
    ) -> None:
        name, *values = [self.const, *words] if self.const else words
        options.axes = [*options.axes, Axis(name, tuple(values))]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-study",
        description="Runs an experiment at several settings, and gives its errors and their orders.",
        epilog="Example: bora-study parameter_files/laeuter.prm --cells 10x5 20x10 --steps 3600 1800",
        allow_abbrev=False,
    )
    add = parser.add_argument_group(
        "a sweep: the lists advance together; orders refer to the first"
    ).add_argument
    add("file", metavar="FILE.prm", type=Path, nargs="?")
    axis: dict[str, Any] = {"action": _AddAxis, "dest": "axes", "default": [], "nargs": "+"}
    add("--cells", const=CELLS, metavar="CELLS", help="such as 10x5 20x10, or 4 8 16", **axis)
    add("--degrees", const=DEGREES, metavar="P", help="such as 2 3 4; 3/3 sets the velocity's too", **axis)
    add("--steps", const=STEP, metavar="STEP", help="such as 1h 30min 900", **axis)
    add("--vary", metavar=("PATH", "VALUE"), help="any other parameter and its values", **axis)
    add(
        "--reference", help="'finest', a run's folder or a NetCDF file; by default the exact solution, if any"
    )

    add = parser.add_argument_group("the paper's tables").add_argument
    add("--paper", nargs="*", metavar="TABLE", help="rerun these tables, or all")
    add("--max-cost", type=duration, metavar="TIME", help="skip rows estimated to take longer, such as 5min")
    add("--list", action="store_true", help="list the rows and their estimates, and run nothing")

    add = parser.add_argument_group("both").add_argument
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for every run")
    add("--norms", nargs="+", choices=NORMS, default=["l2"], help="to show; by default l2")
    add("--ranks", type=count, default=1, help="MPI ranks for each run")
    add("--output", type=Path, metavar="DIR", help="by default a new numbered folder in output/")
    add = parser.add_mutually_exclusive_group().add_argument
    mode: dict[str, Any] = {"action": "store_const", "dest": "mode", "default": "fresh"}
    add("--resume", const="resume", help="reuse the finished runs in DIR", **mode)
    add("--overwrite", const="overwrite", help="repeat the runs in DIR", **mode)
    return parser


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    if options.paper is not None:
        if options.file or options.axes or options.reference:
            raise InputError("--paper brings its own files, sweeps and references. Leave yours out.")
        return _rerun_paper(options)
    if not options.file:
        raise InputError("Give a parameter file as the first argument, or --paper. See --help.")
    if options.list or options.max_cost is not None:
        raise InputError("--list and --max-cost belong to --paper. Leave them out.")
    return _sweep(options)


def _sweep(options: argparse.Namespace) -> int:
    workspace = Workspace(options.output, f"{options.file.stem}-study", options.mode, options.ranks)
    sweep = run_sweep(options.file, options.axes, dict(options.set), options.reference, workspace)
    table = report.as_markdown(sweep, options.norms)
    print(table, end="")
    write_text(workspace.folder / "study.md", table)
    write_text(workspace.folder / "study.json", report.as_json(sweep))
    with replacing(workspace.folder / "study.png") as draft:
        report.as_figure(sweep, options.norms[0]).savefig(draft)
    return NumericalError.status if any(outcome.run is None for outcome in sweep.outcomes) else 0


def _rerun_paper(options: argparse.Namespace) -> int:
    rows = paper.read_rows()
    tables = list(dict.fromkeys(row.table for row in rows))
    for name in options.paper:
        if name not in tables:
            raise InputError(f"The paper has no table '{name}'. Choose from: {', '.join(tables)}.")
    rows = [row for row in rows if row.table in (options.paper or tables)]
    max_cost = math.inf if options.max_cost is None else options.max_cost
    if options.list:
        print(paper_tables.listing([row for row in rows if row.cost <= max_cost]), end="")
        return 0

    workspace = Workspace(options.output, "paper", options.mode, options.ranks)
    results = paper_tables.rerun(rows, max_cost, dict(options.set), workspace)
    text = paper_tables.as_markdown(results, options.norms, dict(options.set))
    print(text, end="")
    write_text(workspace.folder / "paper.md", text)
    return int(any(result.verdict in (paper_tables.MISSED, paper_tables.FAILED) for result in results))
