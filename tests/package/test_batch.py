"""herbrand-batch, on local cores and on a Dask cluster on loopback."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from tests.herbrand import BINARY, ROOT

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "python")}
PROBLEMS = {
    "a.smt2": "(check-sat)",
    "b.smt2": "(check-sat)(assert false)(check-sat)",
    "deep/c.p": "fof(goal, conjecture, p | ~p).",
    "d.qdimacs": "p cnf 1 1\na 1 0\n1 0\n",
}
SUMMARY = "4 files, 1 mixed, 1 sat, 2 unsat"


@pytest.fixture
def folder(tmp_path):
    for name, text in PROBLEMS.items():
        (tmp_path / "problems" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "problems" / name).write_text(text)
    return tmp_path


def batch(folder, *arguments, program=BINARY):
    command = [sys.executable, "-m", "herbrand_batch", "problems", f"--herbrand={program}", *arguments]
    return subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=120)


def wrapper(folder, first_time):
    """The solver, which logs each start, and does something else the first time."""
    program = folder / "solver"
    lines = [
        "#!/bin/sh",
        f"echo >> {folder}/starts",
        f"mkdir {folder}/once 2>&- && {first_time}",
        f'exec {BINARY} "$@"',
    ]
    program.write_text("\n".join(lines) + "\n")
    program.chmod(0o755)
    return program


def starts(folder):
    return (folder / "starts").read_text().count("\n")


def test_it_resumes_after_a_cut_and_solves_a_changed_file_again(folder):
    program = wrapper(folder, "true")
    assert batch(folder, program=program).stdout.splitlines()[-1] == SUMMARY
    results = folder / "herbrand-results.jsonl"
    results.write_text(results.read_text()[:-10])
    for _ in range(2):
        assert batch(folder, program=program).stdout.splitlines()[-1] == SUMMARY
    assert starts(folder) == 5
    (folder / "problems/a.smt2").write_text("(assert")
    result = batch(folder, program=program)
    assert (result.returncode, starts(folder)) == (1, 6)
    assert "a.smt2:1:" in result.stdout


def test_a_killed_solver_is_started_again(folder):
    assert batch(folder, program=wrapper(folder, "kill -KILL $$")).stdout.splitlines()[-1] == SUMMARY
    assert starts(folder) == 5


def test_a_cluster_survives_a_killed_worker(folder):
    address = folder / "scheduler.json"
    common = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0", f"--scheduler-file={address}"]
    with ExitStack() as stack:

        def start(role, *options):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *common, *options]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port=0")
        while scheduler.poll() is None and not (address.exists() and address.read_text().endswith("}")):
            time.sleep(0.1)
        workers = [start("worker", "--nthreads=1", "--no-nanny") for _ in range(2)]
        cluster = json.loads(address.read_text())["address"]
        result = batch(folder, f"--cluster={cluster}", program=wrapper(folder, "kill -KILL $PPID"))
        assert result.stdout.splitlines()[-1:] == [SUMMARY], result.stderr
        assert [worker.poll() for worker in workers].count(None) == 1
