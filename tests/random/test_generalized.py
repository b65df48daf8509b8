"""Generalized quantifiers agree with brute force over all small structures. HERBRAND_SEEDS sets how many are tried.

A formula is generated as a pair: its SMT-LIB text, and a Python expression with the same meaning.
"""

import itertools
import os
import random
import re

import pytest

from tests import generalized
from tests.herbrand import run_certified, run_herbrand

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40"))
DECLARATIONS = """(set-logic HO_ALL) (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c Bool)
(declare-fun p (U) Bool) (declare-fun q (U) Bool) (declare-fun r (U U) Bool) (declare-fun g ((-> U Bool)) Bool)
"""
VENN = "--inst=conflict,trigger,enum"
LIFTS = ["cumulative", "branching", "ramsey", "henkin", "existential", "distributive", "neutral"]


class Generator:
    def __init__(self, seed, symbols, lifts=()):
        self.random = random.Random(seed)
        self.symbols = symbols
        self.lifts = lifts

    def element(self, scope):
        return self.random.choice([*scope, *scope, *scope[-1:] * 2, *(name for name in "ab" if name in self.symbols)])

    def atom(self, scope):
        name = self.random.choice([name for name in self.symbols if name in "cpqr"] * 2 + ["="])
        x, y = self.element(scope), self.element(scope)
        if name == "=":
            return f"(= {x} {y})", f"({x} == {y})"
        if name == "c":
            return "c", "c"
        return (f"(r {x} {y})", f"(({x}, {y}) in r)") if name == "r" else (f"({name} {x})", f"({x} in {name})")

    def predicate(self, scope, depth, arity=1):
        """The expression is the set of its members."""
        if arity == 1 and self.random.random() < 0.3:
            return (self.random.choice([name for name in "pq" if name in self.symbols]),) * 2
        names = [f"x{len(scope) + i}" for i in range(arity)]
        body = self.formula([*scope, *names], depth)
        loops = " ".join(f"for {name} in U" for name in names)
        variables = "".join(f"({name} U)" for name in names)
        return f"(lambda ({variables}) {body[0]})", f"{{({', '.join(names)}) {loops} if {body[1]}}}"

    def determiner(self):
        name, *indices = generalized.random_determiner(self.random)
        text = f"(_ gq.{name} {' '.join(map(str, indices))})" if indices else f"gq.{name}"
        return text, f"determiner({name!r}, *{indices})"

    def lift(self, scope, depth):
        name = self.random.choice(self.lifts)
        count = {"henkin": 0, "cumulative": 2, "branching": 2}.get(name, 1)
        args = [self.determiner() for _ in range(count)] + [self.predicate(scope, 0) for _ in range(count)]
        if name == "henkin":
            relation = self.predicate(scope, depth + 1, 4)
            return f"(gq.henkin {relation[0]})", f"henkin(U, {relation[1]})"
        is_collective = name in ("existential", "distributive", "neutral")
        args.append(("g", "g") if is_collective else self.predicate(scope, depth, 2))
        return f"(gq.{name} {' '.join(arg[0] for arg in args)})", f"{name}({', '.join(arg[1] for arg in args)})"

    def quantified(self, scope, depth):
        choice = self.random.random()
        if self.lifts and not scope and choice < 0.7:
            return self.lift(scope, depth)
        if choice < 0.15:
            name = f"x{len(scope)}"
            body = self.formula([*scope, name], depth)
            binder, fold = self.random.choice([("forall", "all"), ("exists", "any")])
            return f"({binder} (({name} U)) {body[0]})", f"{fold}({body[1]} for {name} in U)"
        left, right = self.predicate(scope, self.random.randint(0, depth)), self.predicate(scope, depth)
        if choice < 0.3:
            sign, gap = self.random.choice(["<", "="]), self.random.randint(0, 1)
            text = f"({sign} (gq.count {left[0]}) (+ (gq.count {right[0]}) {gap}))"
            return text, f"(len({left[1]}) {sign.replace('=', '==')} len({right[1]}) + {gap})"
        quantifier = self.determiner()
        return f"({quantifier[0]} {left[0]} {right[0]})", f"{quantifier[1]}({left[1]}, {right[1]})"

    def formula(self, scope, depth):
        choice = self.random.random()
        if not scope or (depth > 0 and choice < 0.35):
            result = self.quantified(scope, depth - 1)
        elif choice < 0.65:
            left, right = self.formula(scope, max(depth - 1, 0)), self.atom(scope)
            word, sign = self.random.choice([("and", "and"), ("or", "or"), ("or", "or"), ("=", "==")])
            result = f"({word} {left[0]} {right[0]})", f"({left[1]} {sign} {right[1]})"
        else:
            result = self.atom(scope)
        return (f"(not {result[0]})", f"(not {result[1]})") if self.random.random() < 0.3 else result


