"""python3 -m bench.overshoot FOLDER: runs Herbrand with --time-limit, and counts the runs that end late."""

import shlex
import sys
from argparse import Namespace
from pathlib import Path

from bench import report
from bench.arguments import parse_arguments
from bench.measure import build_stopwatch, measure
from bench.problems import SUFFIXES, Problem, by_group, load_problems, sample, select
from herbrand_batch.runner import Runner

_LATE_SECONDS = 0.1
_MOST_LATE_SHARE = 0.005
_PATIENCE_SECONDS = 5


def _overshoot(arguments: Namespace, stopwatch: Path, problem: Problem) -> float:
    """The seconds from the limit to the end of the process; negative if that came first."""
    limit: float = arguments.time_limit
    command = [str(arguments.herbrand), f"--time-limit={limit}", *shlex.split(arguments.herbrand_args)]
    return measure(stopwatch, [*command, str(problem.path)], limit + _PATIENCE_SECONDS).seconds - limit


def _has_one_query(problem: Problem) -> bool:
    """The limit is for each query, and the end of the process tells nothing of several."""
    return problem.path.suffix != ".smt2" or problem.path.read_bytes().count(b"(check-sat") == 1


def row(label: str, overshoots: list[float]) -> str:
    reached = sum(seconds >= 0 for seconds in overshoots)
    late = sum(seconds >= _LATE_SECONDS for seconds in overshoots)
    worst = 1000 * max(0, *overshoots)
    return f"| {label} | {len(overshoots)} | {reached} | {late} | {late / len(overshoots):.2%} | {worst:.0f} |"


def main() -> int:
    arguments = parse_arguments("bench.overshoot", "Count the runs that pass --time-limit by 100 ms or more.")
    problems = load_problems(arguments.folder, (*SUFFIXES, ".tlsf"))
    problems = list(filter(_has_one_query, select(problems, arguments.group, arguments.family, arguments.subset)))
    problems = sample(problems, arguments.sample) if arguments.sample else problems
    if not problems:
        print("No problem with one query matches the selection.", file=sys.stderr)
        return 2
    stopwatch = build_stopwatch()
    runner = Runner(arguments.jobs, arguments.cluster)
    overshoots = dict(runner.each(lambda problem: _overshoot(arguments, stopwatch, problem), problems))

    print("| problems | runs | reach the limit | late | share | worst, ms |\n|---|--:|--:|--:|--:|--:|")
    for group, members in (*by_group(problems).items(), ("all", problems)):
        print(row(group, [overshoots[problem] for problem in members]))
    late = [f"{each.name}: {1000 * overshoots[each]:.0f} ms" for each in problems if overshoots[each] >= _LATE_SECONDS]
    report.print_list("Late", late)
    return 0 if len(late) <= _MOST_LATE_SHARE * len(problems) else 1


if __name__ == "__main__":
    sys.exit(main())
