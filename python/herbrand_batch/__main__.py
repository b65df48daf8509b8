"""herbrand-batch FOLDER"""

import argparse
import os
import shlex
import shutil
import sys
from collections import Counter
from pathlib import Path

from herbrand_batch.journal import Journal
from herbrand_batch.runner import Runner
from herbrand_batch.solving import Job, Outcome, solve

_SUFFIXES = (".smt2", ".smt", ".p", ".tptp", ".qdimacs", ".dqdimacs", ".qcir", ".cnf", ".tlsf")
_FAULTS = ("error", "crash")


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="herbrand-batch", description="Solve all problems in a folder and below it.")
    packaged = Path(__file__).parent.parent / "herbrand" / "bin" / "herbrand"
    add = parser.add_argument
    add("folder", type=Path)
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="for each file (default: 10)")
    add("--options", type=shlex.split, default=[], metavar="'OPTIONS'", help="for the solver, as --options='--seed=3'")
    add("--results", type=Path, default=Path("herbrand-results.jsonl"), metavar="FILE", help="(default: %(default)s)")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="runs at once (default: the cores)")
    add("--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler, which see the same files")
    add("--herbrand", default=str(packaged) if packaged.exists() else "herbrand", metavar="PATH", help="the solver")
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if arguments.time_limit <= 0 or arguments.jobs <= 0:
        parser.error("--time-limit and --jobs must be positive")
    if not (program := shutil.which(arguments.herbrand)):
        parser.error(f"cannot run {arguments.herbrand}")
    arguments.herbrand = str(Path(program).absolute())
    return arguments


def _print_table(outcomes: dict[str, Outcome]) -> None:
    width = max(map(len, ["file", *outcomes]))
    print(f"{'file':{width}}  {'answer':8} {'seconds':>7}")
    for name, outcome in outcomes.items():
        print(f"{name:{width}}  {outcome.status:8} {outcome.seconds:7.2f}  {outcome.detail}".rstrip())
    counts = Counter(outcome.status for outcome in outcomes.values())
    print(", ".join([f"{len(outcomes)} files", *(f"{count} {status}" for status, count in sorted(counts.items()))]))


def _run(arguments: argparse.Namespace) -> int:
    folder = arguments.folder.absolute()
    files = sorted(file for file in folder.rglob("*") if file.suffix in _SUFFIXES and file.is_file())
    jobs = [Job(arguments.herbrand, tuple(arguments.options), arguments.time_limit, file) for file in files]
    journal = Journal(arguments.results, folder)
    missing = [job for job in jobs if (known := journal.find(job)) is None or known.status == "crash"]
    for job, outcome in Runner(arguments.jobs, arguments.cluster).each(solve, missing):
        journal.add(job, outcome)
    outcomes = {str(job.file.relative_to(folder)): known for job in jobs if (known := journal.find(job))}
    _print_table(outcomes)
    return 1 if any(outcome.status in _FAULTS for outcome in outcomes.values()) else 0


def main() -> int:
    try:
        return _run(_parse_arguments())
    except KeyboardInterrupt:
        print("\nherbrand-batch: stopped; the same command resumes", file=sys.stderr)
        return 130
    except OSError as error:
        print(f"herbrand-batch: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
