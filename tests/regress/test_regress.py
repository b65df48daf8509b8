"""Runs every .smt2 and .p file under this folder and compares the outcome with its comments (`%` in TPTP).

; EXPECT: unsat         the next line of standard output; `...` stands for any text
; ARGS: --inst=trigger  options (optional)
; EXIT: 1               the exit status (default 0)
"""

import re
import shlex
from pathlib import Path

import pytest

from tests.herbrand import run_herbrand

FOLDER = Path(__file__).parent
FILES = sorted([*FOLDER.rglob("*.smt2"), *FOLDER.rglob("*.p")])


def directives(file, name):
    return re.findall(rf"^[;%] {name}: ?(.*)$", file.read_text(errors="replace"), re.MULTILINE)


def matches(expected, line):
    return re.fullmatch(".*".join(map(re.escape, expected.split("..."))), line) is not None


@pytest.mark.parametrize("file", FILES, ids=lambda file: str(file.relative_to(FOLDER)))
def test_output_is_as_expected(file):
    expected = directives(file, "EXPECT")
    assert expected, "the file has no EXPECT line"
    result = run_herbrand(file, shlex.split(" ".join(directives(file, "ARGS"))), timeout=20)
    lines = result.stdout.splitlines()
    assert len(lines) == len(expected), result.stdout + result.stderr
    assert [want if matches(want, line) else line for want, line in zip(expected, lines, strict=True)] == expected
    assert result.returncode == int(next(iter(directives(file, "EXIT")), 0)), result.stderr
