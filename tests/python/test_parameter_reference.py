"""doc/parameters.md is what the program prints, without the cases' sections."""

from bora_tools.installation import find_bora, resource
from bora_tools.program import call


def test_the_parameter_reference_is_current():
    printed = call([find_bora(), "--print-parameters=markdown", "--set", "Case/Name=expression"])
    printed = printed[: printed.index("## Case")] + printed[printed.index("## Mesh") :]
    remedy = "Run: cmake --build build --target parameter_reference"
    assert resource("doc/parameters.md").read_text() == printed, remedy
