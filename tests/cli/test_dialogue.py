"""A client on the other end of two pipes."""

import os
import select
import subprocess

import pytest

from tests.herbrand import BINARY


@pytest.fixture
def ask():
    """Sends text, and returns the next line of the reply, which must come without further input."""
    with subprocess.Popen([BINARY], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as solver:

        def exchange(text):
            solver.stdin.write(text.encode())
            assert select.select([solver.stdout], [], [], 10)[0], f"no reply to {text}"
            return solver.stdout.readline().decode().rstrip("\n")

        assert exchange("(set-option :print-success true)") == "success"
        yield exchange
        solver.stdin.close()
        assert solver.wait(10) == 0


def test_each_command_is_answered_at_its_last_parenthesis(ask):
    assert ask("(declare-const |)| Int) (assert (> |)| ; )\n") == "success"
    assert ask("4))") == "success"
    assert ask("(assert (< |)| 6))") == "success"
    assert ask("(check-sat)") == "sat"
    assert ask("(get-value (|)|))") == "((|)| 5))"
    assert ask('(echo "("")")') == '(")'


def test_an_error_leaves_the_state_as_it_was(ask):
    assert ask("\n(assert (and (! false :named n) oops))") == '(error "stdin:2:33: unknown symbol oops")'
    assert ask("(declare-const n Int)") == "success"
    assert "not well founded" in ask("(declare-datatype T ((wrap (inner T))))")
    assert ask("(declare-sort T 0)") == "success"
    assert "expected ')'" in ask("(assert false false)")
    assert "expected ')'" in ask("(declare-const c Int Int)")
    assert ask("(declare-const c Int)") == "success"
    assert "cannot pop" in ask("(pop 1)")
    assert ask("(check-sat)") == "sat"


@pytest.mark.parametrize("text", [")\n", "stray words\n", "()", "(assert {)", "(assert 1x)", "(1)"])
def test_the_dialogue_survives_bad_syntax(ask, text):
    assert ask(text).startswith('(error "stdin:1:')
    assert ask("(check-sat)") == "sat"


def test_utf16_is_read_from_a_pipe():
    result = subprocess.run([BINARY, "-"], input="(check-sat)\r\n".encode("utf-16"), capture_output=True, timeout=10)
    assert result.stdout == b"sat\n"


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([BINARY], input=b"(check-sat)", stdout=writer, stderr=subprocess.PIPE, timeout=10)
    os.close(writer)
    assert (result.stderr, result.returncode) == (b"", 0)
