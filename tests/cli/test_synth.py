"""`herbrand synth`, and `herbrand check` on circuits."""

import subprocess

import pytest

from tests.herbrand import BINARY, ROOT

ARBITER = ROOT / "examples" / "arbiter.tlsf"
CROSSING = ROOT / "examples" / "crossing.tlsf"
DELAY = ["--formula=!b && G (a <-> X b)", "--inputs=a", "--outputs=b"]
MOORE = "INFO { SEMANTICS: Moore TARGET: Moore } MAIN { INPUTS { a; } OUTPUTS { b; } ASSERT { %s; } }"


def herbrand(*arguments, text=""):
    return subprocess.run([BINARY, *arguments], input=text, capture_output=True, text=True, timeout=120)


def test_a_delay_is_one_latch():
    run = herbrand("synth", *DELAY)
    assert (run.returncode, run.stdout) == (0, "REALIZABLE\naag 2 1 1 1 0\n2\n4 2\n4\ni0 a\no0 b\n")


def test_the_other_formats():
    assert '  0 -> 1 [label="a / !b"]\n' in herbrand("synth", "--format=dot", *DELAY).stdout
    assert "State: 1\n[(!0) & 1] 0\n[(0) & 1] 1\n" in herbrand("synth", "--format=hoa", *DELAY).stdout
    verilog = herbrand("synth", "--format=verilog", *DELAY).stdout
    assert verilog.endswith("  assign \\b = l$0;\n  always @(posedge clk) l$0 <= \\a ;\nendmodule\n")


@pytest.mark.parametrize(("file", "answer"), [(ARBITER, "REALIZABLE"), (CROSSING, "UNREALIZABLE")])
def test_check_accepts_what_synth_prints(file, answer):
    printed = herbrand("synth", "--model", file).stdout
    assert printed.startswith(answer + "\naag ")
    run = herbrand("check", file, "-", text=printed)
    assert (run.returncode, run.stdout) == (0, "valid\n")


def test_the_counter_strategy_comes_only_on_request():
    assert herbrand("synth", CROSSING).stdout == "UNREALIZABLE\n"
    fair = CROSSING.read_text().replace("  ASSERT", "  ASSUME { G F !train; }\n  ASSERT")
    assert herbrand("synth", text=fair).stdout.startswith("REALIZABLE\n")


@pytest.mark.parametrize(
    ("circuit", "verdict"),
    [
        ("aag 2 1 1 1 0\n2\n4 3 1\n5\n", "valid\n"),
        ("aag 1 1 0 1 0\n2\n0\n", "invalid\nthe specification fails on these inputs, repeated from step "),
        ("aag 1 1 0 1 0\n2\n2\ni0 c\n", "invalid\nthe specification has no input c\n"),
        ("aag 1 1 0 0 0\n2\n", "invalid\nthe circuit lacks b\n"),
    ],
)
def test_check_takes_any_circuit(circuit, verdict):
    run = herbrand("check", *DELAY, "-", text=circuit)
    assert run.stdout.startswith(verdict)
    assert run.returncode == (verdict != "valid\n")


def test_a_moore_machine_cannot_read_the_present_input(tmp_path):
    file = tmp_path / "copy.tlsf"
    file.write_text(MOORE % "a <-> b")
    assert herbrand("synth", file).stdout == "UNREALIZABLE\n"
    run = herbrand("check", file, "-", text="aag 1 1 0 1 0\n2\n2\n")
    assert run.stdout == "invalid\nan output depends on an input of the same step\n"


def test_the_game_takes_deep_alternation():
    formula = "--formula=G (F b || G (G a U y) || G x) <-> X x"
    assert herbrand("synth", "--encoding=game", formula, "--outputs=x,y").stdout.startswith("REALIZABLE\n")


def test_a_limit_gives_unknown():
    run = herbrand("synth", "--work-limit=5000", ARBITER)
    assert (run.returncode, run.stdout) == (0, "UNKNOWN\n")
    assert "resource limit" in run.stderr


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_a_file_as_people_save_it(tmp_path, encoding, line_end):
    file = tmp_path / "saved.tlsf"
    file.write_text(CROSSING.read_text().replace("Level", "Lével"), encoding, newline=line_end)
    assert herbrand("synth", "--model", file).stdout == herbrand("synth", "--model", CROSSING).stdout != ""


def test_bad_input_and_wrong_options():
    run = herbrand("synth", text=MOORE % "a U")
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr == "stdin:1:89: expected an expression, but found ';'\n"
    assert herbrand("synth", "--formula=a").returncode == 2
    assert herbrand("synth", *DELAY, ARBITER).returncode == 2


@pytest.mark.parametrize("level", ["(", "!(", "a && (", "X (", "a U ("])
def test_deep_nesting_does_not_crash(level):
    run = herbrand("synth", "--work-limit=30000000", text=MOORE % (level * 100_000 + "b" + ")" * 100_000))
    assert run.returncode == 0
    assert run.stdout.split()[0] in ("REALIZABLE", "UNREALIZABLE" if "&&" in level else "UNKNOWN")
