"""The commands that pip installs. Each starts its namesake inside this package."""

import os
import runpy
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("bin") / Path(sys.argv[0]).name
    os.environ["BORA_TOOL_PYTHON"] = sys.executable
    if program.name == "bora":
        signal.signal(
            signal.SIGPIPE, signal.SIG_DFL
        )  # Python ignores it, and the program would inherit that.
        os.execv(program, [str(program), *sys.argv[1:]])
    runpy.run_path(str(program), run_name="__main__")
