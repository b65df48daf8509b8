"""Shares a budget among searches: first for the most problems solved, then for the least expected work.

Both are integer programs, solved by HiGHS, with a variable for each pair of a search and a share. Searches advance in
proportion to their shares, so when a fraction of the budget is spent, each has had that fraction of its own part.
"""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import pairwise

import highspy

from bench.schedule.turns import Needs, Shares, work_until_answer

SHARES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)

# The expected work is the area above the curve of problems solved, taken at these fractions of the budget.
_FRACTIONS = (1 / 64, 1 / 16, 1 / 4, 1 / 2, 1)
# A solution that needs all of its slice is often luck, and would not recur on a similar problem. So a second search
# that also solves a problem is worth a little.
_WORTH_OF_SECOND = 0.2
_MOST_NODES = 500


class _Program:
    def __init__(self, problems: Collection[Needs], work_per_share: int, total_shares: int) -> None:
        self._problems = problems
        self._work_per_share = work_per_share
        self.model = highspy.Highs()  # type: ignore[no-untyped-call]
        self.model.silent()
        self.model.setOptionValue("mip_max_nodes", _MOST_NODES)
        searches = sorted({search for needs in problems for search in needs})
        self._has_share = {(search, share): self.model.addBinary() for search in searches for share in SHARES}
        for search in searches:
            self.model.addConstr(self.model.qsum(self._has_share[search, share] for share in SHARES) <= 1)
        self.cost = self.model.qsum(share * chosen for (_, share), chosen in self._has_share.items())
        self.model.addConstr(self.cost <= total_shares)

    def solved(self, fraction: float, worth_of_second: float = 0) -> highspy.highs.highs_linear_expression:
        """The number of problems solved when this much of the budget is spent."""
        work = fraction * self._work_per_share
        rows = Counter(
            tuple((search, share) for search in sorted(needs) for share in SHARES if needs[search] <= share * work)
            for needs in self._problems
        )
        gains = []
        for enough, count in rows.items():
            once, twice = self.model.addVariable(0, 1), self.model.addVariable(0, 1 if worth_of_second else 0)
            self.model.addConstr(once + twice - self.model.qsum(self._has_share[pair] for pair in enough) <= 0)
            gains.append(count * once + count * worth_of_second * twice)
        return self.model.qsum(gains)

    def shares(self) -> dict[str, int]:
        values = self.model.getSolution().col_value
        return {search: share for (search, share), chosen in self._has_share.items() if values[chosen.index] > 0.5}


def choose_shares(needs: Mapping[str, Needs], work_per_share: int, total_shares: int) -> dict[str, int]:
    """The share of each search that gets one, in the order in which they should start."""
    if not needs:
        return {}
    program = _Program(needs.values(), work_per_share, total_shares)
    model = program.model
    solved = program.solved(1, _WORTH_OF_SECOND)
    model.maximize(solved)
    most_solved = program.shares()
    model.addConstr(solved >= model.getObjectiveValue() - _WORTH_OF_SECOND / 2)
    # Without the last term, a search that adds nothing could take what is left of the budget.
    steps = pairwise(_FRACTIONS)
    model.maximize(model.qsum((end - start) * program.solved(start) for start, end in steps) - program.cost * 1e-4)
    is_feasible = model.getInfo().primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    shares = program.shares() if is_feasible else most_solved
    return _in_starting_order(shares, needs.values(), work_per_share * total_shares)


def _in_starting_order(shares: Shares, problems: Collection[Needs], budget: int) -> dict[str, int]:
    """Each place goes to the search that makes the geometric mean of the work least, as if it were the last."""
    ordered: dict[str, int] = {}

    def cost_with(search: str) -> float:
        tried = ordered | {search: shares[search]}
        return sum(math.log1p(work_until_answer(tried, needs, budget)) for needs in problems)

    while len(ordered) < len(shares):
        best = min((search for search in shares if search not in ordered), key=cost_with)
        ordered[best] = shares[best]
    return ordered
