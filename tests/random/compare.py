"""Runs scripts on Herbrand and has Z3 test every answer, model and core."""

import re
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from tests.herbrand import run_herbrand
from tests.random.claims import BadResponseError, claims_of, expects_response
from tests.random.oracle import ask_z3
from tests.random.sexpr import parse, show_lines

_STATUSES = ("sat", "unsat", "unknown")
_SECONDS_IF_DECIDABLE = 10
_SECONDS_IF_UNDECIDABLE = 0.05
_SECONDS_UNTIL_HUNG = 60


@dataclass(frozen=True)
class Failure:
    kind: str  # Shrinking keeps this the same.
    detail: str
    script: list


@dataclass
class Comparison:
    failures: list = field(default_factory=list)
    answers: Counter = field(default_factory=Counter)


def compare(scripts, decidable, arguments=()):
    """All scripts share one process, with `(reset)` between them."""
    seconds = _SECONDS_IF_DECIDABLE if decidable else _SECONDS_IF_UNDECIDABLE
    batch = [command for script in scripts for command in (("reset",), *script)][1:]
    responses, failure = _run(batch, [f"--time-limit={seconds}", *arguments])
    if failure is None:
        return _judge(scripts, responses, decidable)
    if len(scripts) == 1:
        return Comparison([failure])
    alone = [compare([script], decidable, arguments) for script in scripts]
    failures = [failure for comparison in alone for failure in comparison.failures]
    return Comparison(failures or [failure], sum((comparison.answers for comparison in alone), Counter()))


def _run(script, arguments):
    """The responses, or the failure that cut them short."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "random.smt2")
        file.write_text(show_lines(script))
        try:
            result = run_herbrand(file, arguments, _SECONDS_UNTIL_HUNG)
        except subprocess.TimeoutExpired:
            return None, Failure("hang", f"no end after {_SECONDS_UNTIL_HUNG} s", script)
    if result.returncode != 0:
        last_line = result.stdout.rstrip().rpartition("\n")[2]
        # The message tells one refusal from another, and from that of an ill-sorted script.
        message = re.sub(r"\S*:\d+:\d+:", "", last_line) if result.returncode == 1 and not result.stderr else ""
        return None, Failure(f"exit status {result.returncode} {message}".strip(), result.stderr[:2000], script)
    responses = parse(result.stdout)
    if len(responses) != sum(map(expects_response, script)):
        return None, Failure("wrong number of responses", result.stdout[-2000:], script)
    return responses, None


def _judge(scripts, responses, decidable):
    comparison = Comparison()
    responses = iter(responses)
    claims = []
    for script in scripts:
        own_responses = [next(responses) for command in script if expects_response(command)]
        try:
            claims += [(script, claim) for claim in claims_of(script, own_responses)]
        except BadResponseError as error:
            comparison.failures.append(Failure(f"bad response to {str(error).split()[0]}", str(error), script))
    comparison.answers.update(claim.status for _, claim in claims if claim.subject == "answer")
    claims = [(script, claim) for script, claim in claims if decidable or claim.status != "unknown"]
    for (script, claim), verdict in zip(claims, ask_z3([claim.commands for _, claim in claims]), strict=True):
        already_failed = any(failure.script is script for failure in comparison.failures)
        if verdict not in (claim.status, "unknown") and not already_failed:
            kind = f"{claim.subject} {claim.status}, but Z3 says {verdict if verdict in _STATUSES else 'error'}"
            comparison.failures.append(Failure(kind, f"Z3 says {verdict} to:\n{show_lines(claim.commands)}", script))
    return comparison
