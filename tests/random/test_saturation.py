"""Superposition refutes only what is unsatisfiable, with a core that is, and it refutes what brute force does."""

import itertools
import os
import random

import pytest

from tests.herbrand import run_certified
from tests.random.compare import compare
from tests.random.scripts import generate_script
from tests.random.sexpr import parse, show_lines

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))
SEARCHES = [
    "",
    "split-clauses=true",
    "term-order=lpo literal-selection=maximal precedence=goal name-goal-terms=true",
    "term-order=kbo-rarity literal-selection=fewest split-clauses=true clause-selection=relevant,support",
    "term-order=kbo-arity precedence=arity literal-selection=specific skolemize-nested=false",
    "literal-selection=none clause-selection=maximal miniscope=false",
]
DECLARATIONS = (
    "(set-option :produce-unsat-cores true) (declare-sort U 0) (declare-const a U) (declare-const b U)"
    "(declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun p (U) Bool) (declare-fun r (U U) Bool)"
)


def arguments_of(search):
    return ["--saturate", "--work-limit=300000", *(f"--{word}" for word in search.split())]


def require_agreement(scripts, search):
    result = compare(scripts, False, arguments_of(search))
    for failure in result.failures:
        pytest.fail(f"{failure.kind}\n{show_lines(failure.script)}\n{failure.detail}", pytrace=False)
    assert result.answers["unsat"] > 0


def equational_script(rng):
    def term(depth):
        if depth == 0 or rng.random() < 0.4:
            return rng.choice("abxyz")
        return rng.choice([f"(f {term(depth - 1)})", f"(g {term(depth - 1)} {term(depth - 1)})"])

    def literal():
        atom = rng.choice([f"(p {term(2)})", f"(r {term(1)} {term(1)})", f"(= (f {term(1)}) {term(2)})"])
        return rng.choice([atom, f"(not {atom})"])

    text = DECLARATIONS
    for name in range(rng.randint(5, 12)):
        body = f"(or false {' '.join(literal() for _ in range(rng.randint(1, 3)))})"
        last = rng.choice(["forall", "forall", "exists"])
        text += f"(assert (! (forall ((x U) (y U)) ({last} ((z U)) {body})) :named n{name}))"
    return parse(text + "(check-sat) (get-unsat-core)")


@pytest.mark.parametrize("search", SEARCHES)
def test_equational_refutations_are_sound(search):
    require_agreement([equational_script(random.Random(f"{search} {seed}")) for seed in range(SEEDS)], search)


@pytest.mark.parametrize("theory", ["all", "array-bool", "quantified-uf", "quantified-uf-lia", "quantified-datatype"])
def test_theories_are_translated_soundly(theory):
    require_agreement([generate_script(theory, seed) for seed in range(SEEDS // 2)], "split-clauses=true")


def clauses_without_functions(rng):
    def literal():
        predicate = rng.choice("ppqqrr=")
        return rng.random() < 0.5, predicate, tuple(rng.choices("abXY", k=2 if predicate in "r=" else 1))

    return [[literal() for _ in range(rng.randint(2, 3))] for _ in range(rng.randint(6, 16))]


def has_model(clauses):
    """Two constants name at most two elements, and those suffice."""
    for size in (1, 2):
        elements = range(size)
        atoms = [(name, (each,)) for name in "pq" for each in elements]
        atoms += [("r", pair) for pair in itertools.product(elements, repeat=2)]
        instances = [
            [
                (sign, name, tuple({"a": 0, "b": size - 1, "X": x, "Y": y}[each] for each in args))
                for sign, name, args in c
            ]
            for c in clauses
            for x, y in itertools.product(elements, repeat=2)
        ]
        for values in itertools.product((False, True), repeat=len(atoms)):
            truth = dict(zip(atoms, values, strict=True))
            if all(
                any(sign == (args[0] == args[1] if name == "=" else truth[name, args]) for sign, name, args in instance)
                for instance in instances
            ):
                return True
    return False


def literal_text(sign, name, args):
    return ("" if sign else "~ ") + (" = ".join(args) if name == "=" else f"{name}({', '.join(args)})")


@pytest.mark.parametrize("search", SEARCHES)
def test_clauses_without_functions_are_refuted_exactly_if_they_have_no_model(tmp_path, search):
    file = tmp_path / "a.p"
    outcomes = set()
    for seed in range(SEEDS):
        clauses = clauses_without_functions(random.Random(f"{search} {seed}"))
        file.write_text("".join(f"cnf(c, axiom, {' | '.join(literal_text(*each) for each in c)}).\n" for c in clauses))
        result = run_certified(file, [*arguments_of(search), "--work-limit=3000000"])
        assert result.returncode == 0, result.stderr
        is_refuted = "Unsatisfiable" in result.stdout
        assert is_refuted != has_model(clauses), file.read_text()
        outcomes.add(is_refuted)
    assert outcomes == {False, True}
