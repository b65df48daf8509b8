"""The outcome of one run, and the files that keep outcomes between sittings."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from bench.measure import Measurement
from bench.problems import Problem
from bench.solvers import Solver
from herbrand_batch.answers import answer_in

_LONGEST_MESSAGE = 300


@dataclass(frozen=True)
class Run:
    problem: str
    time_limit: float
    answers: list[str]
    seconds: float
    peak_kib: int
    timed_out: bool
    exit_status: int
    error: str  # The first error message, if any.
    answers_before_error: int

    def under(self, time_limit: float) -> "Run | None":
        """The same run under another limit, if this one shows how that ends. No solver is told its limit."""
        if time_limit == self.time_limit or (not self.timed_out and self.seconds <= time_limit):
            return replace(self, time_limit=time_limit)
        if time_limit < self.time_limit and len(self.answers) <= (0 if self.timed_out else 1):
            return Run(self.problem, time_limit, [], time_limit, self.peak_kib, True, 0, "", 0)
        return None


def interpret(problem: Problem, time_limit: float, measured: Measurement) -> Run:
    answers: list[str] = []
    error, answers_before_error = "", 0
    for line in map(str.strip, measured.output.splitlines()):
        if answer := answer_in(line):
            answers.append(answer)
            answers_before_error += not error
        elif line.startswith("(error") and not error:
            error = line
    if not error and not measured.timed_out and measured.exit_status not in (0, 10, 20):
        error = measured.diagnostics.strip().partition("\n")[0]
    return Run(
        problem=problem.name,
        time_limit=time_limit,
        answers=answers,
        seconds=measured.seconds,
        peak_kib=measured.peak_kib,
        timed_out=measured.timed_out,
        exit_status=measured.exit_status,
        error=error[:_LONGEST_MESSAGE],
        answers_before_error=answers_before_error,
    )


class ResultStore:
    """The runs under one time limit: a file per solver, a line of JSON per run."""

    def __init__(self, folder: Path, time_limit: float) -> None:
        self.folder = folder
        self.time_limit = time_limit
        self._runs: dict[str, dict[str, Run]] = {}

    def find(self, solver: Solver, problem: Problem) -> Run | None:
        return self._runs_of(solver).get(problem.name)

    def add(self, solver: Solver, run: Run) -> None:
        self._runs_of(solver)[run.problem] = run
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._file_of(solver).open("a") as file:
            file.write(json.dumps(asdict(run)) + "\n")

    def _file_of(self, solver: Solver) -> Path:
        return self.folder / f"{solver.key}.jsonl"

    def _runs_of(self, solver: Solver) -> dict[str, Run]:
        if solver.key not in self._runs:
            self._runs[solver.key] = self._read(self._file_of(solver))
        return self._runs[solver.key]

    def _read(self, file: Path) -> dict[str, Run]:
        runs = {}
        for line in file.read_text().splitlines() if file.exists() else []:
            try:
                run = Run(**json.loads(line))
            except json.JSONDecodeError:
                continue  # Cut short by an interruption; the run is repeated.
            if equivalent := run.under(self.time_limit):
                runs[run.problem] = equivalent
        return runs
