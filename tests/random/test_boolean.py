"""Purely Boolean problems with quantifiers at any depth, in SMT-LIB and in QCIR, against enumeration."""

import itertools
import random

import pytest

from tests.herbrand import run_certified, run_herbrand

BOTH = (False, True)
ARITIES = {"not": 1, "and": 2, "or": 2, "=": 2, "xor": 2, "distinct": 2, "ite": 3, "f": 1, "g": 2}


def random_formula(chance, operators, variables, depth, names):
    if depth == 0:
        return chance.choice(variables[-4:])
    operator = chance.choice(operators)
    if operator in ("forall", "exists"):
        bound = [next(names) for _ in range(chance.randint(1, 2))]
        return (operator, bound, random_formula(chance, operators, variables + bound, depth - 1, names))
    inner = ["and", "not", "xor", "f"] if operator in "fg" else operators
    below = min(depth - 1, chance.randint(0, 1)) if operator in "fg" else depth - 1
    return (operator, *(random_formula(chance, inner, variables, below, names) for _ in range(ARITIES[operator])))


def holds(formula, values):
    if isinstance(formula, str):
        return values[formula]
    operator, *operands = formula
    if operator in ("forall", "exists"):
        bound, body = operands
        rows = itertools.product(BOTH, repeat=len(bound))
        cases = (holds(body, values | dict(zip(bound, row, strict=True))) for row in rows)
        return all(cases) if operator == "forall" else any(cases)
    a, b, c = [holds(operand, values) for operand in operands] + [False] * (3 - len(operands))
    if operator in "fg":
        return values[operator] >> (a + 2 * b) & 1 == 1
    return {"not": not a, "and": a and b, "or": a or b, "=": a == b, "ite": b if a else c}.get(operator, a != b)


def smtlib(formula):
    if isinstance(formula, str):
        return formula
    if formula[0] in ("forall", "exists"):
        return f"({formula[0]} ({' '.join(f'({name} Bool)' for name in formula[1])}) {smtlib(formula[2])})"
    return f"({' '.join(map(smtlib, formula))})"


def qcir(formula, gates):
    if isinstance(formula, str):
        return formula
    operator, *operands = formula
    if operator == "not":
        return f"-{qcir(operands[0], gates)}".removeprefix("--")
    if operator in ("forall", "exists"):
        inside = f"{', '.join(operands[0])}; {qcir(operands[1], gates)}"
    else:
        inside = ", ".join([qcir(operand, gates) for operand in operands])
    gates.append(f"g{len(gates)} = {operator}({inside})\n")
    return f"g{len(gates) - 1}"


def assert_valid(problem, certificate):
    (problem.parent / "certificate").write_text(certificate)
    assert run_herbrand(problem.parent / "certificate", ["check", problem.name]).stdout == "valid\n"


@pytest.mark.parametrize("seed", range(100))
def test_smtlib(tmp_path, seed):
    chance, names = random.Random(seed), (f"x{i}" for i in itertools.count())
    operators = ["forall", "exists", *(each for each in ARITIES if seed % 2 or each not in "fg")]
    formulas = [("forall", ["u"], random_formula(chance, operators, ["p", "q", "u"], 3, names)) for _ in range(2)]
    problem = tmp_path / "p.smt2"
    problem.write_text(
        "(declare-const p Bool)(declare-const q Bool)(declare-fun f (Bool) Bool)(declare-fun g (Bool Bool) Bool)"
        + "".join(f"(assert {smtlib(formula)})" for formula in formulas)
        + "(check-sat)"
    )
    rows = itertools.product(BOTH, BOTH, range(4 if seed % 2 else 1), range(16 if seed % 2 else 1))
    expected = any(all(holds(each, dict(zip("pqfg", row, strict=True))) for each in formulas) for row in rows)
    output = run_certified(problem, ["--as-qbf", "--model"]).stdout
    assert output.split()[0] == ("sat" if expected else "unsat")
    if expected:
        assert_valid(problem, output)


@pytest.mark.parametrize("seed", range(50))
def test_qcir(tmp_path, seed):
    chance, names, gates = random.Random(seed), (f"x{i}" for i in itertools.count()), []
    formula = random_formula(chance, ["forall", "exists", "and", "or", "not"], ["p"], 6, names)
    output = qcir(formula, gates)
    problem = tmp_path / "p.qcir"
    problem.write_text(f"free(p)\noutput({output})\n{''.join(gates)}")
    expected = any(holds(formula, {"p": value}) for value in BOTH)
    result = run_herbrand(problem, ["--model", "--proof=proof"])
    assert result.returncode == (10 if expected else 20)
    assert_valid(problem, result.stdout if expected else (tmp_path / "proof").read_text())


@pytest.mark.parametrize("seed", range(20))
def test_a_game_with_many_transpositions(tmp_path, seed):
    """Each move may add its step to a sum, modulo 7. The sums on the way are innermost existentials."""
    chance, sums = random.Random(seed), range(7)
    steps = [chance.randrange(1, 7) for _ in range(60)]
    is_universal = [turn % 2 == 1 if turn < 58 else chance.random() < 0.5 for turn in range(60)]
    winning = goal = chance.sample(sums, 3 + seed % 3)
    for step, universal in zip(reversed(steps), reversed(is_universal), strict=True):
        winning = [at for at in sums if (all if universal else any)(each % 7 in winning for each in (at, at + step))]
    lines = [f"{'forall' if universal else 'exists'}(m{turn})" for turn, universal in enumerate(is_universal)]
    lines += [f"exists({', '.join(f's{turn}_{at}' for turn in range(61) for at in sums)})", "output(all)"]
    rules = ["s0_0", *(f"-s60_{at}" for at in sums if at not in goal)]
    for (turn, step), at in itertools.product(enumerate(steps), sums):
        lines.append(f"n{turn}_{at} = ite(m{turn}, s{turn + 1}_{(at + step) % 7}, s{turn + 1}_{at})")
        lines.append(f"r{turn}_{at} = or(-s{turn}_{at}, n{turn}_{at})")
        rules.append(f"r{turn}_{at}")
    problem = tmp_path / "p.qcir"
    problem.write_text("\n".join([*lines, f"all = and({', '.join(rules)})"]))
    result = run_herbrand(problem, ["--engine=caching", "--no-boolean-preprocess", "--work-limit=50000000"])
    assert result.returncode == (10 if 0 in winning else 20)


def test_the_schedule_uses_the_qbf_engines(tmp_path):
    problem = tmp_path / "p.smt2"
    problem.write_text("(assert (forall ((x Bool)) (exists ((y Bool)) (xor x y))))(check-sat)")
    result = run_herbrand(problem, ["--stats"])
    assert result.stdout == "sat\n"
    assert "qbf.simplified.work" in result.stderr
