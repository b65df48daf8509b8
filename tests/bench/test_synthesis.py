from pathlib import Path

import pytest

from bench.measure import Measurement
from bench.problems import Problem
from bench.synthesis import judge, summary

CIRCUIT = "REALIZABLE\naag 9 1 2 1 6\n"


def outcome(output, expected="sat", exit_status=0, timed_out=False):
    problem = Problem("a.tlsf", Path("a.tlsf"), "ltl", ".", "LTL", (expected,), "tune")
    return judge(problem, Measurement(0.5, 0, timed_out, exit_status, output, ""))


@pytest.mark.parametrize(
    ("run", "status"),
    [
        (outcome(CIRCUIT), "sat"),
        (outcome(CIRCUIT, "unsat"), "wrong"),
        (outcome("UNREALIZABLE\n", "unknown"), "unsat"),
        (outcome("UNKNOWN\n"), "unknown"),
        (outcome("", exit_status=-9, timed_out=True), "unknown"),
        (outcome("", exit_status=1), "unread"),
        (outcome("", exit_status=-11), "crash"),
    ],
)
def test_a_run_is_judged(run, status):
    assert run.status == status


def test_size_is_latches_and_gates_over_the_reference():
    outcomes = [outcome(CIRCUIT), outcome("", exit_status=1)]
    assert summary("sat", outcomes, {"a.tlsf": 4}) == "| sat | 2 | 1 | 1 | 1 | 0 | 0 | 0.500 | 2.00 |"
