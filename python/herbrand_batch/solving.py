"""One file, solved in a process of its own."""

import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from herbrand_batch.answers import ORDERLY_STATUSES, answer_in

_SYNTHESIS_ANSWERS = {"REALIZABLE": "sat", "UNREALIZABLE": "unsat", "UNKNOWN": "unknown"}
_KILLED = (-signal.SIGKILL, -signal.SIGTERM)
_ATTEMPTS = 3
_SECONDS_OF_GRACE = 1


@dataclass(frozen=True)
class Job:
    program: str
    options: tuple[str, ...]
    time_limit: float
    file: Path


@dataclass(frozen=True)
class Outcome:
    status: str  # sat, unsat, unknown, mixed, timeout, error or crash.
    seconds: float
    detail: str = ""


def solve(job: Job) -> Outcome:
    """A process that something else has killed is started again."""
    command = [job.program, f"--time-limit={job.time_limit}", *job.options, "--", str(job.file)]
    for _ in range(_ATTEMPTS):
        start = time.monotonic()
        try:
            process = subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=job.time_limit + _SECONDS_OF_GRACE,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Outcome("timeout", job.time_limit)
        if process.returncode not in _KILLED:
            break
    return _outcome_of(process, time.monotonic() - start, job.time_limit)


def _outcome_of(process: "subprocess.CompletedProcess[str]", seconds: float, time_limit: float) -> Outcome:
    lines = process.stdout.splitlines()
    if process.returncode in (1, 2):
        return Outcome("error", seconds, (process.stderr.splitlines() or lines or [""])[-1])
    if process.returncode not in ORDERLY_STATUSES:
        return Outcome("crash", seconds, f"exit status {process.returncode}")
    answers = [answer for line in lines if (answer := answer_in(line) or _SYNTHESIS_ANSWERS.get(line))]
    kinds = sorted(set(answers))
    if len(kinds) > 1:
        return Outcome("mixed", seconds, ", ".join(f"{answers.count(kind)} {kind}" for kind in kinds))
    status = kinds[0] if kinds else "unknown"
    return Outcome("timeout" if status == "unknown" and seconds >= time_limit else status, seconds)
