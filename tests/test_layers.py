"""A folder of src/ includes only from the folders before it in LAYERS."""

import re

import pytest

from tests.herbrand import ROOT

LAYERS = [
    "util", "term", "proof", "sat", "theory", "ground", "quant", "preprocess", "qbf", "engine", "synth", "frontend",
    "gq", "check", "api", "cli",
]  # fmt: skip
# The checker is trusted because it shares no code with the search.
CHECKER_LAYERS = ["util", "term", "frontend", "check"]
# It may also use circuits, plain SAT and decision diagrams.
CHECKER_HEADERS = ["sat/aig.hpp", "sat/aig_encoder.hpp", "sat/bdd.hpp", "sat/circuit.hpp", "sat/pure_solver.hpp"]


def allowed_for(layer):
    return CHECKER_LAYERS if layer == "check" else LAYERS[: LAYERS.index(layer) + 1]


def forbidden_includes(layer, text):
    included = re.findall(r'^\s*#\s*include\s*"([^"]+)"', text, re.MULTILINE)
    included = [path for path in included if layer != "check" or path not in CHECKER_HEADERS]
    allowed = [*allowed_for(layer), {"engine": "schedules", "api": "herbrand"}.get(layer)]
    return [path for path in included if path.split("/")[0] not in allowed or ".." in path]


def test_every_folder_is_a_layer():
    folders = {path.name for path in (ROOT / "src").iterdir() if path.is_dir()}
    assert folders
    assert folders <= set(LAYERS)


def test_sources_include_only_earlier_layers():
    violations = [
        f"{file.relative_to(ROOT)} includes {path}"
        for layer in LAYERS
        for file in sorted((ROOT / "src" / layer).rglob("*.[ch]pp"))
        for path in forbidden_includes(layer, file.read_text())
    ]
    assert violations == []


@pytest.mark.parametrize(
    ("layer", "path"),
    [("term", "sat/solver.hpp"), ("term", "util/../sat/solver.hpp"), ("sat", "solver.hpp"), ("check", "sat/a.hpp")],
)
def test_a_forbidden_include_is_found(layer, path):
    assert forbidden_includes(layer, f'#include <vector>\n#include "util/a.hpp"\n#include "{path}"\n') == [path]
