"""Shares a budget among searches so that they solve the most problems: an integer program, solved by HiGHS."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import highspy

from bench.schedule.trials import Trial

SHARES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)

# A solution that needs all of its slice is often luck, and would not recur on a similar problem. So a second search
# that also solves a problem is worth a little.
_WORTH_OF_SECOND = 0.2


def choose_shares(trials: Iterable[Trial], work_per_share: int, total_shares: int) -> dict[str, int]:
    """The share of each search that gets one, in the order in which they should start."""
    needs: dict[str, dict[str, int]] = defaultdict(dict)
    for trial in trials:
        if trial.solved:
            needs[trial.problem][trial.search] = trial.work
    searches = sorted({search for works in needs.values() for search in works})

    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.silent()
    model.setOptionValue("mip_max_nodes", 2000)
    has_share = {(search, share): model.addBinary() for search in searches for share in SHARES}
    for search in searches:
        model.addConstr(model.qsum(has_share[search, share] for share in SHARES) <= 1)
    cost = model.qsum(share * chosen for (_, share), chosen in has_share.items())
    model.addConstr(cost <= total_shares)
    gains = []
    for works in needs.values():
        enough = [
            has_share[search, share] for search in works for share in SHARES if works[search] <= share * work_per_share
        ]
        if enough:
            once, twice = model.addVariable(0, 1), model.addVariable(0, 1)
            model.addConstr(once + twice <= model.qsum(enough))
            gains.append(once + _WORTH_OF_SECOND * twice)
    if not gains:
        return {}
    model.maximize(model.qsum(gains) - cost * (_WORTH_OF_SECOND / 2 / total_shares))
    shares = {search: share for (search, share), chosen in has_share.items() if model.val(chosen) > 0.5}
    return _in_starting_order(shares, needs)


def _in_starting_order(shares: Mapping[str, int], needs: Mapping[str, Mapping[str, int]]) -> dict[str, int]:
    """Next comes the search that is quickest on the most problems that those before it leave open."""
    ordered: dict[str, int] = {}
    open_needs = list(needs.values())
    while len(ordered) < len(shares):
        merit = {
            search: sum(works[search] ** -0.5 for works in open_needs if works.get(search))
            for search in shares
            if search not in ordered
        }
        best = max(merit, key=merit.__getitem__)
        ordered[best] = shares[best]
        open_needs = [works for works in open_needs if best not in works]
    return ordered
