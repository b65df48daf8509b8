"""`python3 -m bench.growth` and `bench.overshoot`: what they generate and how they judge, but no time is asserted."""

import subprocess
import sys

import pytest

from bench.growth import FAMILIES, judge
from bench.measure import Measurement
from bench.overshoot import row
from tests.herbrand import BINARY, ROOT, run_herbrand


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_each_family_has_its_answer(tmp_path, family):
    file = tmp_path / f"generated{family.suffix}"
    file.write_text(family.text(20))
    output = run_herbrand(file).stdout
    assert output.startswith(family.answer)
    assert "error" not in output


@pytest.mark.parametrize(
    ("family", "seconds", "kib", "output", "verdict"),
    [
        ("axioms", 12, 9000, "unsat", "ok"),
        ("axioms", 100, 9000, "unsat", "TIME"),
        ("axioms", 12, 90000, "unsat", "MEMORY"),
        ("axioms", 1, 1000, "unknown", "NO ANSWER"),
        ("dialogue-of-goals", 12, 9000, "unsat", "MEMORY"),
    ],
)
def test_growth_is_judged(family, seconds, kib, output, verdict):
    small, large = Measurement(1, 1000, False, 0, "unsat", ""), Measurement(seconds, kib, False, 0, output, "")
    assert judge(FAMILIES[family], small, large) == verdict


def test_late_runs_are_counted():
    assert row("all", [-1.5, 0.02, 0.1, 0.25]) == "| all | 4 | 3 | 2 | 50.00% | 250 |"


def test_scripts_with_several_queries_are_left_out(tmp_path):
    (tmp_path / "one.smt2").write_text("(check-sat)")
    (tmp_path / "two.smt2").write_text("(check-sat)(check-sat)")
    command = [sys.executable, "-m", "bench.overshoot", tmp_path, "--herbrand", BINARY, "--time-limit", "60"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "| all | 1 | 0 | 0 | 0.00% | 0 |" in result.stdout
