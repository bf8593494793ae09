"""Includes run one way, in the order of the table in doc/architecture.md."""

import re

from conftest import ROOT


def test_a_folder_includes_only_those_above_it():
    layers = re.findall(r"^\| `(\w+)` \|", (ROOT / "doc/architecture.md").read_text(), flags=re.MULTILINE)
    files = list(ROOT.glob("source/*/*"))
    assert {file.parent.name for file in files} == set(layers)
    upward = [
        f"{file.relative_to(ROOT)} includes {folder}"
        for file in files
        for folder in re.findall(r'#include "(\w+)/', file.read_text())
        if layers.index(folder) > layers.index(file.parent.name)
    ]
    assert upward == []
