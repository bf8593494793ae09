"""contrib/run and its set-up, in a copy of the scripts with stand-ins for the programs that they call."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

CONTRIB = Path(__file__).resolve().parents[2] / "contrib"


class Tree:
    def __init__(self, root):
        self.root = root
        self.log = root / "calls"
        (root / "contrib").mkdir(parents=True)
        (root / "build/python/metpy").mkdir(parents=True)
        for name in ("run", "setup.sh"):
            shutil.copy(CONTRIB / name, root / "contrib")
        self.stand_in("build/bora", 'echo "$PWD/my results" > "$BORA_FOLDER_FILE"')
        for program in ("contrib/bora-plot", "bin/cmake", "bin/apt-get"):
            self.stand_in(program)
        self.stand_in("bin/sudo", 'exec "$@"')
        self.stand_in("bin/dpkg-query", "echo installed")

    def stand_in(self, name, body=""):
        path = self.root / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f'#!/bin/bash\n(IFS="|"; echo "{path.name}|$*" >> "$CALLS")\n{body}\n')
        path.chmod(0o755)

    def run(self, *arguments):
        path = f"{self.root / 'bin'}:{os.environ['PATH']}"
        environment = {**os.environ, "PATH": path, "CALLS": str(self.log)}
        command = [self.root / "contrib/run", *arguments]
        return subprocess.run(command, cwd=self.root, env=environment, capture_output=True, text=True)

    def calls(self, program):
        lines = [line.split("|") for line in self.log.read_text().splitlines()]
        return [line[1:] for line in lines if line[0] == program]


@pytest.fixture
def tree(tmp_path):
    return Tree(tmp_path.resolve() / "a $checkout")


@pytest.mark.parametrize("options", [[], ["--set", "Time/Step=600 s", "--output", "x.prm"]])
def test_runs_and_plots_the_forecast_by_default(tree, options):
    assert tree.run(*options).returncode == 0
    assert tree.calls("bora") == [[str(tree.root / "parameter_files/forecast.prm"), *options]]
    assert tree.calls("bora-plot") == [[str(tree.root / "my results")]]
    assert tree.calls("apt-get") == []


@pytest.mark.parametrize("arguments", [["--check", "my run.prm"], ["--list-cases"]])
def test_passes_arguments_on_and_plots_only_results(tree, arguments):
    tree.stand_in("build/bora")
    assert tree.run(*arguments).returncode == 0
    assert tree.calls("bora") == [arguments]
    assert tree.calls("bora-plot") == []


def test_keeps_the_exit_status(tree):
    tree.stand_in("build/bora", "exit 3")
    assert tree.run().returncode == 3


def test_stops_when_the_build_fails(tree):
    tree.stand_in("bin/cmake", "exit 1")
    assert tree.run().returncode == 1
    assert tree.calls("bora") == []


@pytest.mark.parametrize("on_debian", [True, False])
def test_installs_or_names_only_what_is_missing(tree, on_debian):
    with (tree.root / "contrib/setup.sh").open("a") as setup:
        setup.write(f"is_debian_12() {{ {str(on_debian).lower()}; }}\n")
    tree.stand_in("bin/dpkg-query", "[[ $3 != lld ]] && echo installed")
    result = tree.run()
    assert result.returncode == 0
    assert "lld" in result.stderr and "cmake" not in result.stderr
    installs = [call[-2:] for call in tree.calls("apt-get") if "install" in call]
    assert installs == ([["--no-install-recommends", "lld"]] if on_debian else [])
