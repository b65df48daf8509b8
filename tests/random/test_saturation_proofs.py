"""Refutations by superposition have proofs without holes, whatever the clausifier has had to do."""

import os
import random

import pytest

from tests.herbrand import run_certified
from tests.random.sexpr import show_lines
from tests.random.test_saturation import SEARCHES, arguments_of, equational_script

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))
CONSTANTS = [f"c{index}" for index in range(34)]
DECLARATIONS = (
    "(declare-sort U 0) (declare-fun f (U) U) (declare-fun h (Bool U) U) (declare-fun n (U) Int)"
    "(declare-fun p (U) Bool) (declare-fun r (U U) Bool)" + "".join(f"(declare-const {c} U)" for c in CONSTANTS)
)


def nested_script(rng):
    """Shared parts, equivalences, wide products and formulas among arguments all make the clausifier name things."""

    def term(scope, depth):
        if depth <= 0 or rng.random() < 0.5:
            return rng.choice([*scope, *scope, "c0", "c1"])
        inner, condition = term(scope, depth - 1), formula(scope, depth - 2)
        return rng.choice([f"(f {inner})", f"(h {condition} {inner})", f"(ite {condition} {inner} c0)"])

    def formula(scope, depth):
        if depth <= 0:
            a, b = term(scope, depth + 2), term(scope, depth + 1)
            return rng.choice([f"(p {a})", f"(r {a} {b})", f"(= {a} {b})", f"(< (n {a}) (+ (n {b}) 1))"])
        operator = rng.choice(["and", "or", "or", "not", "=", "ite", "forall", "exists"])
        if operator in ("forall", "exists"):
            variable = f"x{len(scope)}"
            return f"({operator} (({variable} U)) {formula([*scope, variable], depth - 1)})"
        count = {"not": 1, "=": 2}.get(operator, 3)
        return f"({operator} {' '.join(formula(scope, depth - 1) for _ in range(count))})"

    assertions = [f"(forall ((x U)) {formula(['x'], rng.randint(1, 4))})" for _ in range(rng.randint(3, 6))]
    if rng.random() < 0.3:
        assertions.append(f"(distinct {' '.join(CONSTANTS)})")
    return DECLARATIONS + "".join(f"(assert {each})" for each in assertions) + "(check-sat)\n"


def count_refutations(tmp_path, scripts, search):
    file = tmp_path / "scripts.smt2"
    file.write_text("(reset)\n".join(scripts))
    result = run_certified(file, arguments_of(search), timeout=600, allows_holes=False)
    return result.stdout.split().count("unsat")


@pytest.mark.parametrize("search", SEARCHES)
def test_inferences_are_proved(tmp_path, search):
    scripts = [show_lines(equational_script(random.Random(f"{search} {seed}"))[:-1]) for seed in range(SEEDS)]
    assert count_refutations(tmp_path, scripts, search) > SEEDS // 10


@pytest.mark.parametrize("search", ["split-clauses=true", "skolemize-nested=false miniscope=false"])
def test_clausification_is_proved(tmp_path, search):
    scripts = [nested_script(random.Random(seed)) for seed in range(SEEDS)]
    assert count_refutations(tmp_path, scripts, search) > SEEDS // 10
