"""Runs every .smt2 and .p file under this folder and compares the outcome with its comments (`%` in TPTP).

; EXPECT: unsat         the next line of standard output; `...` stands for any text
; ARGS: --inst=trigger  options (optional)
; EXIT: 1               the exit status (default 0)

Each file runs twice, the second time under --certify, which must find no certificate invalid.
"""

import re
import shlex
from pathlib import Path

import pytest

from tests.herbrand import run_certified, run_herbrand

FOLDER = Path(__file__).parent
FILES = sorted([*FOLDER.rglob("*.smt2"), *FOLDER.rglob("*.p")])
# Only the proofs of the files whose paths start like this may have holes.
WITH_HOLES = ("bits/", "generalized/", "command/five-rounding-modes", "datatype/cycle-through-a")


def directives(file, name):
    return re.findall(rf"^[;%] {name}: ?(.*)$", file.read_text(errors="replace"), re.MULTILINE)


def matches(expected, line):
    return re.fullmatch(".*".join(map(re.escape, expected.split("..."))), line) is not None


@pytest.mark.parametrize("certifies", [False, True], ids=["plain", "certified"])
@pytest.mark.parametrize("file", FILES, ids=lambda file: str(file.relative_to(FOLDER)))
def test_output_is_as_expected(file, certifies):
    expected = directives(file, "EXPECT")
    assert expected, "the file has no EXPECT line"
    arguments = shlex.split(" ".join(directives(file, "ARGS")))
    allows_holes = str(file.relative_to(FOLDER)).startswith(WITH_HOLES)
    result = run_certified(file, arguments, 60, allows_holes) if certifies else run_herbrand(file, arguments, 20)
    lines = result.stdout.splitlines()
    assert len(lines) == len(expected), result.stdout + result.stderr
    assert [want if matches(want, line) else line for want, line in zip(expected, lines, strict=True)] == expected
    assert result.returncode == int(next(iter(directives(file, "EXIT")), 0)), result.stderr
