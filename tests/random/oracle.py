"""Asks Z3 whether sets of commands are satisfiable."""

import subprocess
import sysconfig
from pathlib import Path

from tests.random.sexpr import show_lines

_Z3 = Path(sysconfig.get_path("scripts"), "z3")
_END = "end-of-question"
_MILLISECONDS = 200
_GRACE_SECONDS = 10


def ask_z3(questions):
    """For each list of declarations and assertions: sat, unsat, unknown, or Z3's error message."""
    text = f"(set-option :timeout {_MILLISECONDS})\n" + "".join(
        f'(push 1)\n{show_lines(commands)}(check-sat)\n(pop 1)\n(echo "{_END}")\n' for commands in questions
    )
    hard_limit = _GRACE_SECONDS + len(questions) * _MILLISECONDS // 1000
    output = subprocess.run([_Z3, "-in", f"-T:{hard_limit}"], input=text, capture_output=True, text=True).stdout
    answers = [reply.strip().partition("\n")[0] for reply in output.split(_END)[:-1]]
    answers = ["unknown" if "canceled" in answer else answer for answer in answers]
    if len(answers) == len(questions):
        return answers
    # Z3 crashed or hung on the next question.
    return [*answers, "unknown", *ask_z3(questions[len(answers) + 1 :])]
