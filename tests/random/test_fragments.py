"""Model-based instantiation decides the essentially uninterpreted and the bounded array property fragment."""

import os
import random

import pytest

from tests.random.compare import compare
from tests.random.sexpr import parse, show_lines

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))


def number(rng):
    return str(rng.randint(0, 6))


def index(rng):
    return rng.choice(["a", "b", "(+ a 1)", number(rng)])


def comparison(rng, term):
    atom = f"({rng.choice(['=', '<=', '<'])} {term()} {rng.choice([term(), term(), number(rng)])})"
    return rng.choice([atom, f"(not {atom})"])


def guard(rng):
    variable = rng.choice("xy")
    bound = index(rng)
    return rng.choice([f"(<= {variable} {bound})", f"(>= {variable} {bound})", f"(= {variable} {bound})", "(<= x y)"])


def uninterpreted_clause(rng, arguments):
    def term():
        first, second = rng.choice(arguments), rng.choice(arguments)
        return rng.choice([f"(f {first})", f"(g {first} {second})", f"(h (u {first}))", f"(+ (f {first}) a)"])

    return " ".join(comparison(rng, term) for _ in range(rng.randint(1, 2)))


def array_clause(rng, arguments):
    def term():
        array = rng.choice(["m", "n", f"(store m {index(rng)} {number(rng)})"])
        return f"(select {array} {rng.choice(arguments)})"

    return " ".join(comparison(rng, term) for _ in range(rng.randint(1, 2)))


FRAGMENTS = {
    "uninterpreted": (
        "(declare-sort U 0) (declare-fun f (Int) Int) (declare-fun g (Int Int) Int)"
        "(declare-fun u (Int) U) (declare-fun h (U) Int)",
        "true",
        uninterpreted_clause,
    ),
    "array": (
        "(declare-const m (Array Int Int)) (declare-const n (Array Int Int)) (assert (and (<= 0 a 20) (<= 0 b 20)))",
        "(<= 0 x 30) (<= 0 y 30)",
        array_clause,
    ),
}


def generate(fragment, seed):
    declarations, bounds, clause = FRAGMENTS[fragment]
    rng = random.Random(f"{fragment} {seed}")
    text = f"(set-logic ALL) (declare-const a Int) (declare-const b Int) {declarations}"
    for _ in range(rng.randint(2, 4)):
        guards = " ".join(guard(rng) for _ in range(rng.randint(0, 2)))
        body = clause(rng, ["x", "y", "x", index(rng)])
        text += f"(assert (forall ((x Int) (y Int)) (=> (and true {bounds} {guards}) (or false {body}))))"
        text += f"(assert (or false {clause(rng, [index(rng), index(rng)])}))"
    return parse(text + "(check-sat) (get-model)")


@pytest.mark.parametrize("fragment", FRAGMENTS)
def test_every_script_is_decided(fragment):
    result = compare([generate(fragment, seed) for seed in range(SEEDS)], True, ["--inst=mbqi"])
    for failure in result.failures:
        pytest.fail(f"{failure.kind}\n{show_lines(failure.script)}\n{failure.detail}", pytrace=False)
    assert result.answers["unknown"] == 0
    assert result.answers["sat"] > 0
    assert result.answers["unsat"] > 0
