"""QBF and reactive synthesis. Each call runs the package's own program, which Ctrl-C ends."""

import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from herbrand._command import EXECUTABLE
from herbrand._core import Error


@dataclass(frozen=True)
class CircuitResult:
    holds: bool | None
    """Whether the formula is true, or the specification realizable. None if the time ran out."""
    circuit: str | None
    """If it holds: the Skolem functions or the controller, in ASCII AIGER."""


def _run(arguments: Sequence[str], text: str, time_limit: float, verdicts: Mapping[str, bool]) -> CircuitResult:
    command = [str(EXECUTABLE), *arguments, f"--time-limit={time_limit}"]
    process = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if process.returncode not in (0, 10, 20):
        raise Error(process.stderr.strip() or f"exit status {process.returncode}")
    verdict, _, circuit = process.stdout.partition("\n")
    holds = next((truth for start, truth in verdicts.items() if verdict.startswith(start)), None)
    return CircuitResult(holds, circuit if holds and circuit else None)


def solve_qbf(
    prefix: Iterable[tuple[Literal["forall", "exists"], Iterable[int]]],
    clauses: Iterable[Iterable[int]],
    dependencies: Mapping[int, Iterable[int]] | None = None,
    time_limit: float = 0,
) -> CircuitResult:
    """Variables are positive numbers, and literals as in DIMACS. The prefix has the outermost block first.

    With `dependencies` it is a DQBF: each key is one more existential variable, which sees only these universal ones.
    """
    letters = {"forall": ["a"], "exists": ["e"]}
    rows = [(letters[kind], list(block)) for kind, block in prefix]
    rows += [(["d"], [variable, *seen]) for variable, seen in (dependencies or {}).items()]
    matrix = [list(clause) for clause in clauses]
    if any(0 in numbers for numbers in [*matrix, *(block for _, block in rows)]):
        raise Error("0 is no literal")
    rows += [([], clause) for clause in matrix]
    highest = max((abs(number) for _, numbers in rows for number in numbers), default=0)
    lines = [
        f"p cnf {highest} {len(matrix)}",
        *(" ".join([*start, *map(str, numbers), "0"]) for start, numbers in rows),
    ]
    return _run(["--lang=dqdimacs", "--model"], "\n".join(lines), time_limit, {"s cnf 1": True, "s cnf 0": False})


_REALIZABILITY = {"REALIZABLE": True, "UNREALIZABLE": False}


def synthesize(formula: str, inputs: Iterable[str], outputs: Iterable[str], time_limit: float = 0) -> CircuitResult:
    """A controller for an LTL formula, such as `G (request -> F grant)`."""
    signals = [f"--inputs={','.join(inputs)}", f"--outputs={','.join(outputs)}"]
    return _run(["synth", f"--formula={formula}", *signals], "", time_limit, _REALIZABILITY)


def synthesize_tlsf(specification: str, time_limit: float = 0) -> CircuitResult:
    """A controller for the text of a TLSF file."""
    return _run(["synth"], specification, time_limit, _REALIZABILITY)