def choices_of(symbols, size):
    universe = range(size)
    sets = generalized.subsets(universe)
    makers = {
        "c": lambda: (False, True),
        "r": lambda: generalized.subsets(itertools.product(universe, repeat=2)),
        "g": lambda: generalized.subsets(sets),
    }
    return {name: makers[name]() if name in makers else universe if name in "ab" else sets for name in symbols}


def has_model(formulas, symbols, sizes):
    code = compile(" and ".join(formula[1] for formula in formulas), "formulas", "eval")
    for size in sizes:
        scope = vars(generalized) | {"U": range(size)}
        for row in itertools.product(*choices_of(symbols, size).values()):
            scope.update(zip(symbols, row, strict=True))
            if eval(code, scope):
                return True
    return False


def query(texts):
    return "".join(f"(assert {text})\n" for text in texts) + "(check-sat)\n"


def answers(folder, queries, *arguments, declarations=DECLARATIONS):
    file = folder / "problems.smt2"
    file.write_text(declarations + "".join(f"(push 1)\n{text}(pop 1)\n" for text in queries))
    result = run_certified(file, arguments, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.split()


def problems(symbols, lifts, count, depth):
    generators = [Generator(seed, symbols, lifts) for seed in range(SEEDS)]
    return [[own.formula([], own.random.randint(1, depth)) for _ in range(count)] for own in generators]


def at_most(size):
    return f"(<= (gq.count (lambda ((x U)) true)) {size})"


@pytest.mark.parametrize("symbols", ["apq", "abcp"])
def test_monadic_problems_are_decided(symbols, tmp_path):
    cases = problems(symbols, (), 3, 3)
    expected = ["sat" if has_model(case, symbols, (1, 2, 3)) else "unsat" for case in cases]
    assert set(expected) == {"sat", "unsat"}
    bounded = [query([at_most(3), *(formula[0] for formula in case)]) for case in cases]
    assert answers(tmp_path, bounded, VENN, "--work-limit=20000000") == expected
    free = [query(["(>= (gq.count p) 0)", *(formula[0] for formula in case)]) for case in cases]
    found = answers(tmp_path, free, VENN, "--work-limit=20000000")
    for text, answer, small in zip(free, found, expected, strict=True):
        assert answer in ("sat", small), text


@pytest.mark.parametrize(("symbols", "lifts"), [("apr", ()), ("pr", LIFTS[:4]), ("pg", LIFTS[4:])])
def test_polyadic_problems_get_their_small_models_and_no_wrong_answer(symbols, lifts, tmp_path):
    cases = problems(symbols, lifts, 3, 2)
    expected = ["sat" if has_model(case, symbols, (1, 2)) else "unsat" for case in cases]
    bounded = [query([at_most(2), *(formula[0] for formula in case)]) for case in cases]
    found = answers(tmp_path, bounded, "--work-limit=1500000")
    assert set(found) >= {"sat", "unsat"}
    for text, answer, right in zip(bounded, found, expected, strict=True):
        assert answer == right or (answer, right) == ("unknown", "unsat"), text
    # Above, a quick model could have hidden a wrong proof.
    assert_none_wrong(bounded, answers(tmp_path, bounded, VENN, "--work-limit=300000"), expected)


def assert_none_wrong(queries, found, expected):
    assert set(found) != {"unknown"}
    for text, answer, right in zip(queries, found, expected, strict=True):
        assert answer in (right, "unknown"), text


def over_integers(text):
    """The elements become the integers from 0 to below n."""
    text = re.sub(r"(?<!\()\b([pq])\b", r"(lambda ((y U)) (\1 y))", text)
    for binder in ("lambda", "forall", "exists"):
        text = re.sub(rf"\({binder} \(\((\w+) U\)\) ", rf"({binder} ((\1 Int)) (in-{binder} \1 ", text)
    closed, depths = "", []
    for piece in re.split(r"(\(in-|\(|\))", text):
        if piece == ")" and depths.pop():
            depths.pop()
            closed += ")"
        elif piece.startswith("("):
            depths.append(piece == "(in-")
        closed += piece
    return closed


RANGE_DECLARATIONS = """(set-logic HO_ALL) (declare-const n Int) (declare-const a Int) (assert (< (- 1) a n 4))
(declare-fun p (Int) Bool) (declare-fun q (Int) Bool)
(define-fun in-lambda ((x Int) (body Bool)) Bool (and (<= 0 x) (< x n) body))
(define-fun in-exists ((x Int) (body Bool)) Bool (in-lambda x body))
(define-fun in-forall ((x Int) (body Bool)) Bool (not (in-lambda x (not body))))
"""


@pytest.mark.parametrize("strategies", [VENN, "--inst=finite"])
@pytest.mark.parametrize("sort", ["range", "datatype"])
def test_other_finite_domains_get_no_wrong_answer(sort, strategies, tmp_path):
    cases = problems("apq", (), 3, 2)
    if sort == "range":
        declarations, sizes, convert = RANGE_DECLARATIONS, (1, 2, 3), over_integers
    else:
        declarations = DECLARATIONS.replace("(declare-sort U 0)", "(declare-datatype U ((u) (v (flag Bool))))")
        sizes, convert = (3,), str
    expected = ["sat" if has_model(case, "apq", sizes) else "unsat" for case in cases]
    queries = [query(convert(formula[0]) for formula in case) for case in cases]
    found = answers(tmp_path, queries, strategies, "--work-limit=300000", declarations=declarations)
    assert_none_wrong(queries, found, expected)


def structure_text(values, size):
    def member(x, chosen):
        return "(or false " + " ".join(f"(= {x} e{element})" for element in chosen) + ")"

    pairs = " ".join(f"(and (= x e{x}) (= y e{y}))" for x, y in values["r"])
    groups = " ".join(f"(= X (lambda ((x U)) {member('x', group)}))" for group in values["g"])
    return f"""(declare-datatype U ({" ".join(f"(e{i})" for i in range(size))})) (define-fun a () U e{values["a"]})
        (define-fun p ((x U)) Bool {member("x", values["p"])}) (define-fun q ((x U)) Bool {member("x", values["q"])})
        (define-fun r ((x U) (y U)) Bool (or false {pairs}))
        (define-fun g ((X (-> U Bool))) Bool (or false {groups}))"""


@pytest.mark.parametrize("lift", LIFTS)
def test_each_lift_has_its_meaning_in_a_given_structure(lift, tmp_path):
    size, queries, expected = 3, [], []
    choices = choices_of("apqrg", size)
    for seed in range(SEEDS):
        generator = Generator(seed, "apqr", [lift])
        values = {name: generator.random.choice(own) for name, own in choices.items()}
        text, expression = generator.lift([], 1)
        queries.append(structure_text(values, size) + query([text]))
        expected.append("sat" if eval(expression, vars(generalized) | values | {"U": range(size)}) else "unsat")
    assert set(expected) == {"sat", "unsat"}
    assert answers(tmp_path, queries, "--work-limit=20000000", declarations="(set-logic HO_ALL)\n") == expected


@pytest.mark.parametrize("strategies", [VENN, "--inst=finite"])
def test_printed_models_pass_the_checker(strategies, tmp_path):
    problem, model, checked = tmp_path / "problem.smt2", tmp_path / "model", 0
    cases = problems("abcpq", (), 2, 3) if strategies == VENN else problems("apqrg", LIFTS, 1, 2)
    for case in cases[: SEEDS // 4]:
        problem.write_text(DECLARATIONS + query([at_most(9), *(formula[0] for formula in case)]))
        printed = run_herbrand(problem, [strategies, "--model", "--work-limit=1000000"]).stdout
        if printed.startswith("sat"):
            model.write_text(printed)
            assert run_herbrand(model, ["check", problem.name]).stdout == "valid\n", problem.read_text() + printed
            checked += 1
    assert checked > 0
