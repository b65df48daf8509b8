"""python3 -m bench.proofs FOLDER: solves each problem without and with a proof, and checks the proof."""

import re
import shlex
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import geometric_mean, median

from bench import report
from bench.arguments import chosen_problems, parse_arguments
from bench.measure import Measurement, build_stopwatch, measure
from bench.problems import Problem, by_group
from bench.results import ResultStore, Run, interpret
from bench.solvers import Solver, snapshot_herbrand
from herbrand_batch.answers import ORDERLY_STATUSES
from herbrand_batch.runner import Runner

_CHECK_TIME_FACTOR = 5
_HOLES_STATUS = 3
_CLASSES = ("valid", "holes", "unchecked", "missing", "invalid")
# Under this key the runs without a proof outlast a rebuild.
_EARLIER = Solver("herbrand", "herbrand-without-proofs", ())


@dataclass(frozen=True)
class Trial:
    plain: Run
    proving: Run | None = None  # Only if the plain run has an answer.
    verdict: str = ""  # One of the classes, if the plain run says unsat.
    detail: str = ""
    holes: dict[str, int] = field(default_factory=dict)
    proof_bytes: int | None = None
    check_seconds: float | None = None


def _add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("proofs").add_argument
    add("--proof-time-limit", type=float, default=6.0, metavar="SECONDS", help="of a run with a proof (default: 6)")
    add("--only-unsat", action="store_true", help="skip the problems that an earlier call did not find unsat")
    add("--list", nargs="+", action="extend", default=[], choices=_CLASSES, help="name the files of these classes")


def _is_solved(run: Run) -> bool:
    return not run.timed_out and any(answer != "unknown" for answer in run.answers)


def _is_refuted(run: Run) -> bool:
    return _is_solved(run) and "unsat" in run.answers


def _judged(trial: Trial, check: Measurement) -> Trial:
    first, _, rest = check.output.partition("\n")
    if check.timed_out or first == "unknown":
        return replace(trial, verdict="unchecked")
    trial = replace(trial, check_seconds=check.seconds)
    if check.exit_status == 0:
        return replace(trial, verdict="valid")
    if check.exit_status != _HOLES_STATUS:
        said = " ".join((rest if first == "invalid" else check.output + check.diagnostics).split())
        return replace(trial, verdict="invalid", detail=said[:300] or f"exit status {check.exit_status}")
    holes = {kind: int(count) for count, kind in re.findall(r"^ *(\d+) (.+)$", rest, re.MULTILINE)}
    return replace(trial, verdict="holes", holes=holes, detail=", ".join(f"{n} {kind}" for kind, n in holes.items()))


def _try(arguments: Namespace, stopwatch: Path, command: Sequence[str], problem: Problem) -> Trial:
    def run(limit: float, *options: str) -> Run:
        return interpret(problem, limit, measure(stopwatch, [*command, *options, str(problem.path)], limit))

    plain = run(arguments.time_limit)
    if not _is_solved(plain):
        return Trial(plain)
    with tempfile.TemporaryDirectory() as scratch:
        proof = Path(scratch, "proof.alethe")
        proving = run(arguments.proof_time_limit, f"--proof={proof}")
        trial = Trial(plain, proving)
        if not proving.timed_out and proving.exit_status not in ORDERLY_STATUSES:
            return replace(trial, verdict="invalid", detail=f"exit status {proving.exit_status} {proving.error}")
        if any({*pair} == {"sat", "unsat"} for pair in zip(plain.answers, proving.answers, strict=False)):
            return replace(trial, verdict="invalid", detail="the two runs contradict each other")
        if not _is_refuted(plain):
            return trial
        if proving.timed_out or not proof.exists():
            return replace(trial, verdict="missing", detail="after unsat" if "unsat" in proving.answers else "no unsat")
        limit = _CHECK_TIME_FACTOR * arguments.proof_time_limit
        check = measure(stopwatch, [command[0], "check", str(problem.path), str(proof)], limit)
        return _judged(replace(trial, proof_bytes=proof.stat().st_size), check)


