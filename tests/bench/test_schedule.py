from bench.schedule.comparison import comparison
from bench.schedule.optimiser import choose_shares
from bench.schedule.trials import Trial


def trials(**works_by_search):
    return [
        Trial(search, problem, "unsat", work, 1000)
        for search, works in works_by_search.items()
        for problem, work in works.items()
    ]


def test_prefers_two_short_searches_to_one_long_one_that_solves_less():
    measured = trials(slow={"a": 40, "b": 40}, left={"a": 20, "c": 1}, right={"d": 15})
    assert choose_shares(measured, work_per_share=10, total_shares=4) == {"left": 2, "right": 2}


def test_the_quickest_search_starts():
    measured = trials(late={"a": 9}, early={"b": 1, "c": 1})
    assert list(choose_shares(measured, work_per_share=10, total_shares=8)) == ["early", "late"]


def test_a_search_that_cannot_finish_within_the_budget_gets_nothing():
    measured = trials(hopeless={"a": 500}, useful={"b": 5})
    assert choose_shares(measured, work_per_share=10, total_shares=8) == {"useful": 1}


def test_a_comparison_counts_instances_only_where_all_succeed():
    measured = [
        Trial("old", "a", "unsat", 1, 9, instances=30),
        Trial("old", "b", "sat", 1, 9, instances=500),
        Trial("new", "a", "unsat", 1, 9, instances=4),
        Trial("new", "b", "unknown", 9, 9, instances=900),
        Trial("new", "c", "unsat", 1, 9, instances=7),
    ]
    assert list(comparison(measured))[2:] == ["| `old` | 2 | 0 | 0 | 30 | 30 |", "| `new` | 2 | 1 | 1 | 4 | 4 |"]
