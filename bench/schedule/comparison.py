"""Compares searches with the first of them, as a Markdown table."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from bench.schedule.trials import Trial


def _instances_where_solved(trials: Sequence[Trial]) -> dict[str, dict[str, int]]:
    """By search and problem."""
    solved: dict[str, dict[str, int]] = defaultdict(dict)
    for trial in trials:
        solved[trial.search].update({trial.problem: trial.instances} if trial.solved else {})
    return solved


def comparison(trials: Sequence[Trial]) -> Iterator[str]:
    """The instances are those on the problems that every search solves."""
    solved = _instances_where_solved(trials)
    baseline = set(next(iter(solved.values()), {}))
    common = baseline.intersection(*solved.values())
    yield "| search | solved | gained | lost | instances, total | instances, median |"
    yield "|---|--:|--:|--:|--:|--:|"
    for search, instances in solved.items():
        counts = [instances[problem] for problem in common] or [0]
        gained, lost = len(instances.keys() - baseline), len(baseline - instances.keys())
        yield f"| `{search}` | {len(instances)} | {gained} | {lost} | {sum(counts)} | {median(counts):g} |"
    others = list(solved.values())[1:]
    union = set().union(*others)
    yield f"| any but the first | {len(union)} | {len(union - baseline)} | {len(baseline - union)} | | |"
    costs: dict[str, list[int]] = defaultdict(list)
    for trial in trials:
        costs[trial.search].append(trial.sub_microseconds)
    for search, microseconds in costs.items():
        if any(microseconds):
            yield f"\n`{search}`: simplification by unification takes {median(microseconds):g} µs in the median."


def comparison_by_logic(trials: Sequence[Trial], logic_of: Mapping[str, str]) -> Iterator[str]:
    """A row for each logic. A cell is the number solved, with the gains and losses against the first search."""
    solved = _instances_where_solved(trials)
    yield "| logic | problems |" + "".join(f" `{search}` |" for search in solved)
    yield "|---|--:|" + "--:|" * len(solved)
    for logic in sorted(set(logic_of.values())):
        problems = {problem for problem in logic_of if logic_of[problem] == logic}
        baseline, *others = (problems & each.keys() for each in solved.values())
        cells = "".join(f" {len(each)} (+{len(each - baseline)} -{len(baseline - each)}) |" for each in others)
        yield f"| {logic} | {len(problems)} | {len(baseline)} |{cells}"
