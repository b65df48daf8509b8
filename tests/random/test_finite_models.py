"""The finite model finder agrees with brute force over small structures. HERBRAND_SEEDS sets how many are tried.

A formula is generated as a pair: its SMT-LIB text, and a Python expression with the same meaning.
"""

import itertools
import os
import random
import re

import pytest

from tests.herbrand import run_certified

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))
LARGEST = 3
BOOL = (False, True)
SIGNATURES = {
    "one-sort": {"a": ("", "U"), "b": ("", "U"), "f": ("U", "U"), "p": ("U", "Bool")},
    "relation": {"a": ("", "U"), "r": ("UU", "Bool")},
    "two-sorts": {"a": ("", "U"), "c": ("", "V"), "g": ("U", "V"), "q": ("V", "Bool")},
}
CONNECTIVES = [("and", "and"), ("or", "or"), ("or", "or"), ("=", "==")]


def negated(formula):
    return f"(not {formula[0]})", f"(not {formula[1]})"


def joined(operator, left, right):
    return f"({operator[0]} {left[0]} {right[0]})", f"({left[1]} {operator[1]} {right[1]})"


class Generator:
    def __init__(self, seed, signature):
        self.random = random.Random(seed)
        self.signature = signature
        self.sorts = sorted({sort for _, sort in signature.values()} - {"Bool"})

    def term(self, sort, scope, depth):
        variables = [name for name, own in scope if own == sort]
        if variables and self.random.random() < 0.6:
            return (self.random.choice(variables),) * 2
        names = [name for name, (domain, own) in self.signature.items() if own == sort and (depth > 0 or not domain)]
        name = self.random.choice(names)
        args = [self.term(own, scope, depth - 1) for own in self.signature[name][0]]
        text = f"({name} {' '.join(arg[0] for arg in args)})" if args else name
        return text, f"{name}[({''.join(arg[1] + ',' for arg in args)})]"

    def atom(self, scope):
        if self.random.random() < 0.5:
            return self.term("Bool", scope, 3)
        sort = self.random.choice(self.sorts)
        equality = joined(("=", "=="), self.term(sort, scope, 2), self.term(sort, scope, 2))
        return negated(equality) if self.random.random() < 0.6 else equality

    def quantified(self, scope, depth):
        name, sort = f"x{len(scope)}", self.random.choice(self.sorts)
        body = self.formula([*scope, (name, sort)], depth - 1)
        binder, fold = self.random.choice([("forall", "all"), ("forall", "all"), ("exists", "any")])
        return f"({binder} (({name} {sort})) {body[0]})", f"{fold}({body[1]} for {name} in {sort})"

    def formula(self, scope, depth):
        if depth == 0:
            return negated(self.atom(scope)) if self.random.random() < 0.3 else self.atom(scope)
        if self.random.random() < 0.8 / (1 + len(scope)):
            return self.quantified(scope, depth)
        return joined(self.random.choice(CONNECTIVES), self.formula(scope, depth - 1), self.formula(scope, depth - 1))


class RangeGenerator(Generator):
    """Its terms stay between -1 and 3, given that m and n lie between 0 and 2."""

    def __init__(self, seed):
        super().__init__(seed, {})

    def number(self, scope):
        name = self.random.choice(["m", "n", "0", "2", *scope, *scope])
        return name, name

    def atom(self, scope):
        if self.random.random() < 0.3:
            operator = self.random.choice([("<", "<"), ("=", "==")])
            return joined(operator, self.number(scope), self.number(scope))
        index = self.number(scope)
        if self.random.random() < 0.4:
            index = joined(self.random.choice([("+", "+"), ("-", "-")]), index, ("1", "1"))
        return f"(p {index[0]})", f"p[{index[1]}]"

    def quantified(self, scope, depth):
        names = [f"x{len(scope) + i}" for i in range(self.random.randint(1, 2))]
        chain = [self.number(scope)[0], *names, self.number(scope)[0]]
        links = [(self.random.choice(["<", "<=", "<="]), *pair) for pair in itertools.pairwise(chain)]
        guard = "(and " + " ".join(f"({sign} {low} {high})" for sign, low, high in links) + ")"
        condition = " and ".join(f"{low} {sign} {high}" for sign, low, high in links)
        body = self.formula([*scope, *names], depth - 1)
        binder, connective, fold = self.random.choice([("forall", "=>", "all"), ("exists", "and", "any")])
        variables = "".join(f"({name} Int)" for name in names)
        loops = " ".join(f"for {name} in range(3)" for name in names)
        return f"({binder} ({variables}) ({connective} {guard} {body[0]}))", f"{fold}({body[1]} {loops} if {condition})"


