"""python3 -m bench.schedule FOLDER CANDIDATES: prints a schedule. See docs/benchmarking.md."""

import argparse
import sys
from collections import defaultdict
from pathlib import Path

from bench.paths import BUILD
from bench.problems import load_problems, select
from bench.schedule.comparison import comparison
from bench.schedule.optimiser import choose_shares
from bench.schedule.trials import Trial, Trials


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench.schedule", description="Make a schedule of searches.")
    add = parser.add_argument
    add("folder", type=Path, help="a folder of .smt2 files; with an index.tsv, only its tune set is used")
    add("candidates", type=Path, help="one search a line, as name=value words")
    add("--group", nargs="+", default=[], help="only these groups")
    add("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH", help="the binary to run")
    add("--trials", type=Path, default=BUILD / "trials.jsonl", metavar="FILE", help="delete it when the binary changes")
    add("--limit", type=int, default=8_000_000, metavar="WORK", help="for one search on one problem")
    add("--budget", type=int, default=64_000_000, metavar="WORK", help="for the whole schedule")
    add("--shares", type=int, default=64, metavar="N", help="the parts into which the budget is cut")
    add("--compare", action="store_true", help="print gains and losses against the first candidate, and no schedule")
    add("--jobs", type=int, default=2, help="runs at once")
    return parser.parse_args()


def _contradictions(trials: list[Trial]) -> list[str]:
    answers = defaultdict(set)
    for trial in trials:
        answers[trial.problem].add(trial.answer)
    return [problem for problem, given in answers.items() if {"sat", "unsat"} <= given]


def main() -> int:
    arguments = _parse_arguments()
    has_index = (arguments.folder / "index.tsv").exists()
    problems = select(load_problems(arguments.folder), arguments.group, [], "tune" if has_index else None)
    lines = (line.partition("#")[0].strip() for line in arguments.candidates.read_text().splitlines())
    store = Trials(arguments.trials)
    trials = [
        trial
        for search in filter(None, lines)
        for trial in store.measure(arguments.herbrand, search, problems, arguments.limit, arguments.jobs)
    ]
    if wrong := _contradictions(trials):
        print("Both sat and unsat:", *wrong, sep="\n  ", file=sys.stderr)
        return 1
    if arguments.compare:
        print(*comparison(trials), sep="\n")
        return 0
    work_per_share = arguments.budget // arguments.shares
    shares = choose_shares(trials, work_per_share, arguments.shares)
    covered = {t.problem for t in trials if t.solved and t.work <= shares.get(t.search, 0) * work_per_share}
    solvable = {trial.problem for trial in trials if trial.solved}
    print(f"The schedule solves {len(covered)} of the {len(solvable)} that some candidate solves.", file=sys.stderr)
    for search, share in shares.items():
        print(share, search)
    return 0


if __name__ == "__main__":
    sys.exit(main())
