"""Renaming, shuffling and push change neither the answer nor the search."""

import random

import pytest

from bench.stability.variants import VARIANTS, make_variant
from tests.cli.test_arguments import run
from tests.herbrand import ROOT

SEARCH_COUNTERS = ("inst.", "sat.", "euf.", "terms")


def symmetric_script(seed):
    """Few shapes over many symbols, so that most formulas are told apart only by where their symbols recur."""
    rng = random.Random(seed)

    def term(depth, leaves):
        return rng.choice(leaves) if depth == 0 else f"(f{rng.randrange(3)} {term(depth - 1, leaves)})"

    constants = [f"c{i}" for i in range(6)]
    lines = ["(declare-sort U 0)", *(f"(declare-const {name} U)" for name in constants)]
    lines += [f"(declare-fun f{i} (U) U)(declare-fun p{i} (U U) Bool)" for i in range(3)]
    for _ in range(8):
        lines.append(f"(assert (p{rng.randrange(3)} {term(0, constants)} {term(1, constants)}))")
        lines.append(f"(assert (not (= {term(1, constants)} {term(0, constants)})))")
        premise, conclusion = (f"(p{rng.randrange(3)} {term(0, 'xy')} {term(1, 'xy')})" for _ in range(2))
        lines.append(f"(assert (forall ((x U) (y U)) (=> {premise} (not {conclusion}))))")
    return "\n".join([*lines, "(check-sat)"])


def trace(script):
    result = run("--stats", "--work-limit=3000000", script=script)
    assert result.stdout.startswith(("sat", "unsat")), result.stdout
    return result.stdout.split()[0], [line for line in result.stderr.splitlines() if line.startswith(SEARCH_COUNTERS)]


@pytest.mark.parametrize("seed", range(15))
def test_all_variants_of_a_random_script_have_one_search(seed):
    script = symmetric_script(seed)
    assert [trace(make_variant(script, variant)) for variant in VARIANTS] == [trace(script)] * len(VARIANTS)


def test_every_variant_differs_from_the_others():
    script = (ROOT / "examples" / "group.smt2").read_text()
    assert len({make_variant(script, variant) for variant in VARIANTS}) == len(VARIANTS)
