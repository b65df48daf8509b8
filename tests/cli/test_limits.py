"""Limits in the phases that charge no budget, long dialogues, and the ways in which a run can be cut short.

An input that tests the time limit would run for ever without it, so no test needs a clock.
"""

import functools
import os
import resource
import signal
import subprocess

import pytest

from tests.herbrand import BINARY, ROOT, run_herbrand

# The last macro has 2^60 applications, which are made while the assertion is read.
MACROS = "(declare-fun f (Int) Int)(define-fun g0 ((x Int)) Int (f x))" + "".join(
    f"(define-fun g{i + 1} ((x Int)) Int (g{i} (g{i} x)))" for i in range(60)
)
ENDLESS_READING = f"{MACROS}(assert (= (g60 0) 1))\n"
FALSE_QBF = "p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n-1 2 0\n"


def solve(folder, text, *arguments, name="a.smt2"):
    (folder / name).write_text(text)
    return run_herbrand(folder / name, arguments)


def converse(text, *arguments):
    return subprocess.run([BINARY, *arguments], input=text, capture_output=True, text=True, timeout=120)


def statistics(result):
    return {name: int(value) for name, value in map(str.split, result.stderr.splitlines())}


@pytest.mark.parametrize(("limit", "reason"), [("--time-limit=0.05", "timeout"), ("--memory-limit=30", "memout")])
def test_a_limit_cuts_reading_short(tmp_path, limit, reason):
    ending = "(check-sat) ; (check-sat)\n(get-info :reason-unknown)\n  (get-model)(exit)(check-sat)"
    result = solve(tmp_path, ENDLESS_READING + ending, limit)
    refusal = '(error "a.smt2:4:3: this is not available: the query was cut off")'
    assert (result.stdout, result.returncode) == (f'unknown\n(:reason-unknown "{reason}")\n{refusal}\n', 0)


@pytest.mark.parametrize(
    "script",
    [
        ENDLESS_READING + "(check-sat)(check-sat)",
        ENDLESS_READING + '(check-sat)(echo "done")',
        ENDLESS_READING + '(echo "start")(check-sat)',
        ENDLESS_READING + "(set-option :print-success true)(check-sat)",
        ENDLESS_READING + "(check-sat) stray",
        ENDLESS_READING,
    ],
    ids=["two-queries", "echo-after", "echo-before", "print-success", "bad-syntax", "no-query"],
)
def test_replies_that_cannot_be_foreseen_are_not_made_up(tmp_path, script):
    result = solve(tmp_path, script, "--memory-limit=30")
    assert (result.stdout, result.returncode) == ("", 1)
    assert "--memory-limit" in result.stderr


def test_the_memory_limit_holds_between_the_queries_of_a_dialogue():
    result = converse("(check-sat)" + ENDLESS_READING, "--memory-limit=30")
    assert (result.stdout, result.returncode) == ("sat\n", 1)


@pytest.mark.parametrize(
    ("arguments", "answer", "status"),
    [
        (["--lang=tptp"], "% SZS status Timeout for stdin\n", 0),
        (["--lang=qdimacs"], "s cnf -1 0 0\n", 0),
        (["--lang=qcir"], "s cnf -1 0 0\n", 0),
        (["synth"], "UNKNOWN\n", 0),
        (["pec", "adder.blif", "-"], "UNKNOWN\n", 0),
        (["gq", "most", "-", "-"], "unknown\n", 0),
        (["check", "group.smt2", "-"], "unknown\ncannot decide within the limit: timeout\n", 1),
        (["check", "pennies.qcir", "-"], "unknown\ncannot decide within the limit: timeout\n", 1),
        (["check", "arbiter.tlsf", "-"], "unknown\ncannot decide within the limit: timeout\n", 1),
    ],
)
def test_the_time_limit_holds_for_an_input_that_never_ends(arguments, answer, status):
    command = [BINARY, *arguments, "--time-limit=0.01"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT / "examples", stdin=pipe, stdout=pipe, text=True) as solver:
        assert solver.wait(60) == status
        assert solver.stdout.read() == answer


