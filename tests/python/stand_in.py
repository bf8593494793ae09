"""A stand-in for bora that only writes a summary, so that the tools' bookkeeping is tested on known figures.

Its error is Case/Scale times the square of the step in hours, and a step costs a millisecond, or a tenth of
that for the explicit scheme, whose step is 10 s. A step of 'bad' is refused, and one of 9999 blows up.
"""

import json
import sys
from pathlib import Path


def install(folder, monkeypatch):
    """Returns a function that lists the settings of the runs so far."""
    program, log = folder / "bora", folder / "runs.log"
    program.write_text(f"#!{sys.executable} -S\n{Path(__file__).read_text()}")
    program.chmod(0o755)
    log.touch()
    monkeypatch.setenv("BORA", str(program))
    return lambda: [json.loads(line) for line in log.read_text().splitlines()]


def main(words):
    if "--version" in words:
        print("Stand-in 1.0")
        return 0
    settings = dict(words[i + 1].split("=", 1) for i, word in enumerate(words) if word == "--set")
    if settings["Time/Step"] == "bad":
        return print("'bad' is no duration.", file=sys.stderr) or 2
    if "--check" in words:
        return 0
    with Path(sys.argv[0]).with_name("runs.log").open("a") as log:
        print(json.dumps(settings), file=log)
    step, end = float(settings["Time/Step"]), float(settings.get("Time/End", 86400))
    if step == 9999:
        return 3
    step, cost = (step, 1e-3) if step else (10, 1e-4)
    error = float(settings.get("Case/Scale", 1)) * (step / 3600) ** 2
    summary = {"steps": round(end / step), "simulated_seconds": end, "stepping_seconds": cost * end / step}
    summary["errors"] = {"h": dict.fromkeys(("l1", "l2", "linf"), error)}
    folder = Path(words[words.index("--output") + 1])
    folder.mkdir(exist_ok=True)
    (folder / "summary.json").write_text(json.dumps(summary))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
