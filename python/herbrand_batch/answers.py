"""Reads a solver's answers, whatever its input language."""

import re

# Status 1 is an orderly stop at bad input; 10 and 20 are the answers of QBF solvers.
ORDERLY_STATUSES = (0, 1, 10, 20)

_SPELLINGS = {
    "sat": r"sat|SAT|s cnf 1\b.*|[%#] SZS status (CounterSatisfiable|Satisfiable)\b.*",
    "unsat": r"unsat|UNSAT|s cnf 0\b.*|[%#] SZS status (Theorem|Unsatisfiable|ContradictoryAxioms)\b.*",
    "unknown": r"unknown( \(.*\))?|s cnf -1\b.*|[%#] SZS status (GaveUp|Timeout|ResourceOut|MemoryOut|Unknown)\b.*",
}


def answer_in(line: str) -> str | None:
    """`sat`, `unsat` or `unknown`; a theorem and a false formula count as `unsat`."""
    return next((answer for answer, pattern in _SPELLINGS.items() if re.fullmatch(pattern, line.strip())), None)
