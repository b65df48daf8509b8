"""Herbrand agrees with Z3 on random scripts. HERBRAND_SEEDS sets how many there are per theory."""

import os

import pytest

from tests.random.compare import Rigour, compare
from tests.random.scripts import generate_script
from tests.random.sexpr import show_lines
from tests.random.theories import THEORIES

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))


@pytest.mark.parametrize("theory", THEORIES)
def test_answers_models_and_cores(theory):
    scripts = [generate_script(theory, seed) for seed in range(SEEDS)]
    comparison = compare(scripts, THEORIES[theory].decidable, rigour=Rigour(THEORIES[theory].allows_holes))
    for failure in comparison.failures:
        hint = f"To shrink it: python -m tests.random.hunt --theory {theory} --seeds 0:{SEEDS}"
        pytest.fail(f"{failure.kind}\n{show_lines(failure.script)}\n{failure.detail}\n{hint}", pytrace=False)
    # Answering `unknown` throughout is never wrong, and must not pass.
    assert comparison.answers["unsat"] > 0
    assert comparison.answers["sat"] > 0 or not THEORIES[theory].decidable


@pytest.mark.parametrize(
    ("theory", "option"),
    [
        ("nra", "--method=coverings"),
        ("quantified-nra", "--method=coverings"),
        ("nia", "--method=bounded"),
        ("quantified-bv", "--method=diagrams"),
        ("bv-array", "--inst=none"),
        ("fp", "--inst=none"),
        ("quantified-uf-lia", "--triggers-only"),
        ("all", "--triggers-only"),
    ],
)
def test_one_method_alone(theory, option):
    comparison = compare([generate_script(theory, seed) for seed in range(SEEDS)], False, [option])
    assert [failure.kind + show_lines(failure.script) for failure in comparison.failures] == []
    assert comparison.answers["sat"] + comparison.answers["unsat"] > 0
