from pathlib import Path

from bench.problems import Problem
from bench.schedule.comparison import comparison, comparison_by_logic
from bench.schedule.held_out import held_out_table
from bench.schedule.optimiser import choose_shares
from bench.schedule.trials import Trial
from bench.schedule.turns import needs_by_problem, work_until_answer


def trials(**works_by_search):
    return needs_by_problem(
        Trial(search, problem, "unsat", work, 1000)
        for search, works in works_by_search.items()
        for problem, work in works.items()
    )


def test_prefers_two_short_searches_to_one_long_one_that_solves_less():
    measured = trials(slow={"a": 40, "b": 40}, left={"a": 20, "c": 1}, right={"d": 15})
    assert choose_shares(measured, work_per_share=10, total_shares=4) == {"left": 2, "right": 2}


def test_the_quickest_search_starts():
    measured = trials(late={"a": 90_000}, early={"b": 1, "c": 1})
    assert list(choose_shares(measured, work_per_share=100_000, total_shares=8)) == ["early", "late"]


def test_a_search_that_cannot_finish_within_the_budget_gets_nothing():
    measured = trials(hopeless={"a": 500}, useful={"b": 5})
    assert choose_shares(measured, work_per_share=10, total_shares=8).keys() == {"useful"}


def test_a_comparison_counts_instances_only_where_all_succeed():
    measured = [
        Trial("old", "a", "unsat", 1, 9, instances=30),
        Trial("old", "b", "sat", 1, 9, instances=500),
        Trial("new", "a", "unsat", 1, 9, instances=4),
        Trial("new", "b", "unknown", 9, 9, instances=900),
        Trial("new", "c", "unsat", 1, 9, instances=7),
    ]
    assert list(comparison(measured))[2:] == [
        "| `old` | 2 | 0 | 0 | 30 | 30 |",
        "| `new` | 2 | 1 | 1 | 4 | 4 |",
        "| any but the first | 2 | 1 | 1 | | |",
    ]


def test_a_comparison_by_logic_keeps_the_logics_apart():
    answers = {"old": ["unsat", "sat", "unknown"], "new": ["unsat", "unknown", "sat"]}
    measured = [Trial(search, name, answers[search][at], 1, 9) for search in answers for at, name in enumerate("abc")]
    assert list(comparison_by_logic(measured, {"a": "LIA", "b": "LIA", "c": "BV"}))[2:] == [
        "| BV | 1 | 0 | 1 (+1 -0) |",
        "| LIA | 2 | 2 | 1 (+0 -1) |",
    ]


def test_of_schedules_that_solve_as_many_the_quicker_wins():
    measured = trials(slow={"a": 75, "b": 75}, quick={"a": 10, "b": 79})
    assert choose_shares(measured, work_per_share=10, total_shares=8) == {"quick": 8}


def test_a_later_search_waits_for_its_pass():
    # The first has 20,000 and then 10,000 more before the second starts.
    assert work_until_answer({"first": 1, "second": 1}, {"second": 500}, most=10**6) == 30_500
    assert work_until_answer({"first": 1}, {"second": 500}, most=10**6) == 10**6


def test_a_family_that_is_left_out_gets_no_search_of_its_own():
    problems = [Problem(name, Path(name), "group", name[0], "ALL", (), "") for name in ("a1", "a2", "b1", "b2")]
    measured = trials(common={"a1": 1, "b1": 1}, only_a={"a2": 1}, only_b={"b2": 1})
    assert list(held_out_table(problems, measured, 2, 10, 8))[-1] == "| all | 4 | 2 | 2 | 4 |"