def functions(points, values):
    return [dict(zip(points, row, strict=True)) for row in itertools.product(values, repeat=len(points))]


def has_model(formulas, fixed, choices):
    code = compile(" and ".join(formula[1] for formula in formulas), "formulas", "eval")
    rows = itertools.product(*choices.values())
    return any(eval(code, fixed | dict(zip(choices, row, strict=True))) for row in rows)


def least_size(formulas, signature, sorts):
    """The least size of the largest sort in a model, or None."""
    for sizes in sorted(itertools.product(range(1, LARGEST + 1), repeat=len(sorts)), key=max):
        universes = {sort: range(size) for sort, size in zip(sorts, sizes, strict=True)} | {"Bool": BOOL}
        choices = {
            name: functions(list(itertools.product(*(universes[own] for own in domain))), universes[sort])
            for name, (domain, sort) in signature.items()
        }
        if has_model(formulas, universes, choices):
            return max(sizes)
    return None


def solve(folder, declarations, formulas):
    script = declarations + "".join(f"(assert {formula[0]})\n" for formula in formulas) + "(check-sat)\n"
    file = folder / "problem.smt2"
    file.write_text(script)
    result = run_certified(file, ["--inst=finite", "--work-limit=1000000", "--stats"])
    assert result.returncode == 0, script + result.stdout + result.stderr
    statistics = {name: int(count) for name, count in re.findall(r"^(\S+) (\d+)$", result.stderr, re.MULTILINE)}
    return result.stdout.strip(), statistics, script


@pytest.mark.parametrize("name", SIGNATURES)
def test_models_are_found_and_least(name, tmp_path):
    signature = SIGNATURES[name]
    answers = set()
    for seed in range(SEEDS):
        generator = Generator(seed, signature)
        formulas = [generator.quantified([], generator.random.randint(1, 3)) for _ in range(3)]
        declarations = "".join(f"(declare-sort {sort} 0)\n" for sort in generator.sorts) + "".join(
            f"(declare-fun {symbol} ({' '.join(domain)}) {sort})\n" for symbol, (domain, sort) in signature.items()
        )
        answer, statistics, script = solve(tmp_path, declarations, formulas)
        answers.add(answer)
        size = least_size(formulas, signature, generator.sorts)
        if size is not None:
            assert answer == "sat", script
            assert statistics["finite.largest_size"] <= size, script
        elif answer == "sat" and statistics["finite.subsorts"] > 0:
            assert statistics["finite.largest_size"] > LARGEST, script
    assert {"sat", "unsat"} <= answers


def test_bounded_ranges_are_decided(tmp_path):
    declarations = """(declare-const m Int) (declare-const n Int) (declare-fun p (Int) Bool)
        (assert (and (<= 0 m 2) (<= 0 n 2)))\n"""
    choices = {"m": range(3), "n": range(3), "p": functions(range(-1, 4), BOOL)}
    for seed in range(SEEDS):
        generator = RangeGenerator(seed)
        formulas = [generator.formula([], generator.random.randint(1, 3)) for _ in range(5)]
        answer, _, script = solve(tmp_path, declarations, formulas)
        assert answer == ("sat" if has_model(formulas, {}, choices) else "unsat"), script
