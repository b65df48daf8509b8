"""Hunts for bugs over many seeds, and writes each failing script, shrunk, to a folder.

build/venv/bin/python -m tests.random.hunt --theory lia uf --seeds 0:5000 --args='--seed=3'
"""

import argparse
import shlex
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from tests.herbrand import BINARY, ROOT
from tests.random.compare import Rigour, compare
from tests.random.scripts import generate_script
from tests.random.sexpr import show_lines
from tests.random.shrink import shrink
from tests.random.theories import THEORIES

_SCRIPTS_PER_PROCESS = 50


def seed_range(text):
    first, end = text.split(":")
    return range(int(first), int(end))


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--theory", nargs="+", choices=THEORIES, default=list(THEORIES), metavar="NAME", help=", ".join(THEORIES))
    add("--seeds", type=seed_range, default=range(1000), metavar="A:B", help="from A up to, not including, B")
    add("--size", type=int, default=1, help="scales the number of constants and assertions")
    add("--args", type=shlex.split, default=[], help="options for Herbrand, as --args='...'")
    add("--out", type=Path, default=ROOT / "build" / "hunt", help="the folder for failing scripts")
    add("--max-failures", type=int, default=3, help="leave a theory after so many failures")
    add("--shrink-seconds", type=float, default=20, help="the time for shrinking each failure")
    arguments = parser.parse_args()
    if not BINARY.is_file():
        parser.error(f"{BINARY} does not exist: run make, or set HERBRAND_BINARY")
    return arguments


def shrunk(failure, judge, seconds):
    smallest = failure

    def still_fails(script):
        nonlocal smallest
        failures = judge([script]).failures
        same = bool(failures) and failures[0].kind == failure.kind
        if same:
            smallest = failures[0]
        return same

    shrink(failure.script, still_fails, seconds)
    return smallest


def save(failure, file, setting):
    file.parent.mkdir(parents=True, exist_ok=True)
    comment = "".join(f"; {line}\n" for line in [failure.kind, setting, *failure.detail.splitlines()])
    file.write_text(show_lines(failure.script) + comment)
    print(f"{file}: {failure.kind}", flush=True)


def hunt(theory, arguments):
    """The number of failures."""
    answers, found = Counter(), 0
    rigour = Rigour(allows_holes=bool(arguments.args) or THEORIES[theory].allows_holes)
    judge = partial(compare, decidable=THEORIES[theory].decidable, arguments=arguments.args, rigour=rigour)
    for start in range(0, len(arguments.seeds), _SCRIPTS_PER_PROCESS):
        seeds = arguments.seeds[start : start + _SCRIPTS_PER_PROCESS]
        scripts = [generate_script(theory, seed, arguments.size) for seed in seeds]
        comparison = judge(scripts)
        answers += comparison.answers
        for failure in comparison.failures[: arguments.max_failures - found]:
            name = seeds[scripts.index(failure.script)] if failure.script in scripts else f"{seeds[0]}-to-{seeds[-1]}"
            smallest = shrunk(failure, judge, arguments.shrink_seconds)
            save(smallest, arguments.out / f"{theory}-{name}.smt2", f"options: {shlex.join(arguments.args)}")
            found += 1
        if found >= arguments.max_failures:
            break
    counts = ", ".join(f"{answers[status]} {status}" for status in ("sat", "unsat", "unknown"))
    print(f"{theory}: {counts}, {found} failures", flush=True)
    return found


if __name__ == "__main__":
    options = parse_arguments()
    sys.exit(1 if sum(hunt(theory, options) for theory in options.theory) else 0)
