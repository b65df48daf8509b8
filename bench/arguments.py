"""The command line."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from bench.paths import BUILD
from bench.problems import Problem, load_problems, sample, select
from bench.solvers import PEERS

HERBRAND = "herbrand"


def parse_arguments(
    module: str = "bench",
    purpose: str = "Run Herbrand beside its peers.",
    add_options: Callable[[argparse.ArgumentParser], None] | None = None,
) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=f"python3 -m {module}", description=f"{purpose} See docs/benchmarking.md.")
    parser.add_argument("folder", type=Path, help="a folder of problems, with or without index.tsv")

    add = parser.add_argument_group("problems").add_argument
    add("--group", nargs="+", action="extend", default=[], help="only these groups")
    add("--family", nargs="+", action="extend", default=[], help="only these families")
    add("--set", choices=("tune", "score"), dest="subset", help="only this set of the index")
    add("--only-peer-solved", action="store_true", help="only problems that some peer solves")
    add("--sample", type=int, metavar="N", help="a fixed sample of N problems per group")

    add = parser.add_argument_group("runs").add_argument
    add(
        "--solver",
        nargs="+",
        action="extend",
        default=[],
        choices=(HERBRAND, *PEERS),
        metavar="NAME",
        help=f"run only these: {', '.join((HERBRAND, *PEERS))} (default: Herbrand and each group's peers)",
    )
    add("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH", help="the binary to run")
    add("--herbrand-args", default="", metavar="'ARGS'", help="options for Herbrand")
    add("--time-limit", type=float, default=2.0, metavar="SECONDS", help="wall time per file (default: 2)")
    add("--jobs", type=int, default=2, help="runs at once, at most one per core (default: 2)")
    add("--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler, which see the same files")
    add("--results", type=Path, default=BUILD / "results", metavar="DIR", help="(default: build/results)")
    add("--report-only", action="store_true", help="run nothing; report the stored results")

    add = parser.add_argument_group("report").add_argument
    add("--label", default=HERBRAND, metavar="NAME", help="Herbrand's name in tables and plots")
    add("--by-family", action="store_true", help="add rows for each family")
    add("--brief", action="store_true", help="count, not list, unsupported files and those only a peer solves")
    add("--plots", type=Path, metavar="DIR", help="(default: plots, in the results folder)")

    if add_options:
        add_options(parser)

    arguments = parser.parse_args(_join_herbrand_args(sys.argv[1:]))
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    if min(arguments.time_limit, arguments.jobs, 1 if arguments.sample is None else arguments.sample) <= 0:
        parser.error("--time-limit, --jobs and --sample must be positive")
    arguments.jobs = min(arguments.jobs, len(os.sched_getaffinity(0)))
    arguments.runs_herbrand = not arguments.report_only and HERBRAND in (arguments.solver or [HERBRAND])
    if arguments.runs_herbrand and not arguments.herbrand.is_file():
        parser.error(f"{arguments.herbrand} does not exist: run make, or name only peers with --solver")
    os.environ.setdefault("TPTP", str(arguments.folder.resolve()))
    return arguments


def chosen_problems(arguments: argparse.Namespace) -> list[Problem]:
    problems = select(load_problems(arguments.folder), arguments.group, arguments.family, arguments.subset)
    return sample(problems, arguments.sample) if arguments.sample else problems


def _join_herbrand_args(words: list[str]) -> list[str]:
    """Without the `=`, argparse would take a value such as `--seed=1` for an option of its own."""
    if "--herbrand-args" not in words[:-1]:
        return words
    at = words.index("--herbrand-args")
    return [*words[:at], f"{words[at]}={words[at + 1]}", *words[at + 2 :]]
