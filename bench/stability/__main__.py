"""python3 -m bench.stability FOLDER: counts the problems whose answer changes across five variants."""

import shlex
import sys
import tempfile
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from bench import report
from bench.arguments import HERBRAND, chosen_problems, parse_arguments
from bench.problems import Problem, by_group
from bench.results import ResultStore
from bench.runner import run_missing
from bench.scoring import judge
from bench.solvers import Solver, peers_of, snapshot_herbrand
from bench.stability.variants import VARIANTS, make_variant
from herbrand_batch.runner import Runner


def _variants_of(problem: Problem, folder: Path) -> list[Problem]:
    variants = [replace(problem, name=f"{kind}/{problem.name}", path=folder / kind / problem.name) for kind in VARIANTS]
    for kind, variant in zip(VARIANTS, variants, strict=True):
        if not variant.path.exists():
            variant.path.parent.mkdir(parents=True, exist_ok=True)
            variant.path.write_text(make_variant(problem.path.read_text("latin-1"), kind), "latin-1")
    return variants


def _answers(store: ResultStore, solver: Solver, variants: list[Problem]) -> set[tuple[tuple[int, str], ...]] | None:
    """The different outcomes among the variants, if all have been run."""
    runs = [run for variant in variants if (run := store.find(solver, variant))]
    outcomes = {tuple(judge(variants[0], run, goes_on_after_errors=True).solved.items()) for run in runs}
    return outcomes if len(runs) == len(variants) else None


def _measure(arguments: Namespace, own: list[Solver]) -> None:
    store = ResultStore(arguments.results, arguments.time_limit)
    problems = [problem for problem in chosen_problems(arguments) if problem.path.suffix == ".smt2"]
    variants = {problem: _variants_of(problem, arguments.results / "variants") for problem in problems}
    chosen_peers = [name for name in arguments.solver if name != HERBRAND]
    for problem_group in () if arguments.report_only else by_group(problems).values():
        peers = peers_of(problem_group[0], chosen_peers) if chosen_peers or not arguments.solver else []
        solvers = [*peers, *(own if arguments.runs_herbrand else [])]
        wanted = [(solver, each) for solver in solvers for problem in problem_group for each in variants[problem]]
        run_missing(wanted, store, Runner(arguments.jobs, arguments.cluster))

    print("| problems | solver | files | always solved | answer changes |\n|---|---|--:|--:|--:|")
    unstable: list[str] = []
    for group, members in by_group(problems).items():
        for solver in dict.fromkeys([*own, *peers_of(members[0]), *peers_of(members[0], chosen_peers)]):
            answers = {each.name: found for each in members if (found := _answers(store, solver, variants[each]))}
            changing = [name for name, found in answers.items() if len(found) > 1]
            always = sum(len(found) == 1 and () not in found for found in answers.values())
            unstable += changing if solver in own else []
            if answers:
                print(f"| {group} | {solver.name} | {len(answers)} | {always} | {len(changing)} |")
    report.print_list("Herbrand's answer changes", unstable)


def main() -> int:
    arguments = parse_arguments("bench.stability", "Count the problems whose answer changes with their spelling.")
    with tempfile.TemporaryDirectory() as scratch:
        options = shlex.split(arguments.herbrand_args)
        has_binary = arguments.herbrand.is_file()
        own = [snapshot_herbrand(arguments.herbrand, options, arguments.label, Path(scratch))] if has_binary else []
        _measure(arguments, own)
    return 0


if __name__ == "__main__":
    sys.exit(main())
