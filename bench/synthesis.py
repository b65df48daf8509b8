"""python3 -m bench.synthesis FOLDER: runs `herbrand synth` on the TLSF files of a folder."""

import argparse
import csv
import shlex
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from bench.measure import Measurement, build_stopwatch, measure
from bench.paths import BUILD
from bench.problems import Problem, load_problems, sample, select
from herbrand_batch.runner import Runner

_LABELS = {"REALIZABLE": "sat", "UNREALIZABLE": "unsat"}


@dataclass(frozen=True)
class Outcome:
    problem: Problem
    status: str  # sat, unsat, unknown, unread, wrong or crash
    seconds: float
    size: int | None  # Latches and gates.


def judge(problem: Problem, run: Measurement) -> Outcome:
    lines = [*run.output.splitlines()[:2], "", ""]
    status = _LABELS.get(lines[0], "unknown")
    if status != "unknown" and problem.expected in (("sat",), ("unsat",)) and (status,) != problem.expected:
        status = "wrong"
    elif run.timed_out:
        status = "unknown"
    elif run.exit_status != 0:
        status = "unread" if run.exit_status == 1 else "crash"
    header = lines[1].split()
    has_circuit = status == "sat" and header[:1] == ["aag"]
    return Outcome(problem, status, run.seconds, int(header[3]) + int(header[5]) if has_circuit else None)


def load_sizes(file: Path) -> dict[str, int]:
    with file.open(newline="") as rows:
        return {
            row["file"]: int(row["latches"]) + int(row["and_gates"]) for row in csv.DictReader(rows, delimiter="\t")
        }


def summary(label: str, outcomes: list[Outcome], references: dict[str, int]) -> str:
    """A row of the table. In a ratio, an empty circuit counts as size 1."""
    decided = [each for each in outcomes if each.status in _LABELS.values()]
    ratios = [
        max(each.size, 1) / max(references[each.problem.name], 1)
        for each in decided
        if each.size is not None and each.problem.name in references
    ]
    statuses = [each.status for each in outcomes]
    cells = [
        label,
        len(outcomes),
        len(outcomes) - statuses.count("unread"),
        len(decided),
        statuses.count("sat"),
        statuses.count("wrong"),
        statuses.count("crash"),
        f"{statistics.geometric_mean(each.seconds for each in decided):.3f}" if decided else "",
        f"{statistics.geometric_mean(ratios):.2f}" if ratios else "",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench.synthesis", description="See docs/benchmarking.md.")
    add = parser.add_argument
    add("folder", type=Path, help="a folder of TLSF files, with or without index.tsv")
    add("--sizes", type=Path, metavar="FILE", help="reference circuits, in the columns file, latches and and_gates")
    add("--set", choices=("tune", "score"), dest="subset", help="only this set of the index")
    add("--sample", type=int, metavar="N", help="a fixed sample of N files")
    add("--encoding", nargs="+", default=["default"], metavar="NAME", help="a row for each: default, or an encoding")
    add("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH", help="the binary to run")
    add("--herbrand-args", default="", metavar="'ARGS'", help="more options; write --herbrand-args='--seed=1'")
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="wall time per file (default: 10)")
    add("--jobs", type=int, default=2, help="runs at once (default: 2)")
    add("--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler, which see the same files")
    add("--each", action="store_true", help="print a line for each run on standard error")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir() or not arguments.herbrand.is_file():
        parser.error(f"{arguments.herbrand if arguments.folder.is_dir() else arguments.folder} does not exist")
    if min(arguments.time_limit, arguments.jobs, 1 if arguments.sample is None else arguments.sample) <= 0:
        parser.error("--time-limit, --jobs and --sample must be positive")
    return arguments


def _run_all(problems: list[Problem], encoding: str, arguments: argparse.Namespace) -> list[Outcome]:
    stopwatch = build_stopwatch()
    command = [str(arguments.herbrand), "synth", *shlex.split(arguments.herbrand_args)]
    command += [] if encoding == "default" else [f"--encoding={encoding}"]

    def run(problem: Problem) -> Outcome:
        outcome = judge(problem, measure(stopwatch, [*command, str(problem.path)], arguments.time_limit))
        if arguments.each or outcome.status in ("unread", "wrong", "crash"):
            size = "" if outcome.size is None else outcome.size
            sys.stderr.write(f"{encoding}\t{problem.name}\t{outcome.status}\t{outcome.seconds:.2f}\t{size}\n")
        return outcome

    return [outcome for _, outcome in Runner(arguments.jobs, arguments.cluster).each(run, problems)]


def main() -> int:
    arguments = _parse_arguments()
    problems = select(load_problems(arguments.folder, (".tlsf",)), (), (), arguments.subset)
    problems = sample(problems, arguments.sample) if arguments.sample else problems
    references = load_sizes(arguments.sizes) if arguments.sizes else {}
    print("| method | files | read | decided | realizable | wrong | crashes | seconds | size ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    has_failed = False
    for encoding in arguments.encoding:
        outcomes = _run_all(problems, encoding, arguments)
        print(summary(encoding, outcomes, references), flush=True)
        has_failed |= any(each.status in ("wrong", "crash") for each in outcomes)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