def test_a_number_that_passes_all_memory_ends_only_its_query():
    power = "(let ((x 3)) " + "(let ((x (* x x))) " * 60 + "x" + ")" * 61
    script = f"(declare-const y Int)(check-sat-assuming ((= y {power})))(get-info :reason-unknown)(check-sat)"
    assert converse(script).stdout == 'unknown\n(:reason-unknown "memout")\nsat\n'


def test_the_memory_limit_holds_for_the_shortest_query():
    result = converse("(assert true)(check-sat)(get-info :reason-unknown)", "--memory-limit=1")
    assert result.stdout == 'unknown\n(:reason-unknown "memout")\n'


def test_a_query_has_the_memory_that_the_last_one_freed():
    words = "(declare-const a (_ BitVec 500000))(declare-const b (_ BitVec 500000))(assert (bvult (bvudiv a b) b))"
    bytes_ = "".join(f"(declare-const c{i} (_ BitVec 8))(assert (bvult (bvmul c{i} c{i}) c{i}))" for i in range(50))
    script = f"(push){words}(check-sat)(get-info :reason-unknown)(pop){bytes_}(check-sat)"
    result = converse(script, "--memory-limit=60", "--method=blasting")
    assert result.stdout == 'unknown\n(:reason-unknown "memout")\nsat\n'


def test_the_environment_does_not_steer_the_sat_library(tmp_path, monkeypatch):
    holes = range(7)
    clauses = [" ".join(str(7 * pigeon + hole + 1) for hole in holes) for pigeon in range(8)]
    clauses += [f"-{7 * a + hole + 1} -{7 * b + hole + 1}" for hole in holes for a in range(8) for b in range(a)]
    text = f"p cnf 56 {len(clauses)}\n" + "".join(f"{clause} 0\n" for clause in clauses)
    plain = solve(tmp_path, text, "--stats", name="a.qdimacs")
    monkeypatch.setenv("CADICAL_SCORE", "0")
    monkeypatch.setenv("CADICAL_RESTART", "0")
    monkeypatch.setenv("CADICAL_API_TRACE", "trace")
    steered = solve(tmp_path, text, "--stats", name="a.qdimacs")
    assert (steered.returncode, steered.stderr) == (20, plain.stderr)
    assert not (tmp_path / "trace").exists()


# Enough of a dialogue that the next command starts a new session, in few queries.
FILLER = f"(push)(set-info :notes |{'x' * 600_000}|)(pop)"


def test_a_renewed_session_has_the_state_of_the_old_one():
    start = """
        (set-option :produce-unsat-cores true)(set-logic QF_LRA)(declare-const x Real)(assert (! (> x 1) :named low))
        (push 2)(define-fun twice ((y Real)) Real (* 2 y))(assert (! (< (twice x) 9) :named high))
        (push)(declare-const gone Bool)(assert (< x 3))(set-option :seed 5)(set-option :print-success true)(pop)
        (set-option :seed 7)(check-sat)(check-sat)"""
    end = """
        (check-sat-assuming ((= x 4)))(get-value ((twice x)))(check-sat-assuming ((= x 5)))(get-unsat-core)
        (get-option :seed)(get-info :assertion-stack-levels)(assert gone)(pop)(check-sat-assuming ((= x 5)))"""
    plain, renewed = (converse(start + between + end, "--stats") for between in ("(push)(pop)(push 0)", FILLER))
    assert "(high)" in plain.stdout
    assert renewed.stdout == plain.stdout
    assert statistics(renewed)["dialogue.starts"] == statistics(plain)["dialogue.starts"] + 1


