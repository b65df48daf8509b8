"""The cactus and the scatter plot of a group."""

from collections.abc import Sequence
from pathlib import Path

from bench import scoring
from bench.scoring import Contest, Outcome
from bench.svg import Axis, Chart

_SHORTEST_SECONDS = 0.0005
_UNSOLVED_FACTOR = 1.5  # Unsolved problems lie this far beyond the limit, on the plot's edge.


def draw_plots(contests: Sequence[Contest], label: str, time_limit: float, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for group in {contest.problem.group for contest in contests}:
        members = [contest for contest in contests if contest.problem.group == group]
        (folder / f"{group}-cactus.svg").write_text(_cactus(group, members, label, time_limit).render())
        peer = scoring.best_peer(members)
        if peer and scoring.pairs(members, peer):
            (folder / f"{group}-scatter.svg").write_text(_scatter(group, members, label, peer, time_limit).render())


def _cactus(group: str, contests: Sequence[Contest], label: str, time_limit: float) -> Chart:
    chart = Chart(
        group,
        Axis("files solved", 0, len(contests), logarithmic=False),
        Axis("seconds", _SHORTEST_SECONDS, time_limit, logarithmic=True),
    )
    outcomes = {label: scoring.outcomes_of_herbrand(contests)}
    outcomes |= {peer: scoring.outcomes_of_peer(contests, peer) for peer in scoring.peer_names(contests)}
    for name, runs in outcomes.items():
        if runs:
            times = sorted(outcome.run.seconds for outcome in runs if outcome.complete)
            chart.add_curve(f"{name} ({len(times)})", list(enumerate(times, 1)))
    return chart


def _scatter(group: str, contests: Sequence[Contest], label: str, peer: str, time_limit: float) -> Chart:
    edge = time_limit * _UNSOLVED_FACTOR

    def seconds(outcome: Outcome) -> float:
        return outcome.run.seconds if outcome.complete else edge

    chart = Chart(
        f"{group} (unsolved on the edge)",
        Axis(f"{peer}, seconds", _SHORTEST_SECONDS, edge, logarithmic=True),
        Axis(f"{label}, seconds", _SHORTEST_SECONDS, edge, logarithmic=True),
    )
    chart.add_guide((_SHORTEST_SECONDS, _SHORTEST_SECONDS), (edge, edge))
    for family in sorted({contest.problem.family for contest in contests}):
        pairs = scoring.pairs([contest for contest in contests if contest.problem.family == family], peer)
        chart.add_dots(family, [(seconds(other), seconds(own)) for own, other in pairs])
    return chart
