"""A minimised core is unsatisfiable, and is not without any one of its members."""

import os
import random

import pytest

from tests.herbrand import run_herbrand
from tests.random.oracle import ask_z3
from tests.random.sexpr import parse, show_lines
from tests.random.terms import TermGenerator
from tests.random.theories import THEORIES

SEEDS = int(os.environ.get("HERBRAND_SEEDS", "40")) // 2


def question(theory, seed):
    """Declarations and unnamed assertions; formulas by name; assumptions."""
    terms = TermGenerator(THEORIES[theory], random.Random(f"core {theory} {seed}"), 1)
    background = [*terms.declarations(), ("assert", terms.assertion())]
    named = {f"named{i}": terms.assertion() for i in range(2 * THEORIES[theory].assertions)}
    return background, named, tuple(terms.assumption() for _ in range(seed % 3))


def cores_of(questions, file, *arguments):
    """For each question that is refuted, its background and the formulas of its core."""
    script = [("set-option", ":produce-unsat-cores", "true")]
    for background, named, assumptions in questions:
        script += [("push", "1"), *background, *(("assert", ("!", named[name], ":named", name)) for name in named)]
        script += [("check-sat-assuming", assumptions), ("get-unsat-core",), ("get-unsat-assumptions",), ("pop", "1")]
    file.write_text(show_lines(script))
    responses = parse(run_herbrand(file, arguments).stdout)
    replies = zip(questions, responses[::3], responses[1::3], responses[2::3], strict=True)
    return [
        (background, [("assert", formula) for formula in (*(named[name] for name in names), *assumed)])
        for (background, named, _), answer, names, assumed in replies
        if answer == "unsat"
    ]


@pytest.mark.parametrize("theory", ["bool", "uf", "lra", "array-lia", "bv", "quantified-lra"])
def test_minimised_cores_are_minimal(theory, tmp_path):
    questions = [question(theory, seed) for seed in range(SEEDS)]
    cores = cores_of(questions, tmp_path / "a.smt2", "--minimal-unsat-cores")
    assert cores
    claims = [("unsat", background + core) for background, core in cores]
    claims += [("sat", background + core[:i] + core[i + 1 :]) for background, core in cores for i in range(len(core))]
    for (status, commands), verdict in zip(claims, ask_z3([commands for _, commands in claims]), strict=True):
        assert verdict in (status, "unknown"), show_lines(commands)


@pytest.mark.parametrize("work", [20_000, 60_000, 200_000])
def test_a_limit_leaves_a_core(work, tmp_path):
    questions = [question("uf", seed) for seed in range(SEEDS)]
    plain = cores_of(questions, tmp_path / "a.smt2", f"--work-limit={work}")
    cores = cores_of(questions, tmp_path / "a.smt2", f"--work-limit={work}", "--minimal-unsat-cores")
    assert len(cores) == len(plain) > 0
    assert set(ask_z3([background + core for background, core in cores])) <= {"unsat", "unknown"}
