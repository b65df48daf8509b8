"""Carries out the runs that the store lacks, and shows progress."""

import sys
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed

from bench.measure import build_stopwatch, measure
from bench.problems import Problem
from bench.results import ResultStore, Run, interpret
from bench.solvers import PEERS, Solver, command_for, install_peers

_RUNS_PER_LOGGED_LINE = 50


def run_missing(wanted: Iterable[tuple[Solver, Problem]], store: ResultStore, jobs: int) -> None:
    missing = [(solver, problem) for solver, problem in wanted if store.find(solver, problem) is None]
    if not missing:
        return
    if any(solver in PEERS.values() for solver, _ in missing):
        install_peers()
    stopwatch = build_stopwatch()

    def run(solver: Solver, problem: Problem) -> Run:
        return interpret(problem, store.time_limit, measure(stopwatch, command_for(solver, problem), store.time_limit))

    start = time.monotonic()
    pool = ThreadPoolExecutor(jobs)
    try:
        solver_of = {pool.submit(run, solver, problem): solver for solver, problem in missing}
        for done, future in enumerate(as_completed(solver_of), 1):
            store.add(solver_of[future], future.result())
            _show_progress(done, len(missing), time.monotonic() - start)
    finally:
        pool.shutdown(cancel_futures=True)


def _show_progress(done: int, total: int, seconds: float) -> None:
    line = f"{done}/{total} runs, {seconds:.0f} s, about {seconds / done * (total - done):.0f} s left"
    if sys.stderr.isatty():
        print(f"\r\033[K{line}", end="\n" if done == total else "", file=sys.stderr, flush=True)
    elif done == total or done % _RUNS_PER_LOGGED_LINE == 0:
        print(line, file=sys.stderr, flush=True)
