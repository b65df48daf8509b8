"""Hunts for wrong answers over all generators and options, against Z3 and cvc5, until so many scripts have an answer.

A round is a batch of scripts with one set of options, and its number determines it. Finished rounds are kept in a
journal, so the command resumes. The journal belongs to one binary: after a fix, the count starts again.
"""

import argparse
import hashlib
import json
import os
import random
import shlex
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, islice
from math import ceil
from pathlib import Path

from bench.solvers import install_peers
from bench.stability.variants import VARIANTS
from tests.herbrand import BINARY, ROOT
from tests.random import test_fragments, test_saturation
from tests.random.compare import Rigour, compare
from tests.random.hunt import save, shrunk
from tests.random.scripts import generate_script
from tests.random.theories import THEORIES

_SCRIPTS_PER_ROUND = 50
_FAILURES_PER_ROUND = 2
# Most claims take a peer a millisecond, and the few hard ones would take most of the time.
_PEER_MILLISECONDS = 30
_MOST_FAILURES = 100
_SHRINK_SECONDS = 20
_EXTRAS = ("--minimal-unsat-cores", "--threads=2", "--no-incremental-search", "--triggers-only")

# Each makes a script from a seed. Those of the theories have push, pop, assumptions and cores.
GENERATORS = {
    **{name: partial(generate_script, name) for name in THEORIES},
    **{f"large-{name}": partial(generate_script, name, size=2) for name in ("uf-lia", "all", "quantified-uf")},
    **{f"fragment-{name}": partial(test_fragments.generate, name) for name in test_fragments.FRAGMENTS},
    "equational": lambda seed: test_saturation.equational_script(random.Random(seed)),
}


def _random_options(rng):
    """Half of the rounds have the default schedule, and the others one search of those that schedules are made of."""
    options = [f"--seed={rng.randrange(1000)}"]
    if rng.random() < 0.5:
        file = rng.choice(sorted((ROOT / "schedules" / "candidates").glob("*.txt")))
        search = rng.choice([line for line in file.read_text().splitlines() if line and not line.startswith("#")])
        options += [f"--{word}" for word in search.split()]
    return options + [extra for extra in _EXTRAS if rng.random() < 0.1]


def play(folder, number):
    rng = random.Random(number)
    name = list(GENERATORS)[number % len(GENERATORS)]
    options = _random_options(rng)
    rigour = Rigour(asks_cvc5=True, milliseconds=_PEER_MILLISECONDS, variant=rng.choice(list(VARIANTS)))
    # No answer is required, as most searches alone are incomplete.
    judge = partial(compare, decidable=False, arguments=options, rigour=rigour)
    comparison = judge([GENERATORS[name](number * _SCRIPTS_PER_ROUND + i) for i in range(_SCRIPTS_PER_ROUND)])
    for i, failure in enumerate(comparison.failures[:_FAILURES_PER_ROUND]):
        setting = f"options: {shlex.join(options)}; certified as {rigour.variant}"
        save(shrunk(failure, judge, _SHRINK_SECONDS), folder / f"{name}-{number}-{i}.smt2", setting)
    return {"scripts": comparison.answered, "failures": len(comparison.failures), **comparison.answers}


def _read_journal(file):
    """By the number of the round, its counts. A line that an interruption cut short is played again."""
    lines = file.read_text().splitlines() if file.exists() else []
    return dict(json.loads(line) for line in lines if line.endswith("}]"))


def _summary(totals):
    return ", ".join(f"{totals[key]} {key}" for key in ("scripts", "sat", "unsat", "unknown", "failures"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scripts", type=int, default=200_000, help="how many, with those of earlier calls")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="rounds at once")
    parser.add_argument("--out", type=Path, default=ROOT / "build" / "soak", help="for the journal and the failures")
    arguments = parser.parse_args()
    if not BINARY.is_file():
        parser.error(f"{BINARY} does not exist: run make, or set HERBRAND_BINARY")
    install_peers()
    folder = arguments.out / hashlib.sha256(BINARY.read_bytes()).hexdigest()[:12]
    folder.mkdir(parents=True, exist_ok=True)
    journal = folder / "journal.jsonl"
    rounds = _read_journal(journal)
    totals = sum(map(Counter, rounds.values()), Counter())
    unplayed = (number for number in count() if number not in rounds)
    pool = ProcessPoolExecutor(arguments.jobs)
    try:
        while (missing := arguments.scripts - totals["scripts"]) > 0 and totals["failures"] < _MOST_FAILURES:
            numbers = list(islice(unplayed, min(ceil(missing / _SCRIPTS_PER_ROUND), len(GENERATORS) * arguments.jobs)))
            for number, counts in zip(numbers, pool.map(partial(play, folder), numbers), strict=True):
                totals.update(counts)
                with journal.open("a") as file:
                    file.write("\n" + json.dumps([number, counts]))
            print(_summary(totals), flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    print(f"{folder}: {_summary(totals)}")
    return 1 if totals["failures"] else 0


if __name__ == "__main__":
    sys.exit(main())
