"""Times Herbrand and cvc5's finite sets on generated counting problems.

    python -m bench.counting [--binary build/release/herbrand] [--time-limit 2] [--keep FOLDER]

cvc5 must have been installed by an earlier run of `python -m bench`.
"""

import argparse
import itertools
import random
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.measure import build_stopwatch, measure
from bench.paths import BUILD
from bench.solvers import PEERS

# The intersection of some sets, numbered from 1, and of the complements of those with a minus sign.
Region = tuple[int, ...]
ALL: Region = ()


@dataclass(frozen=True)
class Comparison:
    """Compares `factor * |region|` with `other_factor * |other| + constant`."""

    factor: int
    region: Region
    sign: str
    other_factor: int = 0
    other: Region = ALL
    constant: int = 0


def most(restriction: int, scope: int, holds: bool = True) -> Comparison:
    return Comparison(2, (restriction, scope), ">" if holds else "<=", 1, (restriction,))


def size_is(region: Region, size: int) -> Comparison:
    return Comparison(1, region, "=", constant=size)


def quorums(count: int, sign: str) -> list[Comparison]:
    """So many large quorums share no node outside a small faulty set: impossible if the bounds are strict."""
    large = [Comparison(count + 1, (i,), sign, count) for i in range(1, count + 1)]
    correct = Comparison(count + 1, (-count - 1,), sign, count)
    return [*large, correct, size_is((*range(1, count + 1), -count - 1), 0)]


def cycle(count: int) -> list[Comparison]:
    """Most of each set lies in the next, and never the other way round."""
    pairs = [(i, i % count + 1) for i in range(1, count + 1)]
    return [most(a, b) for a, b in pairs] + [most(b, a, holds=False) for a, b in pairs]


def packing(count: int, room: int) -> list[Comparison]:
    """Sets of ten elements, of which no two share more than one."""
    sets = range(1, count + 1)
    overlaps = [Comparison(1, pair, "<=", constant=1) for pair in itertools.combinations(sets, 2)]
    return [size_is(ALL, room), *(size_is((i,), 10) for i in sets), *overlaps]


def syllogisms(count: int, seed: int) -> list[Comparison]:
    generator = random.Random(seed)
    comparisons = []
    for _ in range(2 * count):
        a, b = generator.sample(range(1, count + 1), 2)
        b *= generator.choice([1, 1, -1])
        forms = [most(a, b), most(a, b), most(a, b, holds=False), size_is((a, b), 0)]
        comparisons.append(generator.choice([*forms, Comparison(1, (a, b), ">=", constant=generator.randint(1, 5))]))
    return comparisons


def problems() -> Iterator[tuple[str, list[Comparison]]]:
    for count in (2, 3, 5, 8, 19):
        yield f"quorums-{count}", quorums(count, ">")
        yield f"weak-quorums-{count}", quorums(count, ">=")
    for count in (3, 4, 6, 10, 20):
        yield f"cycle-{count}", cycle(count)
    for count in (3, 5, 7):
        least = 10 * count - count * (count - 1) // 2
        yield f"packing-{count}", packing(count, least)
        yield f"overpacking-{count}", packing(count, least - 1)
    for count, seed in itertools.product((4, 8, 20), range(3)):
        yield f"syllogisms-{count}-{seed}", syllogisms(count, seed)


def count_of_predicate(region: Region) -> str:
    literals = " ".join(f"(P{i} x)" if i > 0 else f"(not (P{-i} x))" for i in region)
    return f"(gq.count (lambda ((x U)) (and true {literals})))"


def count_of_set(region: Region) -> str:
    first = max(region, default=0)
    term = f"P{first}" if first > 0 else "All"
    for i in region:
        if i != first or i < 0:
            term = f"(set.inter {term} P{i})" if i > 0 else f"(set.minus {term} P{-i})"
    return f"(set.card {term})"


def script(comparisons: Sequence[Comparison], with_sets: bool) -> str:
    names = sorted({abs(i) for own in comparisons for i in own.region + own.other})
    lines = ["(set-logic ALL)" if with_sets else "(set-logic HO_ALL)", "(declare-sort U 0)"]
    if with_sets:
        lines.append("(declare-const All (Set U)) (assert (> (set.card All) 0))")
        lines += [f"(declare-const P{i} (Set U)) (assert (set.subset P{i} All))" for i in names]
    else:
        lines += [f"(declare-fun P{i} (U) Bool)" for i in names]
    count = count_of_set if with_sets else count_of_predicate
    for own in comparisons:
        right = f"(* {own.other_factor} {count(own.other)})" if own.other_factor else str(own.constant)
        lines.append(f"(assert ({own.sign} (* {own.factor} {count(own.region)}) {right}))")
    return "\n".join([*lines, "(check-sat)\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", type=Path, default=BUILD / "release" / "herbrand")
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--keep", type=Path, help="write the problems here")
    arguments = parser.parse_args()
    stopwatch = build_stopwatch()
    commands = {"herbrand": (str(arguments.binary.resolve()),), "cvc5": PEERS["cvc5"].command}
    times: dict[str, dict[str, float]] = {solver: {} for solver in commands}
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name, comparisons in problems():
            answers, cells = set(), []
            for solver, command in commands.items():
                file = folder / f"{name}.{solver}.smt2"
                file.write_text(script(comparisons, with_sets=solver == "cvc5"))
                run = measure(stopwatch, [*command, str(file)], arguments.time_limit)
                answer = "timeout" if run.timed_out else run.output.strip()
                if answer in ("sat", "unsat"):
                    answers.add(answer)
                    times[solver][name] = run.seconds
                cells.append(f"{solver} {answer:8} {run.seconds:6.3f}")
            print(f"{name:20}", *cells, sep="   ", flush=True)
            if len(answers) > 1:
                raise SystemExit("the answers differ")
    common = [name for name in times["herbrand"] if name in times["cvc5"]]
    for solver, own in times.items():
        print(f"{solver}: {len(own)} solved; {sum(own[name] for name in common):.3f} s on the {len(common)} of both")


if __name__ == "__main__":
    main()
