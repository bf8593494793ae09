"""Runs clang-tidy on C++ sources: python tidy.py BUILD JOBS FILE...

Most of its time goes into the headers that all files share. So files are joined into batches, whose private
names must differ. A file that does not compile in its batch, or has a finding there, is checked again alone,
and only that result counts.
"""

import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BATCH_SIZE = 16
# Templates are parsed only where they are used, which skips most of deal.II and Boost.
DELAYED = ["-fdelayed-template-parsing", "-include", str(ROOT / ".ci/delayed_templates.h")]
# What begins a line and is followed by one of these is taken for a name at the level of a namespace.
DECLARED = re.compile(
    r"^(?!namespace|using namespace|TEST|INSTANTIATE)[A-Za-z\[][^(=;{\n]*?(?<![:\w])(\w+) ?(?:[(=;{]|: |$)",
    re.M,
)


@dataclass
class Batch:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_by_file(build: Path) -> dict[Path, list[str]]:
    """The compiler's options, without its files and the precompiled header, which is GCC's."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])[1:]
        paired = {i + j for i, word in enumerate(words) if word in ("-o", "-c", "-include") for j in (0, 1)}
        flags[Path(entry["file"]).resolve()] = [word for i, word in enumerate(words) if i not in paired]
    return flags


def form_batches(files: list[Path], flags: dict[Path, list[str]]) -> list[Batch]:
    batches: list[Batch] = []
    for file in files:
        names = set(DECLARED.findall(file.read_text())) - {"registration"}  # It is renamed.
        options = flags.get(file, flags[ROOT / "source/main.cc"])  # Some files are built by scripts.
        for batch in batches:
            if batch.flags == options and len(batch.files) < BATCH_SIZE and not batch.names & names:
                break
        else:
            batch = Batch(options)
            batches.append(batch)
        batch.files.append(file)
        batch.names |= names
    return batches


def tidy(file: Path, flags: list[str]) -> str:
    """The findings, or an empty text."""
    command = ["clang-tidy-14", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(file), "--"]
    result = subprocess.run([*command, *flags, *DELAYED], capture_output=True, text=True, check=False)
    return "" if result.returncode == 0 else result.stdout + result.stderr or f"clang-tidy failed on {file}\n"


def suspects(files: list[Path], flags: list[str], joined: Path) -> list[Path]:
    """Those of the files that are not found clean together."""
    lines: list[str] = []
    owners: list[Path] = []
    for file in files:
        included = {line for line in lines if line.startswith("#include")}
        source = re.sub(r"> registration\(", f"> registration_{len(lines)}(", file.read_text())
        own = ["" if line in included else line for line in source.splitlines()]
        lines += own
        owners += [file] * len(own)
    joined.write_text("\n".join(lines) + "\n")
    findings = tidy(joined, [*flags, *(f"-iquote{folder}" for folder in {file.parent for file in files})])
    if not findings:
        return []
    errors = re.findall(r"^(.*?):(\d+):\d+: error: ", findings, re.M)
    if not errors or any(place != str(joined) for place, _ in errors):
        return files
    blamed = {owners[int(line) - 1] for _, line in errors}
    rest = [file for file in files if file not in blamed]
    # After an error of compilation, the rest has not been checked in full.
    return sorted(blamed) + (suspects(rest, flags, joined) if rest and "diagnostic-error" in findings else [])


def main() -> int:
    build, jobs = Path(sys.argv[1]).resolve(), int(sys.argv[2])
    flags = flags_by_file(build)
    batches = form_batches(sorted(Path(name).resolve() for name in sys.argv[3:]), flags)
    (build / "tidy").mkdir(exist_ok=True)

    def check(index: int) -> str:
        files, options = batches[index].files, batches[index].flags
        if len(files) > 1:
            files = suspects(files, options, build / "tidy" / f"batch_{index}.cc")
        return "".join(tidy(file, options) for file in files)

    with ThreadPoolExecutor(jobs) as pool:
        findings = "".join(pool.map(check, range(len(batches))))
    print(findings, end="")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
