"""The options of the command line, and their reference page."""

import subprocess

import pytest

from tests.herbrand import BINARY, ROOT

PIGEONS = "".join(f"(declare-const p{i} Int)(assert (<= 1 p{i} 19))" for i in range(20))
HARD = f"{PIGEONS}(assert (distinct {' '.join(f'p{i}' for i in range(20))}))(check-sat)(get-info :reason-unknown)"


def run(*arguments, script="", cwd=None):
    return subprocess.run([BINARY, *arguments], input=script, cwd=cwd, capture_output=True, text=True, timeout=20)


def test_the_reference_page_holds_the_help_text():
    page = (ROOT / "docs" / "options.md").read_text()
    assert f"```\n{run('--help').stdout}```\n" in page, "run scripts/update-option-reference"


def test_version():
    assert run("--version").stdout.startswith("herbrand 0.")


def test_every_spelling_reaches_the_solver():
    script = "(get-option :seed)(get-option :time-limit)(get-option :macros)(get-option :inst)"
    result = run("--seed=3", "--time-limit", "1.5", "--no-macros", "--inst=enum,trigger", script=script)
    assert result.stdout.split() == ["3", "1.5", "false", '"enum,trigger"']


@pytest.mark.parametrize(
    "arguments", ["--colour", "-x", "--seed", "--seed=x", "--no-seed", "--stats=2", "--inst=guess", "one two"]
)
def test_a_wrong_option_exits_2(arguments):
    result = run(*arguments.split())
    assert (result.stdout, result.returncode) == ("", 2)
    assert result.stderr.startswith("herbrand: ")


@pytest.mark.parametrize(
    ("limit", "reason"), [("--work-limit=1000", "max. resource limit exceeded"), ("--time-limit=0.05", "timeout")]
)
def test_a_limit_gives_unknown_and_statistics(limit, reason):
    result = run(limit, "--stats", script=HARD)
    assert result.stdout == f'unknown\n(:reason-unknown "{reason}")\n'
    assert {"work", "inst.rounds", "inst.instances"} <= dict(map(str.split, result.stderr.splitlines())).keys()


def test_progress_goes_to_standard_error():
    result = run("--progress", "--work-limit=500000", script=HARD)
    assert result.stdout.startswith("unknown\n")
    assert " s  work " in result.stderr


def test_replies_can_go_to_a_file(tmp_path):
    result = run(script='(set-option :regular-output-channel "log")(check-sat)', cwd=tmp_path)
    assert (result.stdout, (tmp_path / "log").read_text()) == ("", "sat\n")
