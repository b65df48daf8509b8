"""Every search on random higher-order formulas, against evaluation over a universe of two elements.

A question fixes two symbols point by point, and leaves a third free. HERBRAND_SEEDS sets how many there are.
"""

import functools
import itertools
import os
import random

import pytest

from tests.herbrand import run_certified, run_herbrand
from tests.random.sexpr import show_lines

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "60"))
SET = ("->", "U", "Bool")
MAP = ("->", "U", "U")
RELATION = ("->", "U", "U", "Bool")
FAMILY = ("->", SET, "Bool")
FUNCTIONS = [SET, MAP, RELATION, FAMILY, ("->", "Bool", "U"), ("->", MAP, "U"), ("->", SET, "U", "Bool")]
VARIABLE_SORTS = ["U", "U", "U", "Bool", SET, SET, SET, MAP, MAP, RELATION, FAMILY]
UNIVERSE = """(set-logic HO_ALL) (declare-sort U 0) (declare-const a U) (declare-const b U)
(assert (distinct a b)) (assert (forall ((x U)) (or (= x a) (= x b))))\n"""
# With the share of the unsatisfiable and of the satisfiable questions that each must answer.
SEARCHES = {
    "": (0.9, 0.9),
    "--inst=finite": (0, 0.9),
    "--inst=mbqi": (0.8, 0.8),
    "--inst=mbqi-enum --grammar=local,vars,global,choice": (0.8, 0.7),
    "--inst=syqi": (0.7, 0.7),
    "--inst=conflict,trigger,lambda,enum --unfold=none --function-guesses=5": (0.8, 0),
    "--inst=conflict,trigger,enum --lambdas=encode": (0.6, 0),
    "--saturate --lambdas=encode --function-guesses=5": (0.4, 0),
}


def rest_of(sort):
    """The sort of a function after one argument."""
    return sort[2] if len(sort) == 3 else ("->", *sort[2:])


@functools.cache
def values_of(sort):
    """A value is a number. That of a function has its results as digits."""
    return range(2) if isinstance(sort, str) else range(len(values_of(rest_of(sort))) ** len(values_of(sort[1])))


def call(function, sort, argument):
    base = len(values_of(rest_of(sort)))
    return function // base**argument % base


def spell(value, sort):
    if isinstance(sort, str):
        return {"U": ("a", "b"), "Bool": ("false", "true")}[sort][value]
    results = [spell(call(value, sort, argument), rest_of(sort)) for argument in values_of(sort[1])]
    return ("lambda", (("v", sort[1]),), ("ite", ("=", "v", spell(0, sort[1])), *results))


