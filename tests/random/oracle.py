"""Asks a peer whether sets of commands are satisfiable. One process takes all the questions."""

import subprocess
import sysconfig
from pathlib import Path

from bench.paths import BUILD
from tests.random.sexpr import show_lines

_Z3 = Path(sysconfig.get_path("scripts"), "z3")
_CVC5 = (BUILD / "peers" / "bin" / "python", "-I", Path(__file__).with_name("cvc5_driver.py"))
_END = "end-of-question"
MILLISECONDS = 200
_GRACE_SECONDS = 10


def _ask(questions, run, milliseconds):
    answers = []
    while rest := questions[len(answers) :]:
        seconds = _GRACE_SECONDS + len(rest) * milliseconds // 1000
        answers += run([show_lines(each) for each in rest], milliseconds, seconds)
        if len(answers) < len(questions):
            answers.append("unknown")  # The peer crashed or hung on this one.
    return answers


def _run_z3(scripts, milliseconds, seconds):
    text = f"(set-option :timeout {milliseconds})\n" + "".join(
        f'(push 1)\n{script}(check-sat)\n(pop 1)\n(echo "{_END}")\n' for script in scripts
    )
    output = subprocess.run([_Z3, "-in", f"-T:{seconds}"], input=text, capture_output=True, text=True).stdout
    answers = [reply.strip().partition("\n")[0] for reply in output.split(_END)[:-1]]
    return ["unknown" if "canceled" in answer else answer for answer in answers]


def _run_cvc5(scripts, milliseconds, seconds):
    command = ["timeout", str(seconds), *_CVC5, str(milliseconds)]
    result = subprocess.run(command, input="\0".join(scripts), capture_output=True, text=True)
    assert "Traceback" not in result.stderr, result.stderr
    return result.stdout.split()


def ask_z3(questions, milliseconds=MILLISECONDS):
    """For each list of declarations and assertions: sat, unsat, unknown, or Z3's error message."""
    return _ask(questions, _run_z3, milliseconds)


def ask_cvc5(questions, milliseconds):
    """Likewise, with the benchmark's cvc5. What that refuses is unknown."""
    return _ask(questions, _run_cvc5, milliseconds)
