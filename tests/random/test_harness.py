"""The random tests can fail: false claims are refuted, and failing scripts shrink."""

import pytest

from tests.random.claims import BadResponseError, claims_of
from tests.random.oracle import ask_z3
from tests.random.scripts import generate_script
from tests.random.sexpr import parse, show_lines
from tests.random.shrink import shrink

SCRIPT = parse("""
    (declare-sort U 0) (declare-const a U) (declare-const b U)
    (assert (! (distinct a b) :named differ))
    (push 1) (assert (! (= a b) :named same)) (check-sat) (get-unsat-core) (pop 1)
    (check-sat) (get-model)""")


def refuted(answer="unsat", core="(differ same)", element_of_b="@U_1"):
    model = f"((define-fun a () U (as @U_0 U)) (define-fun b () U (as {element_of_b} U)))"
    claims = list(claims_of(SCRIPT, parse(f"{answer} {core} sat {model}")))
    verdicts = ask_z3([claim.commands for claim in claims])
    return [claim.subject for claim, verdict in zip(claims, verdicts, strict=True) if verdict != claim.status]


def test_only_false_claims_are_refuted():
    assert refuted() == []
    assert refuted(answer="sat") == ["answer"]
    assert refuted(core="(same)") == ["core"]
    assert refuted(element_of_b="@U_0") == ["model"]


def test_a_core_holds_only_known_names():
    with pytest.raises(BadResponseError):
        refuted(core="(differ other)")


def test_a_seed_determines_its_script():
    assert generate_script("all", 1) == generate_script("all", 1) != generate_script("all", 2)


def test_shrinking_keeps_only_what_fails():
    script = parse("(assert p) (push 1) (assert (or q (and r (not culprit)))) (pop 1) (check-sat)")
    assert shrink(script, lambda candidate: "culprit" in show_lines(candidate), 10) == [("assert", "culprit")]
