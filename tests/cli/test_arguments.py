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


def test_tlsf_can_be_named_as_the_language():
    text = "/* hides the language */" + (ROOT / "examples" / "arbiter.tlsf").read_text()
    assert run("--lang=tlsf", script=text).stdout.startswith("REALIZABLE\n")


def test_options_may_stand_before_the_command():
    file = ROOT / "examples" / "arbiter.tlsf"
    stopped = run("--work-limit=1", "synth", file)
    assert (stopped.stdout, stopped.returncode) == ("UNKNOWN\n", 0)
    circuit = run("--seed", "1", "synth", file).stdout
    assert run("--seed=1", "check", file, "-", script=circuit).stdout == "valid\n"
    assert "pec needs a specification" in run("--seed=1", "pec", file).stderr
    assert "must be the first word" in run("--seed=1", "gq", "most").stderr
    assert run("--help", "synth").stdout.startswith("Usage:")


@pytest.mark.parametrize("arguments", ["-- synth", "--seed=1 ./synth"])
def test_a_file_may_have_the_name_of_a_command(arguments, tmp_path):
    (tmp_path / "synth").write_text("(check-sat)")
    assert run(*arguments.split(), cwd=tmp_path).stdout == "sat\n"
