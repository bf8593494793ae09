"""Includes run one way, in the order of the table in doc/architecture.md."""

import re

from conftest import ROOT


def test_a_folder_includes_only_those_above_it():
    layers = re.findall(r"^\| `(\w+)` \|", (ROOT / "doc/architecture.md").read_text(), flags=re.MULTILINE)
    files = {file: file.relative_to(ROOT).parts[1] for file in ROOT.glob("source/*/**/*") if file.is_file()}
    assert set(files.values()) == set(layers)
    upward = [
        f"{file.relative_to(ROOT)} includes {folder}"
        for file, own in files.items()
        for folder in re.findall(r'#include "(\w+)/', file.read_text())
        if layers.index(folder) > layers.index(own)
    ]
    assert upward == []
