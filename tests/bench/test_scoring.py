from pathlib import Path

import pytest

from bench import report, scoring
from bench.measure import Measurement
from bench.problems import Problem
from bench.results import interpret


def contest(own, expected=("unknown",), **peers):
    """Each solver is given as its output, optionally with seconds and KiB."""
    problem = Problem("p.smt2", Path("p.smt2"), "g", "f", "UF", expected, "tune")

    def outcome(given, is_peer):
        output, seconds, peak_kib = given if isinstance(given, tuple) else (given, 1.0, 1000)
        run = interpret(problem, 2.0, Measurement(seconds, peak_kib, False, 0, output, ""))
        return scoring.judge(problem, run, goes_on_after_errors=is_peer)

    return scoring.Contest(problem, outcome(own, False), {name: outcome(given, True) for name, given in peers.items()})


def test_each_query_counts():
    contests = [contest("sat\nunknown\nunsat", a="sat\nunknown", b="sat\nunsat\nunsat")]
    assert scoring.tally(scoring.outcomes_of_herbrand(contests)) == scoring.Tally(files=1, sat=1, unsat=1)
    assert scoring.union_of_peers(contests) == scoring.Tally(files=1, sat=1, unsat=2)
    assert scoring.best_peer(contests) == "b"
    assert contests[0].solved_only_by_peers() == {1}


def test_the_time_ratio_is_the_worst_geometric_mean_over_shared_solutions():
    contests = [
        contest(("unsat", 1.0, 1), a=("unsat", 0.5, 1), b=("unsat", 2.0, 1)),
        contest(("unsat", 0.8, 1), a=("unsat", 0.1, 1), b=("unknown", 0.001, 1)),
        contest(("unknown", 2.0, 1), a=("unsat", 0.001, 1)),
    ]
    assert scoring.time_ratio(contests, "b") == pytest.approx(0.5)
    assert scoring.worst_time_ratio(contests) == pytest.approx(4.0)


def test_the_memory_ratio_is_a_median():
    assert scoring.memory_ratio([contest(("sat", 1.0, own), z3="sat") for own in (100, 200, 9000)], "z3") == 0.2


def test_the_label_and_the_peers_can_each_make_an_answer_wrong():
    contests = [contest("sat", ("unsat",)), contest("sat", z3="unsat"), contest("unknown", ("sat",), z3="sat")]
    assert report.wrong_answers(contests) == [
        "p.smt2: sat on query 1, against the label",
        "p.smt2: sat on query 1, against z3",
    ]


def test_a_peers_sat_after_an_error_needs_the_label():
    assert contest("unsat", z3='(error "x")\nsat').solved_by_peers() == set()
    assert contest("sat", ("sat",), z3='(error "x")\nsat').solved_by_peers() == {0}
    assert contest("sat", z3='sat\n(error "x")').solved_by_peers() == {0}
    assert contest("sat", z3='(error "unknown parameter")\nsat').solved_by_peers() == {0}
