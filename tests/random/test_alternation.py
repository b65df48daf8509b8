"""The game and cegqi on random formulas of linear arithmetic with alternating quantifiers.

HERBRAND_SEEDS sets how many there are of each kind.
"""

import itertools
import math
import os
import random

import pytest

from tests.herbrand import run_certified
from tests.random.oracle import ask_z3
from tests.random.sexpr import show_lines

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))
RANGE = range(-3, 4)
ARRAY = ("Array", "Int", "Int")
GAME = ["--game", "--skolemize-nested=false"]
CEGQI = ["--inst=cegqi", "--skolemize-nested=false"]
OPERATORS = {
    "+": lambda *terms: sum(terms),
    "-": lambda term: -term,
    "*": lambda *terms: math.prod(terms),
    "div": lambda a, b: a // b,
    "mod": lambda a, b: a % b,
    "ite": lambda condition, a, b: a if condition else b,
    "not": lambda a: not a,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "=": lambda a, b: a == b,
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
}


def number(value):
    return str(value) if value >= 0 else ("-", str(-value))


def in_range(name):
    return ("and", ("<=", number(RANGE[0]), name), ("<=", name, number(RANGE[-1])))


class Generator:
    """A scope is a list of (name, sort). If `bounded`, each quantifier ranges over RANGE."""

    def __init__(self, seed, sorts, bounded=False):
        self.random = random.Random(seed)
        self.sorts = sorts
        self.bounded = bounded

    def pick(self, scope, sort):
        names = [name for name, own in scope if own == sort]
        return self.random.choices(names, range(1, len(names) + 1))[0]

    def array(self, scope):
        base = self.pick(scope, ARRAY)
        if self.random.random() < 0.5:
            return base
        return ("store", base, self.pick(scope, "Int"), self.pick(scope, "Int"))

    def factor(self, scope, sort, depth):
        roll = self.random.random()
        if depth > 0 and roll < 0.06:
            return ("ite", self.atom(scope, 0), self.sum(scope, sort, 0), self.sum(scope, sort, 0))
        if depth > 0 and roll < 0.2 and sort == "Int":
            operator = self.random.choice(["div", "mod"])
            return (operator, self.sum(scope, sort, depth - 1), str(self.random.randint(2, 5)))
        if depth > 0 and roll > 0.7 and "Int" in self.sorts and "Real" in self.sorts:
            other = "Real" if sort == "Int" else "Int"
            return ("to_" + sort.lower(), self.sum(scope, other, 0))
        if roll > 0.6 and ARRAY in self.sorts:
            return ("select", self.array(scope), self.pick(scope, "Int"))
        return self.pick(scope, sort)

    def sum(self, scope, sort, depth):
        coefficients = self.random.choices([1, 1, 1, -1, -1, 2, -2, 3, -5], k=self.random.randint(1, 2))
        monomials = [("*", number(c), self.factor(scope, sort, depth)) for c in coefficients]
        return ("+", *monomials, number(self.random.randint(-4, 4)))

    def atom(self, scope, depth):
        sort = self.random.choice(self.sorts)
        if sort == "Bool":
            return self.pick(scope, sort)
        if sort == ARRAY and self.random.random() < 0.3:
            return ("=", self.array(scope), self.array(scope))
        sort = "Int" if sort == ARRAY else sort
        return (self.random.choice(["<", "<=", "<=", "="]), self.sum(scope, sort, depth), self.factor(scope, sort, 0))

    def formula(self, scope, quantifiers, size):
        if size == 0:
            atom = self.atom(scope, 1)
            return atom if self.random.random() < 0.6 else ("not", atom)
        if quantifiers > 0 and self.random.random() < 0.75:
            variable = (f"x{len(scope)}", self.random.choice(self.sorts))
            body = self.formula([*scope, variable], quantifiers - 1, size)
            if self.bounded and variable[1] == "Int":
                body = ("and", in_range(variable[0]), body)
            exists = ("exists", (variable,), body)
            return exists if self.random.random() < 0.4 else ("not", exists)
        operator = self.random.choice(["and", "and", "and", "or", "or", "="])
        return (operator, *(self.formula(scope, quantifiers, size - 1) for _ in range(2)))


def evaluate(term, values):
    if isinstance(term, str):
        return values[term] if term in values else int(term)
    if term[0] == "exists":
        name, sort = term[1][0]
        domain = RANGE if sort == "Int" else (False, True)
        return any(evaluate(term[2], {**values, name: value}) for value in domain)
    return OPERATORS[term[0]](*(evaluate(arg, values) for arg in term[1:]))


def ask_herbrand(questions, arguments, folder):
    file = folder / "questions.smt2"
    file.write_text("".join(f"(push 1)\n{show_lines(commands)}(check-sat)\n(pop 1)\n" for commands in questions))
    result = run_certified(file, [*arguments, "--work-limit=5000000"], timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.split()


def declare(scope):
    return [("declare-const", name, sort) for name, sort in scope]


def assert_agreement(questions, answers, expected, least_share):
    for question, answer, truth in zip(questions, answers, expected, strict=True):
        assert {answer, truth} != {"sat", "unsat"}, f"{answer} for\n{show_lines(question)}"
    assert len(answers) - answers.count("unknown") >= least_share * len(answers)


def test_the_game_finds_the_truth_table_of_a_bounded_formula(tmp_path):
    scope = [("a", "Int"), ("p", "Bool")]
    points = [{"a": a, "p": p} for a, p in itertools.product(RANGE, (False, True))]
    questions, expected = [], []
    for seed in range(SEEDS):
        generator = Generator(seed, ["Int", "Int", "Int", "Bool"], bounded=True)
        formula = generator.formula(scope, 3, 2)
        truths = [evaluate(formula, point) for point in points]
        for flipped in (None, generator.random.randrange(len(points))):
            rows = [
                ("and", ("=", "a", number(point["a"])), "p" if point["p"] else ("not", "p"))
                for position, point in enumerate(points)
                if truths[position] != (position == flipped)
            ]
            differs = ("xor", formula, ("or", "false", "false", *rows))
            questions.append([*declare(scope), ("assert", in_range("a")), ("assert", differs)])
            expected.append("unsat" if flipped is None else "sat")
    assert_agreement(questions, ask_herbrand(questions, GAME, tmp_path), expected, 0.95)


@pytest.mark.parametrize(
    "sorts", [["Real"], ["Int"], ["Int", "Real", "Bool"], ["Int", ARRAY]], ids=["real", "int", "mixed", "array"]
)
def test_answers_agree_with_z3(sorts, tmp_path):
    scope = [(f"c{position}", sort) for position, sort in enumerate(sorts * 2)]
    questions = []
    for seed in range(SEEDS):
        generator = Generator(seed, sorts)
        assertions = [("assert", generator.formula(scope, 1 + seed % 4, 2)) for _ in range(3)]
        questions.append([*declare(scope), *assertions])
    expected = ask_z3(questions)
    assert_agreement(questions, ask_herbrand(questions, GAME, tmp_path), expected, 0.4 if ARRAY in sorts else 0.9)
    assert_agreement(questions, ask_herbrand(questions, CEGQI, tmp_path), expected, 0.1)
