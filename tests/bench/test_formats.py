"""Answers in every language, translations for peers, and runs that serve another time limit."""

import pytest

from bench.results import Run
from bench.translation import dqbf_commands
from herbrand_batch.answers import answer_in
from tests.random.oracle import ask_z3
from tests.random.sexpr import parse


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("% SZS status Theorem for x", "unsat"),
        ("# SZS status CounterSatisfiable", "sat"),
        ("% SZS status GaveUp for x", "unknown"),
        ("s cnf 1 3 2", "sat"),
        ("s cnf 0 3 2", "unsat"),
        ("s cnf -1 3 2", "unknown"),
        ("unknown (INCOMPLETE)", "unknown"),
        ("UNSAT", "unsat"),
        ("(sat)", None),
    ],
)
def test_an_answer_is_recognised(line, answer):
    assert answer_in(line) == answer


@pytest.mark.parametrize(("dependency", "answer"), [(1, "sat"), (2, "unsat")])
def test_a_dqbf_keeps_its_dependencies(dependency, answer):
    commands = parse("\n".join(dqbf_commands(f"p cnf 3 2\na 1 2 0\nd 3 {dependency} 0\n1 -3 0\n-1 3 0\n")))
    assert ask_z3([commands[1:-1]]) == [answer]


def run(limit, seconds, answers):
    return Run("p", limit, answers, seconds, 1, seconds >= limit, 0, "", len(answers))


def test_a_run_serves_another_limit_only_if_it_shows_the_outcome():
    assert run(2, 1.5, ["sat"]).under(10) == run(10, 1.5, ["sat"])
    assert run(10, 5, ["sat"]).under(2) == run(2, 2, [])
    assert run(2, 2, []).under(10) is None
    assert run(10, 5, ["sat", "sat"]).under(2) is None
