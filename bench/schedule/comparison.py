"""Compares searches with the first of them, as a Markdown table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import median

from bench.schedule.trials import Trial


def comparison(trials: Iterable[Trial]) -> Iterator[str]:
    """The instances are those on the problems that every search solves."""
    solved: dict[str, dict[str, int]] = defaultdict(dict)
    for trial in trials:
        solved[trial.search].update({trial.problem: trial.instances} if trial.solved else {})
    baseline = set(next(iter(solved.values()), {}))
    common = baseline.intersection(*solved.values())
    yield "| search | solved | gained | lost | instances, total | instances, median |"
    yield "|---|--:|--:|--:|--:|--:|"
    for search, instances in solved.items():
        counts = [instances[problem] for problem in common] or [0]
        gained, lost = len(instances.keys() - baseline), len(baseline - instances.keys())
        yield f"| `{search}` | {len(instances)} | {gained} | {lost} | {sum(counts)} | {median(counts):g} |"
