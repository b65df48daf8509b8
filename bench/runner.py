"""Carries out the runs that the store lacks."""

from collections.abc import Iterable

from bench.measure import build_stopwatch, measure
from bench.problems import Problem
from bench.results import ResultStore, Run, interpret
from bench.solvers import PEERS, Solver, command_for, install_peers
from herbrand_batch.runner import Runner


def run_missing(wanted: Iterable[tuple[Solver, Problem]], store: ResultStore, runner: Runner) -> None:
    missing = [(solver, problem) for solver, problem in wanted if store.find(solver, problem) is None]
    if not missing:
        return
    if any(solver in PEERS.values() for solver, _ in missing):
        install_peers()
    stopwatch, limit = build_stopwatch(), store.time_limit

    def run(pair: tuple[Solver, Problem]) -> Run:
        return interpret(pair[1], limit, measure(stopwatch, command_for(*pair), limit))

    for (solver, _), result in runner.each(run, missing):
        store.add(solver, result)