@pytest.mark.parametrize(
    "start",
    [
        "(check-sat)(get-value ((! true :named n)))",
        "(set-option :global-declarations true)(push)(declare-const p Bool)(assert (! (not p) :named n))(pop)",
        "(declare-datatype L (par (T) ((nil) (cons (head T)))))(push)(declare-const l (L Int))(pop)"
        "(define-fun n () Bool ((_ is nil) nil))",
    ],
)
def test_what_outlasts_its_command_outlasts_a_renewal(start):
    replies = converse(f"{start}{FILLER}(assert n)(check-sat)(assert (not n))(check-sat)").stdout
    assert "error" not in replies
    assert replies.splitlines()[-2:] == ["sat", "unsat"]


def test_a_model_outlasts_any_amount_of_talk():
    talk = f"(set-info :notes |{'x' * 600_000}|)" * 2
    assert converse(f"(declare-const x Int)(assert (= x 3))(check-sat){talk}(get-value (x))").stdout == "sat\n((x 3))\n"


def test_a_long_dialogue_stays_within_the_memory_of_a_short_one():
    goal = "(push)(set-option :timeout 0)(declare-const c{0} Int)(assert (< {0} c{0} {0}))(check-sat)(pop)"
    result = converse("".join(map(goal.format, range(100_000))), "--memory-limit=64")
    assert (result.stdout, result.returncode) == ("unsat\n" * 100_000, 0)


def test_the_copy_of_a_model_does_not_grow_with_the_symbols_that_are_gone(tmp_path):
    goal = "(push)(declare-const c{0} Int)(assert (> c{0} {0}))(check-sat)(pop)"
    result = solve(tmp_path, "".join(map(goal.format, range(3000))), "--stats")
    assert result.stdout == "sat\n" * 3000
    assert statistics(result)["dialogue.starts"] > 3


def test_a_short_binary_circuit_cannot_ask_for_all_memory(tmp_path):
    result = solve(tmp_path, "aig 16000000 16000000 0 0 0\n", "check", ROOT / "examples" / "pennies.qcir", name="a.aig")
    assert result.stderr.startswith("a.aig:1:1: the circuit has more inputs than the limit of 1,048,576")


def test_ctrl_c_ends_a_run_without_a_word_or_a_file(tmp_path):
    pipe = subprocess.PIPE
    # A job in the background ignores the signal, and would pass that on.
    heed = functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    command = [BINARY, "--proof=proof"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=pipe, stdout=pipe, stderr=pipe, preexec_fn=heed) as solver:
        solver.stdin.write(b"(check-sat)(assert false)")
        solver.stdin.flush()
        assert solver.stdout.readline() == b"sat\n"
        solver.send_signal(signal.SIGINT)
        assert solver.communicate(timeout=60) == (b"", b"")
    assert solver.returncode == -signal.SIGINT
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_cannot_be_written_in_full_stays_as_it_was(tmp_path):
    (tmp_path / "proof").write_text("old")
    result = subprocess.run(
        [BINARY, "--proof=proof"],
        cwd=tmp_path,
        input=FALSE_QBF,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)),
    )
    assert (result.stderr, result.returncode) == ("herbrand: cannot write to proof: File too large\n", 1)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("proof", "old")]


def test_a_link_to_the_output_file_stays_a_link(tmp_path):
    (tmp_path / "target").write_text("old")
    (tmp_path / "link").symlink_to("target")
    solve(tmp_path, FALSE_QBF, "--proof=link", name="a.qdimacs")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "target").read_text().startswith("aag ")


def test_an_output_file_that_is_standard_output_keeps_the_answer(tmp_path):
    with (tmp_path / "log").open("w") as log:
        subprocess.run([BINARY, "--proof=log"], cwd=tmp_path, input=FALSE_QBF, text=True, stdout=log)
    assert (tmp_path / "log").read_text().startswith("s cnf 0 2 2\naag ")


def test_a_closed_pipe_does_not_make_a_certificate_valid(tmp_path):
    (tmp_path / "a.smt2").write_text("(assert false)(check-sat)")
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([BINARY, "check", "a.smt2", "-"], cwd=tmp_path, input=b"()", stdout=writer)
    os.close(writer)
    assert result.returncode == 1
