"""Selects problems, runs what is missing, and reports."""

import shlex
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

from bench import report
from bench.arguments import HERBRAND, chosen_problems, parse_arguments
from bench.plots import draw_plots
from bench.problems import Problem
from bench.results import ResultStore
from bench.runner import run_missing
from bench.scoring import Contest, contest_of
from bench.solvers import Solver, peers_of, snapshot_herbrand
from bench.translation import as_smtlib
from herbrand_batch.runner import Runner


def hold_contests(arguments: Namespace, herbrand: Solver | None) -> list[Contest]:
    store = ResultStore(arguments.results, arguments.time_limit)
    chosen_peers = [name for name in arguments.solver if name != HERBRAND]
    runs_peers = not arguments.report_only and (chosen_peers or not arguments.solver)

    def contest(problem: Problem) -> Contest:
        return contest_of(problem, store, herbrand, [*peers_of(problem), *peers_of(problem, chosen_peers)])

    def input_of(peer: Solver, problem: Problem) -> Problem:
        if problem.path.suffix == ".smt2" or not peer.reads_only_smtlib:
            return problem
        return as_smtlib(problem, arguments.herbrand, arguments.results / "translations")

    problems = chosen_problems(arguments)
    if runs_peers:
        wanted = [(peer, input_of(peer, each)) for each in problems for peer in peers_of(each, chosen_peers)]
        run_missing(wanted, store, Runner(arguments.jobs, arguments.cluster))
    if arguments.only_peer_solved:
        problems = [problem for problem in problems if contest(problem).solved_by_peers()]
    if herbrand and arguments.runs_herbrand:
        run_missing([(herbrand, problem) for problem in problems], store, Runner(arguments.jobs, arguments.cluster))
    return [each for each in map(contest, problems) if each.herbrand or each.peers]


def present(arguments: Namespace, contests: list[Contest]) -> bool:
    """Prints the report and draws the plots. False if Herbrand crashed or gave a wrong answer."""
    refused: list[Contest] = []
    counted: list[Contest] = []
    for contest in contests:
        (refused if contest.herbrand and contest.herbrand.unsupported else counted).append(contest)
    report.print_scores(counted, arguments.label, by_family=arguments.by_family)

    for title, lines in (
        ("Left out: unsupported theory", report.refusals(refused)),
        ("Solved only by a peer", report.solved_only_by_peers(counted)),
    ):
        if arguments.brief:
            print(f"\n{title}: {len(lines)}")
        else:
            report.print_list(title, lines)
    wrong_answers, crashes = report.wrong_answers(contests), report.crashes(contests)
    report.print_list("Peers in disagreement", report.peer_disagreements(counted))
    report.print_list("Stopped by an error", report.errors(counted))
    report.print_list("CRASHES", crashes)
    report.print_list("WRONG ANSWERS", wrong_answers)

    plots = arguments.plots or arguments.results / "plots"
    draw_plots(counted, arguments.label, arguments.time_limit, plots)
    print(f"\n{len(wrong_answers)} wrong, {len(crashes)} crashed. Plots are in {plots}.")
    return not wrong_answers and not crashes


def main() -> int:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        herbrand = None
        if arguments.herbrand.is_file():
            options = shlex.split(arguments.herbrand_args)
            herbrand = snapshot_herbrand(arguments.herbrand, options, arguments.label, Path(scratch))
        try:
            contests = hold_contests(arguments, herbrand)
        except KeyboardInterrupt:
            print("\nInterrupted. The same command resumes.", file=sys.stderr)
            return 130
    if not contests:
        print("No problem that matches the selection has a result.", file=sys.stderr)
        return 2
    return 0 if present(arguments, contests) else 1


if __name__ == "__main__":
    sys.exit(main())