def _time_ratio(trials: Iterable[Trial]) -> str:
    """A run that was cut off counts with its limit."""
    ratios = [trial.proving.seconds / trial.plain.seconds for trial in trials if trial.proving]
    return f"{geometric_mean(ratios):.2f}" if ratios else ""


def _median_and_most(values: Sequence[float]) -> str:
    return f"{median(values):.0f}, {max(values):.0f}" if values else ""


def _row(name: str, trials: Sequence[Trial]) -> str:
    refuted = [trial for trial in trials if _is_refuted(trial.plain)]
    counts = Counter(trial.verdict for trial in trials)
    cells = [
        name,
        str(len(refuted)),
        *(str(counts[verdict]) for verdict in _CLASSES),
        f"{counts['valid'] / len(refuted):.1%}" if refuted else "",
        _time_ratio(refuted),
        _time_ratio(trials),
        _median_and_most([trial.proof_bytes / 1000 for trial in trials if trial.proof_bytes is not None]),
        _median_and_most([trial.check_seconds * 1000 for trial in trials if trial.check_seconds is not None]),
    ]
    return f"| {' | '.join(cells)} |"


def _print_holes(groups: dict[str, list[Trial]]) -> None:
    rows = []
    for name, trials in groups.items():
        for kind, proofs in Counter(kind for trial in trials for kind in trial.holes).most_common():
            rows.append(f"| {name} | {kind} | {proofs} | {sum(trial.holes.get(kind, 0) for trial in trials)} |")
    if rows:
        print("\n| problems | kind of hole | proofs | holes |\n|---|---|--:|--:|", *rows, sep="\n")


def _report(arguments: Namespace, trials: dict[Problem, Trial]) -> None:
    groups = {group: [trials[problem] for problem in members] for group, members in by_group(trials).items()}
    if arguments.by_family:
        for problem, trial in trials.items():
            groups.setdefault(f"{problem.group}/{problem.family}", []).append(trial)
    columns = ("unsat", *_CLASSES, "share valid", "time, unsat", "time, all", "kB", "check ms")
    print(f"| problems | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for name, members in groups.items():
        print(_row(name, members))
    if len(by_group(trials)) > 1:
        print(_row("all", list(trials.values())))
    _print_holes(groups)
    for verdict in dict.fromkeys([*arguments.list, "invalid"]):
        found = [(problem.name, trial.detail) for problem, trial in trials.items() if trial.verdict == verdict]
        report.print_list(verdict.capitalize(), [f"{name}: {detail}" if detail else name for name, detail in found])


def main() -> int:
    arguments = parse_arguments("bench.proofs", "Check the proofs of unsat answers, and time them.", _add_options)
    store = ResultStore(arguments.results, arguments.time_limit)
    problems = [problem for problem in chosen_problems(arguments) if problem.path.suffix in (".smt2", ".p")]
    if arguments.only_unsat:
        problems = [each for each in problems if (run := store.find(_EARLIER, each)) is None or _is_refuted(run)]
    stopwatch = build_stopwatch()
    trials = {}
    with tempfile.TemporaryDirectory() as scratch:
        options = shlex.split(arguments.herbrand_args)
        command = snapshot_herbrand(arguments.herbrand, options, arguments.label, Path(scratch)).command
        runner = Runner(arguments.jobs, arguments.cluster)
        for problem, trial in runner.each(lambda problem: _try(arguments, stopwatch, command, problem), problems):
            # One slow run must not drop a problem from all later calls.
            if not arguments.only_unsat or store.find(_EARLIER, problem) is None:
                store.add(_EARLIER, trial.plain)
            trials[problem] = trial
    _report(arguments, {problem: trials[problem] for problem in problems})
    return 1 if any(trial.verdict == "invalid" for trial in trials.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
