"""python3 -m bench.schedule FOLDER CANDIDATES: makes a schedule. See docs/benchmarking.md."""

import argparse
import os
import sys
from collections import defaultdict
from pathlib import Path

from bench.paths import BUILD
from bench.problems import Problem, load_problems, sample, select
from bench.schedule.comparison import comparison, comparison_by_logic
from bench.schedule.held_out import count_solved, held_out_table
from bench.schedule.optimiser import choose_shares
from bench.schedule.trials import Trial, Trials
from bench.schedule.turns import needs_by_problem
from herbrand_batch.runner import Runner


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench.schedule", description="Make a schedule of searches.")
    add = parser.add_argument
    add("folder", type=Path, help="a folder of problems; with an index.tsv, only its tune set is used")
    add("candidates", type=Path, help="one search a line, as name=value words")
    add("--output", type=Path, metavar="FILE", help="write the schedule here, and not to standard output")
    add("--group", nargs="+", default=[], help="only these groups")
    add("--sample", type=int, metavar="N", help="a fixed sample of N problems per group")
    add("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH", help="the binary to run")
    add("--trials", type=Path, default=BUILD / "trials.jsonl", metavar="FILE", help="delete it when the binary changes")
    add("--limit", type=int, default=8_000_000, metavar="WORK", help="for one search on one problem")
    add("--easy", type=int, default=0, metavar="WORK", help="try no others where the first candidate needs no more")
    add("--budget", type=int, default=64_000_000, metavar="WORK", help="for the whole schedule")
    add("--shares", type=int, default=64, metavar="N", help="the parts into which the budget is cut")
    add("--held-out", type=int, metavar="N", help="make no schedule, but test N that each leave some families out")
    add("--compare", action="store_true", help="make no schedule, but print gains and losses against the first line")
    add("--by-logic", action="store_true", help="as --compare, with a row for each logic")
    add("--jobs", type=int, default=2, help="runs at once")
    add("--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler, which see the same files")
    arguments = parser.parse_args()
    for path in (arguments.folder, arguments.candidates, arguments.herbrand):
        if not path.exists():
            parser.error(f"{path} does not exist")
    if min(arguments.limit, arguments.shares, arguments.jobs, arguments.budget // max(arguments.shares, 1)) <= 0:
        parser.error("--limit, --shares and --jobs must be positive, and --budget at least --shares")
    return arguments


def _measure(arguments: argparse.Namespace, problems: list[Problem]) -> list[Trial]:
    lines = (line.partition("#")[0].strip() for line in arguments.candidates.read_text("utf-8-sig").splitlines())
    store = Trials(arguments.trials)
    trials: list[Trial] = []
    for search in filter(None, lines):
        measured = store.measure(
            arguments.herbrand, search, problems, arguments.limit, Runner(arguments.jobs, arguments.cluster)
        )
        if not trials:
            easy = {trial.problem for trial in measured if trial.solved and trial.work <= arguments.easy}
            problems = [problem for problem in problems if problem.name not in easy]
        trials += measured
    return trials


def _contradictions(trials: list[Trial]) -> list[str]:
    answers = defaultdict(set)
    for trial in trials:
        answers[trial.problem].add(trial.answer)
    return [problem for problem, given in answers.items() if {"sat", "unsat"} <= given]


def main() -> int:
    arguments = _parse_arguments()
    os.environ.setdefault("TPTP", str(arguments.folder.resolve()))
    has_index = (arguments.folder / "index.tsv").exists()
    problems = select(load_problems(arguments.folder), arguments.group, [], "tune" if has_index else None)
    problems = sample(problems, arguments.sample or len(problems))
    trials = _measure(arguments, problems)
    if wrong := _contradictions(trials):
        print("Both sat and unsat:", *wrong, sep="\n  ", file=sys.stderr)
        return 1
    needs = needs_by_problem(trials)
    work_per_share = arguments.budget // arguments.shares
    if arguments.by_logic:
        print(*comparison_by_logic(trials, {problem.name: problem.logic for problem in problems}), sep="\n")
    elif arguments.compare:
        print(*comparison(trials), sep="\n")
    elif arguments.held_out:
        print(*held_out_table(problems, needs, arguments.held_out, work_per_share, arguments.shares), sep="\n")
    elif shares := choose_shares(needs, work_per_share, arguments.shares):
        solved = count_solved(shares, needs, work_per_share)
        print(f"The schedule solves {solved} of the {len(needs)} that some candidate solves.", file=sys.stderr)
        text = "# Made by bench.schedule.\n" + "".join(f"{share} {search}\n" for search, share in shares.items())
        (arguments.output.write_text if arguments.output else sys.stdout.write)(text)
    else:
        print("No candidate solves a problem within the budget.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
