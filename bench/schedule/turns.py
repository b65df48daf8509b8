"""Predicts the work that a schedule takes, by playing the turns of src/engine/lane.cpp on measured trials."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from bench.schedule.trials import Trial

Shares = Mapping[str, int]  # By search, in the order in which they start.
Needs = Mapping[str, int]  # For one problem, the work of each search that solves it.

_FIRST_WORK_PER_SHARE = 20_000
_JOINING_PER_PASS = 2


def needs_by_problem(trials: Iterable[Trial]) -> dict[str, Needs]:
    needs: dict[str, dict[str, int]] = defaultdict(dict)
    for trial in trials:
        if trial.solved:
            needs[trial.problem][trial.search] = trial.work
    return dict(needs)


def work_until_answer(shares: Shares, needs: Needs, most: int) -> int:
    """At most `most`. A search that gives up is taken to go on, so this errs on the high side."""
    done = dict.fromkeys(shares, 0)
    total, work_per_share, joined = 0, _FIRST_WORK_PER_SHARE, 1
    while total < most and any(search in needs for search in shares):
        for search in list(shares)[:joined]:
            due = shares[search] * work_per_share
            if needs.get(search, due + 1) <= due:
                return min(most, total + needs[search] - done[search])
            total += due - done[search]
            done[search] = due
        work_per_share += work_per_share // 2
        joined += _JOINING_PER_PASS
    return most
