"""python3 -m bench.growth: how time and memory grow when a generated input becomes ten times as large."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from bench.measure import Measurement, build_stopwatch, measure
from bench.paths import BUILD

_FACTOR = 10
# Caches make a linear program some two times slower on the larger input; a quadratic one is ten times slower.
_MOST_GROWTH = 3 * _FACTOR
_MOST_GROWTH_OF_A_DIALOGUE = 1.5
# The ratio of shorter times is mostly noise.
_LEAST_SECONDS = 0.02


@dataclass(frozen=True)
class Family:
    suffix: str  # Empty for a dialogue on standard input.
    text: Callable[[int], str]
    answer: str  # How the output starts.


def _each(size: int, template: str, separator: str = "\n") -> str:
    return separator.join(template.format(i=i, j=i + 1) for i in range(1, size + 1))


def _nest(size: int, opening: str, core: str, closing: str) -> str:
    return _each(size, opening, "") + core + closing * size


def _assertions(size: int) -> str:
    constants = _each(size + 1, "(declare-const c{i} U)")
    links = _each(size, "(assert (=> (p c{i}) (p c{j})))")
    return f"(declare-sort U 0)(declare-fun p (U) Bool){constants}{links}(assert (p c1))(check-sat)"


def _axioms(size: int) -> str:
    predicates = _each(size, "(declare-fun p{i} (Int) Bool)(assert (forall ((x Int)) (p{i} x)))")
    return f"{predicates}(assert (not (p1 0)))(check-sat)"


def _nested_terms(size: int) -> str:
    term = _nest(size, "(f ", "c", ")")
    prelude = "(declare-sort U 0)(declare-fun f (U) U)(declare-const c U)"
    return f"{prelude}(assert (= (f c) c))(assert (distinct c {term}))(check-sat)"


def _nested_connectives(size: int) -> str:
    formula = _nest(size, "(or p{i} (and q ", "q", "))")
    return f"(declare-const q Bool){_each(size, '(declare-const p{i} Bool)')}(assert {formula})(check-sat)"


def _nested_lets(size: int) -> str:
    formula = _nest(size, "(let ((x (+ x 1))) ", "(< x y)", ")")
    return f"(declare-const x Int)(declare-const y Int)(assert (= x y))(assert {formula})(check-sat)"


def _nested_quantifiers(size: int) -> str:
    formula = _nest(size, "(forall ((x Int)) (and (p x) ", "true", "))")
    return f"(declare-fun p (Int) Bool)(assert {formula})(assert (not (p 0)))(check-sat)"


_PRELUDE = "(declare-fun f (Int) Int)(assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)))))"
_GOAL = "(push)(declare-const c{i} Int)(assert (> c{i} {i}))(assert (< (f c{i}) {i}))(check-sat)(pop)"


def _goals(size: int) -> str:
    return _PRELUDE + _each(size, _GOAL)


def _goals_on_a_large_stack(size: int) -> str:
    return _each(size, "(declare-const p{i} Bool)(assert p{i})") + _each(size, "(check-sat-assuming ((not p{i})))")


def _models(size: int) -> str:
    return _each(size, "(push)(declare-const c{i} Int)(assert (> c{i} {i}))(check-sat)(get-value (c{i}))(pop)")


def _tptp_axioms(size: int) -> str:
    return _each(size, "fof(a{i}, axiom, ![X]: p{i}(X)).") + "fof(goal, conjecture, p1(c))."


def _tptp_nesting(size: int) -> str:
    equation = _nest(size, "f(", "c", ")") + " = c"
    return f"fof(a, axiom, f(c) = c). fof(goal, conjecture, {_nest(size, '~ ~ (', equation, ')')})."


def _clauses(size: int) -> str:
    return f"p cnf {size + 1} {size}\na 1 0\ne {_each(size, '{j}', ' ')} 0\n{_each(size, '-{i} {j} 0')}\n"


def _gates(size: int) -> str:
    gates = _each(size, "g{j} = xor(g{i}, x{i})")
    return f"#QCIR-G14\nforall(g1)\nexists({_each(size, 'x{i}', ',')})\noutput(g{size + 1})\n{gates}\n"


def _tlsf_nesting(size: int) -> str:
    formula = _nest(size, "(o && ", "o", ")")
    return f"INFO {{ SEMANTICS: Mealy TARGET: Mealy }} MAIN {{ OUTPUTS {{ o; }} GUARANTEE {{ {formula}; }} }}"


FAMILIES = {
    "assertions": Family(".smt2", _assertions, "sat"),
    "axioms": Family(".smt2", _axioms, "unsat"),
    "nested-terms": Family(".smt2", _nested_terms, "unsat"),
    "nested-connectives": Family(".smt2", _nested_connectives, "sat"),
    "nested-lets": Family(".smt2", _nested_lets, "unsat"),
    "nested-quantifiers": Family(".smt2", _nested_quantifiers, "unsat"),
    "script-of-goals": Family(".smt2", _goals, "unsat"),
    "script-of-models": Family(".smt2", _models, "sat"),
    "script-on-a-large-stack": Family(".smt2", _goals_on_a_large_stack, "unsat"),
    "dialogue-of-goals": Family("", _goals, "unsat"),
    "dialogue-of-models": Family("", _models, "sat"),
    "tptp-axioms": Family(".p", _tptp_axioms, "% SZS status Theorem"),
    "tptp-nesting": Family(".p", _tptp_nesting, "% SZS status Theorem"),
    "clauses": Family(".qdimacs", _clauses, "s cnf 1"),
    "gates": Family(".qcir", _gates, "s cnf 1"),
    "tlsf-nesting": Family(".tlsf", _tlsf_nesting, "REALIZABLE"),
}


def _run(arguments: argparse.Namespace, family: Family, size: int) -> Measurement:
    with tempfile.NamedTemporaryFile("w", suffix=family.suffix) as file:
        file.write(family.text(size))
        file.flush()
        command = [str(arguments.herbrand), file.name if family.suffix else "-"]
        return measure(build_stopwatch(), command, arguments.time_limit, standard_input=Path(file.name))


def judge(family: Family, small: Measurement, large: Measurement) -> str:
    if any(run.timed_out or not run.output.startswith(family.answer) for run in (small, large)):
        return "NO ANSWER"
    if large.seconds > _MOST_GROWTH * max(small.seconds, _LEAST_SECONDS):
        return "TIME"
    most_memory = small.peak_kib * (_MOST_GROWTH if family.suffix else _MOST_GROWTH_OF_A_DIALOGUE)
    return "MEMORY" if large.peak_kib > most_memory else "ok"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.growth", description="See docs/benchmarking.md.")
    parser.add_argument("--family", nargs="+", choices=FAMILIES, default=list(FAMILIES), metavar="NAME")
    parser.add_argument("--size", type=int, default=10_000, help="of the smaller input (default: 10000)")
    parser.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS", help="per run (default: 60)")
    parser.add_argument("--herbrand", type=Path, default=BUILD / "release" / "herbrand", metavar="PATH")
    arguments = parser.parse_args()

    print(f"| family | seconds | at {_FACTOR}x | MB | at {_FACTOR}x | verdict |\n|---|--:|--:|--:|--:|---|")
    verdicts = []
    for name in arguments.family:
        small, large = (_run(arguments, FAMILIES[name], arguments.size * factor) for factor in (1, _FACTOR))
        verdicts.append(judge(FAMILIES[name], small, large))
        figures = f"{small.seconds:.2f} | {large.seconds:.2f} | {small.peak_kib >> 10} | {large.peak_kib >> 10}"
        print(f"| {name} | {figures} | {verdicts[-1]} |", flush=True)
    return 0 if set(verdicts) == {"ok"} else 1


if __name__ == "__main__":
    sys.exit(main())
