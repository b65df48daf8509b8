"""Runs each candidate search alone on each problem, and remembers the work that it took."""

import json
import re
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from bench.problems import Problem
from herbrand_batch.answers import ORDERLY_STATUSES, answer_in
from herbrand_batch.runner import Runner


@dataclass(frozen=True)
class Trial:
    search: str
    problem: str
    answer: str  # sat, unsat or unknown.
    work: int
    limit: int
    instances: int = 0
    sub_microseconds: int = 0

    @property
    def solved(self) -> bool:
        return self.answer != "unknown"


class Trials:
    """Trials in a file, one a line, so that a measurement can be resumed or extended with more candidates."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self._known = {(trial.search, trial.problem): trial for trial in (Trial(**json.loads(line)) for line in lines)}

    def measure(self, binary: Path, search: str, problems: list[Problem], limit: int, runner: Runner) -> list[Trial]:
        missing = [problem for problem in problems if not self._is_settled(search, problem, limit)]
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("a") as file:
            for _, trial in runner.each(lambda problem: _run(binary, search, problem, limit), missing):
                self._known[search, trial.problem] = trial
                print(json.dumps(asdict(trial)), file=file, flush=True)
        trials = [self._known[search, problem.name] for problem in problems]
        print(f"{sum(trial.solved for trial in trials):5} of {len(trials)}: {search}", file=sys.stderr)
        return trials

    def _is_settled(self, search: str, problem: Problem, limit: int) -> bool:
        trial = self._known.get((search, problem.name))
        return trial is not None and (trial.solved or trial.work < trial.limit or trial.limit >= limit)


def _run(binary: Path, search: str, problem: Problem, limit: int) -> Trial:
    options = [f"--{word}" for word in search.split()]
    command = [str(binary), "--stats", f"--work-limit={limit}", *options, str(problem.path)]
    process = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if process.returncode not in ORDERLY_STATUSES:
        raise RuntimeError(f"exit status {process.returncode} from {' '.join(command)}\n{process.stderr}")
    answer = next(filter(None, map(answer_in, process.stdout.splitlines())), "unknown")
    counters = {name: int(value) for name, value in re.findall(r"^(\S+) (\d+)$", process.stderr, re.MULTILINE)}
    work, instances, cost = (counters.get(name, 0) for name in ("work", "inst.instances", "time.sub_microseconds"))
    return Trial(search, problem.name, answer, work, limit, instances, cost)
