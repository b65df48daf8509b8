"""Writes a problem as SMT-LIB, for the peers that read nothing else."""

import subprocess
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bench.problems import Problem


def as_smtlib(problem: Problem, herbrand: Path, folder: Path) -> Problem:
    path = folder / f"{problem.name}.smt2"
    if not path.exists():
        if problem.path.suffix == ".dqdimacs":
            text = "\n".join(dqbf_commands(problem.path.read_text()))
        else:
            command = [str(herbrand), "--print=smtlib", str(problem.path)]
            text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return replace(problem, path=path)


def dqbf_commands(dqdimacs: str) -> Iterator[str]:
    """Each existential is an uninterpreted function of the universals that it depends on."""
    universals: list[int] = []
    dependencies: dict[int, list[int]] = {}
    literals: list[int] = []
    for kind, *rest in filter(None, map(str.split, dqdimacs.splitlines())):
        if kind == "a":
            universals += map(int, rest[:-1])
        elif kind == "e":
            dependencies |= dict.fromkeys(map(int, rest[:-1]), universals.copy())
        elif kind == "d":
            dependencies[int(rest[0])] = list(map(int, rest[1:-1]))
        elif kind[0] not in "cp":
            literals += map(int, (kind, *rest))
    dependencies |= {free: [] for free in sorted({abs(each) for each in literals} - {0, *universals, *dependencies})}

    yield "(set-logic UF)"
    for variable, arguments in dependencies.items():
        yield f"(declare-fun f{variable} ({' '.join('Bool' for _ in arguments)}) Bool)"
    bound = " ".join(f"(x{variable} Bool)" for variable in [*universals, 0])
    calls = (
        f"(x{variable} (f{variable} {' '.join(f'x{each}' for each in arguments)}))"
        if arguments
        else f"(x{variable} f{variable})"
        for variable, arguments in dependencies.items()
    )
    yield f"(assert (forall ({bound}) (let ((x0 true) {' '.join(calls)}) (and x0"
    clause: list[str] = []
    for literal in literals:
        if literal:
            clause.append(f"x{literal}" if literal > 0 else f"(not x{-literal})")
        else:
            yield f"(or false {' '.join(clause)})"
            clause = []
    yield "))))\n(check-sat)\n"
