"""Runs scripts on Herbrand, as they are and under --certify, and has Z3 test every answer, model and core."""

import re
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from bench.stability.variants import make_variant
from tests.herbrand import certification_faults, run_herbrand
from tests.random.claims import BadResponseError, claims_of, expects_response
from tests.random.oracle import MILLISECONDS, ask_cvc5, ask_z3
from tests.random.sexpr import parse, show_lines

_STATUSES = ("sat", "unsat", "unknown")
_SECONDS_IF_DECIDABLE = 10
_SECONDS_IF_UNDECIDABLE = 0.05
_SECONDS_UNTIL_HUNG = 60


@dataclass(frozen=True)
class Rigour:
    allows_holes: bool = True
    asks_cvc5: bool = False  # About the answers. A claim fails if one peer refutes it and none confirms it.
    milliseconds: int = MILLISECONDS  # For a peer, on each claim.
    variant: str = ""  # How the certified run's scripts are rewritten, in a way that keeps their answers.


@dataclass(frozen=True)
class Failure:
    kind: str  # Shrinking keeps this the same.
    detail: str
    script: list


@dataclass
class Comparison:
    failures: list = field(default_factory=list)
    answers: Counter = field(default_factory=Counter)
    answered: int = 0  # The scripts with an answer other than unknown.


class _RunError(Exception):
    """Its arguments are the kind and the detail of a failure."""


def compare(scripts, decidable, arguments=(), rigour=None):
    """All scripts share one process, with `(reset)` between them."""
    rigour = rigour or Rigour()
    options = [f"--time-limit={_SECONDS_IF_DECIDABLE if decidable else _SECONDS_IF_UNDECIDABLE}", *arguments]
    variants = [parse(make_variant(show_lines(each), rigour.variant)) if rigour.variant else each for each in scripts]
    try:
        plain = _claims(scripts, options, rigour)
        certified = _claims(variants, [*options, "--certify"], rigour)
    except _RunError as error:
        failure = Failure(*error.args, _batch(scripts) if len(scripts) > 1 else scripts[0])
        if len(scripts) == 1:
            return Comparison([failure])
        halves = (scripts[: len(scripts) // 2], scripts[len(scripts) // 2 :])
        left, right = (compare(half, decidable, arguments, rigour) for half in halves)
        failures = left.failures + right.failures or [failure]
        return Comparison(failures, left.answers + right.answers, left.answered + right.answered)
    return _judge(zip(scripts, plain, certified, strict=True), decidable, rigour)


def _batch(scripts):
    return [command for script in scripts for command in (("reset",), *script)][1:]


def _run(script, arguments, rigour):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "random.smt2")
        file.write_text(show_lines(script))
        try:
            result = run_herbrand(file, arguments, _SECONDS_UNTIL_HUNG)
        except subprocess.TimeoutExpired:
            raise _RunError("hang", f"no end after {_SECONDS_UNTIL_HUNG} s with {arguments}") from None
    if result.returncode != 0:
        last_line = result.stdout.rstrip().rpartition("\n")[2]
        # The message tells one refusal from another, and from that of an ill-sorted script.
        message = re.sub(r"\S*:\d+:\d+:", "", last_line) if result.returncode == 1 else ""
        raise _RunError(f"exit status {result.returncode} {message}".strip(), f"{arguments}\n{result.stderr[:2000]}")
    for fault in certification_faults(result.stderr, rigour.allows_holes):
        raise _RunError(fault.partition(":")[0], fault)
    responses = parse(result.stdout)
    if len(responses) != sum(map(expects_response, script)):
        raise _RunError("wrong number of responses", result.stdout[-2000:])
    return responses


def _claims(scripts, arguments, rigour):
    """A list for each script."""
    responses = iter(_run(_batch(scripts), arguments, rigour))
    try:
        return [list(claims_of(script, responses)) for script in scripts]
    except BadResponseError as error:
        raise _RunError(f"bad response to {str(error).split()[0]}", str(error)) from None


def _answers(claims):
    return [claim for claim in claims if claim.subject == "answer"]


def _verdicts(claims, rigour):
    """For each claim, what each peer says."""
    verdicts = [{"Z3": verdict} for verdict in ask_z3([claim.commands for claim in claims], rigour.milliseconds)]
    shared = [i for i, claim in enumerate(claims) if rigour.asks_cvc5 and claim.subject == "answer"]
    for i, verdict in zip(shared, ask_cvc5([claims[i].commands for i in shared], rigour.milliseconds), strict=True):
        verdicts[i]["cvc5"] = verdict
    return verdicts


def _judge(runs, decidable, rigour):
    comparison = Comparison()
    asked = []
    for script, plain, certified in runs:
        comparison.answers.update(claim.status for claim in _answers(plain))
        comparison.answered += any(claim.status != "unknown" for claim in plain)
        pairs = list(zip(_answers(plain), _answers(certified), strict=True))
        if any({first.status, second.status} == {"sat", "unsat"} for first, second in pairs):
            comparison.failures.append(Failure("the certified run contradicts the plain one", rigour.variant, script))
            continue
        news = [second for first, second in pairs if second.status != first.status]
        news += [claim for claim in certified if claim.subject in ("core", "assumptions") and claim not in plain]
        asked += [(script, claim) for claim in plain + news if decidable or claim.status != "unknown"]
    for (script, claim), verdicts in zip(asked, _verdicts([claim for _, claim in asked], rigour), strict=True):
        is_confirmed = claim.status != "unknown" and claim.status in verdicts.values()
        for peer, verdict in verdicts.items():
            if is_confirmed or verdict == "unknown" or any(each.script is script for each in comparison.failures):
                continue
            kind = f"{claim.subject} {claim.status}, but {peer} says {verdict if verdict in _STATUSES else 'error'}"
            detail = f"{peer} says {verdict} to:\n{show_lines(claim.commands)}"
            comparison.failures.append(Failure(kind, detail, script))
    return comparison
