"""The folder of a study, which holds a folder for each run."""

import hashlib
import itertools
import json
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from bora_tools.errors import InputError, NumericalError
from bora_tools.files import write_text
from bora_tools.program import Settings, bora_command, call
from bora_tools.results import Run

Mode = Literal["fresh", "resume", "overwrite"]

# No study reads these, and they take most of the disk.
_LEAN_OUTPUT = {"Output/VTU": "false"}


@dataclass(frozen=True)
class Job:
    label: str
    file: Path
    settings: Settings

    @property
    def request(self) -> str:
        """Changes with the file's contents and the settings."""
        return json.dumps([hashlib.sha256(self.file.read_bytes()).hexdigest(), self.settings])

    @property
    def folder_name(self) -> str:
        """Readable, and different for different settings."""
        digest = hashlib.sha256(json.dumps(self.settings).encode()).hexdigest()[:6]
        return f"{re.sub(r'[^A-Za-z0-9.]+', '-', self.label).strip('.-')[:80] or 'run'}-{digest}"


class Workspace:
    def __init__(self, named: Path | None, stem: str, mode: Mode, ranks: int) -> None:
        if named is None and mode != "fresh":
            raise InputError(f"--{mode} needs the folder of the earlier study. Add --output DIR.")
        if named and named.exists() and not named.is_dir():
            raise InputError(f"'{named}' is not a folder. Choose another --output.")
        if named and mode == "fresh" and named.exists() and any(named.iterdir()):
            raise InputError(
                f"'{named}' is not empty. Reuse its finished runs with --resume, repeat them with "
                "--overwrite, or choose another --output."
            )
        numbered = (Path("output") / f"{stem}-{number:03}" for number in itertools.count(1))
        self.folder = named or next(folder for folder in numbered if not folder.exists())
        self.mode = mode
        self.ranks = ranks

    def run_all(self, jobs: Iterable[Job]) -> dict[str, Run | None]:
        """The runs by their jobs' folder names; None for a run that blew up."""
        distinct = {job.folder_name: job for job in jobs}
        waiting = [job for job in distinct.values() if not (self.mode == "resume" and self.is_finished(job))]
        # A mistyped value should show before the first hour is spent.
        for job in waiting:
            call(self._command(job, "--check"))
        self.folder.mkdir(parents=True, exist_ok=True)
        print(f"{len(waiting)} of {len(distinct)} runs to do, in {self.folder}", file=sys.stderr)
        for number, job in enumerate(waiting, 1):
            print(f"{number}/{len(waiting)}: {job.label}", file=sys.stderr)
            self._run(job)
        return {name: self.finished_run(job) for name, job in distinct.items()}

    def finished_run(self, job: Job) -> Run | None:
        return Run(self.folder / job.folder_name) if self.is_finished(job) else None

    def is_finished(self, job: Job) -> bool:
        try:
            return self._receipt_file(job).read_text(encoding="utf-8") == self._receipt(job)
        except FileNotFoundError:
            return False

    def _command(self, job: Job, *options: str, ranks: int = 1) -> list[str]:
        return bora_command(job.file, {**_LEAN_OUTPUT, **job.settings}, *options, ranks=ranks)

    def _run(self, job: Job) -> None:
        folder = (self.folder / job.folder_name).absolute()
        self._receipt_file(job).unlink(missing_ok=True)
        try:
            call(self._command(job, "--output", str(folder), "--overwrite", ranks=self.ranks))
        except NumericalError as error:
            print(error, file=sys.stderr)
        else:
            write_text(self._receipt_file(job), self._receipt(job))

    def _receipt_file(self, job: Job) -> Path:
        return self.folder / job.folder_name / ".study"

    def _receipt(self, job: Job) -> str:
        """Ties the request to the results that it gave, so that nobody's later run passes for them."""
        summary = (self.folder / job.folder_name / "summary.json").read_bytes()
        return f"{job.request}\n{hashlib.sha256(summary).hexdigest()}\n"
