"""Reads the manual's pages, and follows a tutorial as its reader would."""

import importlib
import os
import re
import shlex

from bora_tools.installation import find_bora
from bora_tools.program import call
from conftest import ROOT

CODE_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", flags=re.MULTILINE | re.DOTALL)


def follow(page, small, stand_ins=None, prefix=""):
    """Saves the files that `page` shows, and runs its commands, in the working directory.

    Each run also gets the settings `small`. A program that `stand_ins` names is replaced by that function.
    `prefix` is the installation.
    """
    text = (ROOT / "doc" / page).read_text()
    shrinking = [word for path, value in small.items() for word in ("--set", f"{path}={value}")]
    for block in CODE_BLOCK.finditer(text):
        language, code = block.groups()
        if language in ("prm", "cpp"):
            name = re.findall(r"`([\w-]+\.(?:prm|cc))`", text[: block.start()])[-1]
            with open(name, "a") as file:
                file.write(code)
        elif language == "sh":
            for line in code.splitlines():
                words = [word.replace("$HOME/bora", str(prefix)) for word in shlex.split(line)]
                run(words, shrinking, stand_ins or {})


def run(words, shrinking, stand_ins):
    program, *arguments = words
    if program in ("bora", "bora-study"):
        arguments += shrinking
    if program in stand_ins:
        stand_ins[program](*arguments)
    elif program == "cd":
        os.chdir(*arguments)
    elif program.startswith("bora-"):
        # In this process, which spares importing matplotlib each time.
        tool = importlib.import_module(f"bora_tools.{program.removeprefix('bora-')}.command")
        assert not tool.main(arguments)
    else:
        call([find_bora() if program == "bora" else program, *arguments])
