"""python3 -m bench.certificates FOLDER: solves each QBF and DQBF with a certificate, and checks that."""

import shlex
import sys
import tempfile
from argparse import Namespace
from collections import Counter
from pathlib import Path

from bench import report
from bench.arguments import chosen_problems, parse_arguments
from bench.measure import build_stopwatch, measure
from bench.problems import Problem, by_group
from herbrand_batch.runner import Runner

# A certificate can be harder to check than the formula was to decide.
_CHECK_TIME_FACTOR = 10
_OUTCOMES = ("valid", "not checked in time", "not produced", "INVALID")


def _certify(arguments: Namespace, stopwatch: Path, problem: Problem) -> tuple[str, str] | None:
    """The answer and what became of its certificate, unless there is no answer that can have one."""
    herbrand, limit = str(arguments.herbrand), arguments.time_limit
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch, "certificate.aag")
        options = [f"--time-limit={limit}", "--model", f"--proof={certificate}", *shlex.split(arguments.herbrand_args)]
        run = measure(stopwatch, [herbrand, *options, str(problem.path)], 2 * limit + 1)
        answer = {10: "true", 20: "false"}.get(run.exit_status)
        if answer is None or "a false DQBF has none" in run.diagnostics:
            return None
        if "no certificate" in run.diagnostics:
            return answer, "not produced"
        if answer == "true":
            certificate.write_text(run.output)
        check = measure(stopwatch, [herbrand, "check", str(problem.path), str(certificate)], _CHECK_TIME_FACTOR * limit)
    return answer, "not checked in time" if check.timed_out else "valid" if check.exit_status == 0 else "INVALID"


def main() -> int:
    arguments = parse_arguments("bench.certificates", "Check the certificates of QBF and DQBF answers.")
    problems = [each for each in chosen_problems(arguments) if each.path.suffix in (".qdimacs", ".dqdimacs", ".qcir")]
    stopwatch = build_stopwatch()
    runner = Runner(arguments.jobs, arguments.cluster)
    outcomes = dict(runner.each(lambda problem: _certify(arguments, stopwatch, problem), problems))
    results = {problem: found for problem in problems if (found := outcomes[problem])}

    print(f"| problems | answer | {' | '.join(_OUTCOMES)} |\n|---|---|{'--:|' * len(_OUTCOMES)}")
    for group, members in by_group(results).items():
        counts = Counter(results[problem] for problem in members)
        for answer in ("true", "false"):
            print(f"| {group} | {answer} | {' | '.join(str(counts[answer, outcome]) for outcome in _OUTCOMES)} |")
    for outcome in _OUTCOMES[1:]:
        report.print_list(f"Certificates {outcome}", [each.name for each in results if results[each][1] == outcome])
    return 1 if any(outcome == "INVALID" for _, outcome in results.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
