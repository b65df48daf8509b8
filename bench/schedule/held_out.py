"""Tests the optimiser on families that it has not seen, against the search that was best alone on the others."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from bench.problems import Problem
from bench.schedule.optimiser import choose_shares
from bench.schedule.turns import Needs, Shares


def count_solved(shares: Shares, needs: Mapping[str, Needs], work_per_share: int) -> int:
    return sum(
        any(work <= shares.get(search, 0) * work_per_share for search, work in works.items())
        for works in needs.values()
    )


def _folds(problems: Sequence[Problem], count: int) -> list[set[str]]:
    """The names of the problems, with each family whole in one fold, and the folds about equal in size."""
    folds: list[set[str]] = [set() for _ in range(count)]
    for family, _ in Counter((problem.group, problem.family) for problem in problems).most_common():
        min(folds, key=len).update(each.name for each in problems if (each.group, each.family) == family)
    return [fold for fold in folds if fold]


def held_out_table(
    problems: Sequence[Problem], needs: Mapping[str, Needs], folds: int, work_per_share: int, total_shares: int
) -> Iterator[str]:
    yield "| left out | problems | best single search | schedule | some candidate |"
    yield "|---|--:|--:|--:|--:|"
    rows = []
    for number, fold in enumerate(_folds(problems, folds), 1):
        seen = {name: works for name, works in needs.items() if name not in fold}
        unseen = {name: works for name, works in needs.items() if name in fold}
        best = Counter(search for works in seen.values() for search in works).most_common(1)
        alone = count_solved({search: total_shares for search, _ in best}, unseen, work_per_share)
        together = count_solved(choose_shares(seen, work_per_share, total_shares), unseen, work_per_share)
        rows.append((len(fold), alone, together, len(unseen)))
        yield f"| part {number} | {' | '.join(map(str, rows[-1]))} |"
    yield f"| all | {' | '.join(str(sum(column)) for column in zip(*rows, strict=True))} |"
