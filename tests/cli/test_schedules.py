"""Schedules that users write or generate, premise selection, and threads."""

import subprocess
import sys

import pytest

from tests.cli.test_arguments import HARD, run
from tests.herbrand import BINARY, ROOT
from tests.random.compare import compare
from tests.random.scripts import generate_script
from tests.random.theories import THEORIES

HEAD = "(declare-sort U 0)(declare-const c U)" + "".join(f"(declare-fun p{i} (U) Bool)" for i in range(6))
CHAIN = HEAD + "".join(f"(assert (forall ((x U)) (=> (p{i} x) (p{i + 1} x))))" for i in range(4))
THEOREM = f"{CHAIN}(assert (forall ((x U)) (p0 x)))(assert (not (p4 c)))(check-sat)"
NON_THEOREM = f"{CHAIN}(assert (not (p4 c)))(check-sat)"


def statistics(result):
    return {name: int(value) for name, value in map(str.split, result.stderr.splitlines())}


def test_a_schedule_replaces_the_built_in_one(tmp_path):
    (tmp_path / "weak").write_text("\ufeff# nothing fires\r\n1\tinst=none macros=false\r\n")
    (tmp_path / "strong").write_text("1 inst=none macros=false\n2 inst=trigger")
    assert run("--schedule=weak", script=THEOREM, cwd=tmp_path).stdout == "unknown\n"
    assert run("--schedule=strong", script=THEOREM, cwd=tmp_path).stdout == "unsat\n"


@pytest.mark.parametrize("text", [None, "", "inst=enum", "1 inst=guess", "99999999999999 inst=enum"])
def test_a_faulty_schedule_is_a_wrong_option(tmp_path, text):
    if text is not None:
        (tmp_path / "faulty").write_text(text)
    result = run("--schedule=faulty", script=THEOREM, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "schedule" in result.stderr


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
def test_a_fault_in_a_schedule_is_located_in_any_encoding(tmp_path, encoding, line_end):
    text = "1 inst=enum  # café\n\n2\tinst=trigger oops\n"
    (tmp_path / "faulty").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert "faulty:3:16: not an option with a value: oops" in run("--schedule=faulty", script="", cwd=tmp_path).stderr


def test_a_generated_schedule_solves_the_problems_that_it_was_made_for(tmp_path):
    (tmp_path / "theorem.smt2").write_text(THEOREM)
    (tmp_path / "other.smt2").write_text(NON_THEOREM)
    (tmp_path / "candidates").write_text("inst=none macros=false\ninst=trigger\ninst=finite\n")
    options = ["--herbrand", BINARY, "--trials", tmp_path / "trials", "--output", tmp_path / "made"]
    command = [sys.executable, "-m", "bench.schedule", tmp_path, tmp_path / "candidates", *options]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    answers = [run("--schedule=made", script=script, cwd=tmp_path).stdout for script in (THEOREM, NON_THEOREM)]
    assert answers == ["unsat\n", "sat\n"]


def test_selected_premises_are_widened_until_they_suffice():
    result = run("--inst=trigger", "--no-macros", "--premise-depth=1", "--stats", script=THEOREM)
    assert result.stdout == "unsat\n"
    assert statistics(result)["premises.widenings"] == 4


def test_a_model_of_the_selected_premises_is_no_answer():
    script = f"{HEAD}(assert (forall ((x U)) (p0 x)))(assert (forall ((x U)) (not (p0 x))))(assert (not (p5 c)))"
    assert run("--inst=finite", "--premise-depth=1", script=f"{script}(check-sat)").stdout == "unsat\n"


@pytest.mark.parametrize("theory", ["all", *(name for name, theory in THEORIES.items() if not theory.decidable)])
def test_threads_agree_with_z3(theory):
    scripts = [generate_script(theory, seed) for seed in range(100, 112)]
    comparison = compare(scripts, THEORIES[theory].decidable, ["--threads=3"])
    assert comparison.failures == []
    assert comparison.answers["sat"] + comparison.answers["unsat"] > 0


def test_threads_stop_at_a_limit_and_share_units():
    script = "(declare-const a Bool)(declare-const b Bool)(assert (or a b))(assert (= a b))" + HARD
    result = run("--threads=3", "--work-limit=3000000", "--stats", script=script)
    assert result.stdout.splitlines() == ["unknown", '(:reason-unknown "max. resource limit exceeded")']
    assert statistics(result)["threads.units_shared"] > 0


def test_the_first_answer_stops_a_search_that_never_ends(tmp_path):
    (tmp_path / "two").write_text("1 inst=trigger\n1 inst=finite\n")
    loop = "(declare-fun f (U) U)(assert (forall ((x U)) (! (=> (p0 x) (p0 (f x))) :pattern ((p0 x)))))(assert (p0 c))"
    script = f"{HEAD}{loop}(check-sat)(get-value ((p0 (f c))))"
    assert run("--threads=2", "--schedule=two", script=script, cwd=tmp_path).stdout == "sat\n(((p0 (f c)) true))\n"