class Generator:
    """A term is its text and a function from the values of the names to its own. A scope lists (name, sort)."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def application(self, scope, sort, depth):
        heads = []
        for position, (name, own) in enumerate(scope):
            sorts = [own]
            while sorts[-1] != sort and not isinstance(sorts[-1], str):
                sorts.append(rest_of(sorts[-1]))
            if sorts[-1] == sort and (depth > -2 or len(sorts) == 1):
                heads += [(name, sorts[:-1])] * (1 + position) ** 2
        if not heads:
            return None
        name, steps = self.random.choice(heads)
        arguments = [self.term(scope, step[1], depth - 1) for step in steps]

        def evaluate(values):
            result = values[name]
            for step, argument in zip(steps, arguments, strict=True):
                result = call(result, step, argument[1](values))
            return result

        head = ("@", name) if self.random.random() < 0.3 else (name,)
        return (*head, *(argument[0] for argument in arguments)) if steps else name, evaluate

    def binder(self, scope, sort, body_sort, depth):
        """The variable, the text of the body, and its values for all values of the variable."""
        name = f"x{len(scope)}"
        text, evaluate = self.term([*scope, (name, sort)], body_sort, depth - 1)
        return ((name, sort),), text, lambda values: (evaluate(values | {name: own}) for own in values_of(sort))

    def function(self, scope, sort, depth):
        variables, body, results = self.binder(scope, sort[1], rest_of(sort), depth)
        base = len(values_of(rest_of(sort)))
        return ("lambda", variables, body), lambda values: sum(r * base**i for i, r in enumerate(results(values)))

    def quantified(self, scope, depth):
        variables, body, results = self.binder(scope, self.random.choice(VARIABLE_SORTS), "Bool", depth + 0.5)
        word, fold = self.random.choice([("forall", all), ("exists", any)])
        return (word, variables, body), lambda values: int(fold(results(values)))

    def operation(self, word, operate, operands):
        return (word, *(own[0] for own in operands)), lambda values: int(operate(*(own[1](values) for own in operands)))

    def formula(self, scope, depth):
        roll = self.random.random()
        if roll < 0.4 and len(scope) < 9:
            return self.quantified(scope, depth)
        if roll < 0.5:
            return self.operation("not", lambda a: not a, [self.term(scope, "Bool", depth)])
        word, operate = self.random.choice([("and", min), ("or", max), ("=>", int.__le__), ("=", int.__eq__)])
        return self.operation(word, operate, [self.term(scope, "Bool", depth - 1) for _ in range(2)])

    def term(self, scope, sort, depth):
        roll = self.random.random()
        if sort == "Bool" and depth > 0 and roll < 0.8:
            return self.formula(scope, depth)
        if sort == "Bool" and (depth < -2 or roll > 0.8):
            compared = "U" if depth < -1 else self.random.choice(["U", "U", SET, MAP])
            return self.operation("=", int.__eq__, [self.term(scope, compared, depth - 1) for _ in range(2)])
        if depth >= 0 and roll < 0.05:
            operands = [self.term(scope, own, depth - 1) for own in ("Bool", sort, sort)]
            return self.operation("ite", lambda condition, a, b: a if condition else b, operands)
        if not isinstance(sort, str) and depth > -2 and roll < 0.3:
            return self.function(scope, sort, depth)
        return self.application(scope, sort, depth) or (
            self.term(scope, sort, -3) if isinstance(sort, str) else self.function(scope, sort, depth)
        )


def facts_about(term, value, sort):
    if isinstance(sort, str):
        return [("assert", ("=", term, spell(value, sort)))]
    return [
        fact
        for argument in values_of(sort[1])
        for fact in facts_about(("@", term, spell(argument, sort[1])), call(value, sort, argument), rest_of(sort))
    ]


@functools.cache
def question(seed):
    """The commands, and the answer."""
    generator = Generator(seed)
    choose = generator.random.choice
    symbols = [("f", choose(FUNCTIONS)), ("g", choose(FUNCTIONS)), ("free", choose(["U", SET, MAP, FAMILY]))]
    formulas = [generator.quantified([("a", "U"), ("b", "U"), *symbols], choose([1, 2, 2, 3])) for _ in range(2)]
    commands = [("declare-const", *symbol) for symbol in symbols]
    values = {"a": 0, "b": 1}
    for name, sort in symbols[:2]:
        values[name] = choose(values_of(sort))
        commands += facts_about(name, values[name], sort)
    commands += [("assert", formula[0]) for formula in formulas]
    models = (values | {"free": free} for free in values_of(symbols[2][1]))
    has_model = any(all(formula[1](model) for formula in formulas) for model in models)
    return show_lines(commands), "sat" if has_model else "unsat"


@pytest.mark.parametrize("search", SEARCHES)
def test_answers_agree_with_evaluation(search, tmp_path):
    questions = [question(seed) for seed in range(SEEDS)]
    file = tmp_path / "questions.smt2"
    file.write_text(UNIVERSE + "".join(f"(push 1)\n{commands}(check-sat)\n(pop 1)\n" for commands, _ in questions))
    result = run_certified(file, [*search.split(), "--work-limit=500000"], timeout=600)
    answers = result.stdout.split()
    assert result.returncode == 0, f"after {len(answers)} questions: {result.stdout[-300:]}{result.stderr}"
    for (commands, expected), answer in zip(questions, answers, strict=True):
        assert answer in (expected, "unknown"), UNIVERSE + commands
    for verdict, share in zip(("unsat", "sat"), SEARCHES[search], strict=True):
        assert answers.count(verdict) >= share * sum(expected == verdict for _, expected in questions), verdict


def test_printed_models_are_valid(tmp_path):
    satisfiable = (commands for commands, answer in map(question, itertools.count()) if answer == "sat")
    problem, model = tmp_path / "problem.smt2", tmp_path / "model.smt2"
    for commands in itertools.islice(satisfiable, SEEDS // 3):
        problem.write_text(f"{UNIVERSE}{commands}(check-sat)\n")
        answer, _, text = run_herbrand(problem, ["--model", "--work-limit=20000000"]).stdout.partition("\n")
        assert answer == "sat", commands
        model.write_text(text)
        assert run_herbrand(model, ["check", problem.name]).stdout == "valid\n", commands + text
