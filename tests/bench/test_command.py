"""The whole command, with a fake solver as Herbrand and stored results for the peer."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bench.results import ResultStore, Run
from bench.solvers import PEERS
from tests.herbrand import ROOT

FAKE_SOLVER = Path(__file__).with_name("fake_solver.sh")


class Bench:
    def __init__(self, folder):
        self.problems, self.results = folder / "problems", folder / "results"
        self.problems.mkdir()

    def add(self, name, action, z3=None):
        (self.problems / name).write_text(f"; fake: {action}\n(check-sat)\n")
        if z3:
            ResultStore(self.results, 2.0).add(PEERS["z3"], Run(name, 2.0, [z3], 0.25, 30000, False, 0, "", 1))

    def run(self, *arguments):
        command = [sys.executable, "-m", "bench", self.problems, "--results", self.results, "--solver", "herbrand"]
        return subprocess.run(
            [*command, "--herbrand", FAKE_SOLVER, *arguments], cwd=ROOT, capture_output=True, text=True
        )


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def counts(result, solver):
    """The files, sat, unsat and solved of the solver's row."""
    rows = [[cell.strip() for cell in line.split("|")] for line in result.stdout.splitlines() if line.startswith("|")]
    return next([int(cell) for cell in row[3:7]] for row in rows if row[2].startswith(solver))


def test_the_report_counts_lists_and_plots(bench):
    bench.add("both.smt2", "echo unsat", z3="unsat")
    bench.add("missed.smt2", "echo unknown", z3="sat")
    bench.add("text.smt2", """echo '(error "f:1:1: unsupported theory: strings")'; exit 1""", z3="sat")
    result = bench.run()
    assert result.returncode == 0
    assert (counts(result, "herbrand"), counts(result, "z3")) == ([2, 0, 1, 1], [2, 1, 1, 2])
    assert "- text.smt2: strings\n" in result.stdout
    assert "- missed.smt2: z3 sat 0.250 s" in result.stdout
    for plot in ("cactus", "scatter"):
        assert ElementTree.parse(bench.results / "plots" / f"problems-{plot}.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(("action", "heading"), [("echo sat", "WRONG ANSWERS (1)"), ("kill -ABRT $$", "CRASHES (1)")])
def test_a_wrong_answer_or_a_crash_fails_the_command(bench, action, heading):
    bench.add("a.smt2", action, z3="unsat")
    result = bench.run()
    assert result.returncode == 1
    assert heading in result.stdout


def test_a_finished_run_is_repeated_only_for_other_options(bench, tmp_path):
    log = tmp_path / "log"
    bench.add("a.smt2", f"echo $# >> {log}; echo sat")
    for arguments in ([], [], ["--herbrand-args", "--seed=1"], ["--time-limit", "3"], ["--label", "other"]):
        bench.run(*arguments)
    assert log.read_text().split() == ["1", "2"]


def test_problems_that_no_peer_solves_can_be_skipped(bench):
    bench.add("easy.smt2", "echo sat", z3="sat")
    bench.add("hard.smt2", "echo sat", z3="unknown")
    assert counts(bench.run("--only-peer-solved"), "herbrand") == [1, 1, 0, 1]


def test_an_empty_selection_is_an_error(bench):
    bench.add("a.smt2", "echo sat")
    assert bench.run("--group", "absent").returncode == 2
