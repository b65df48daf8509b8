import signal
import sys

import pytest

from bench.measure import build_stopwatch, measure


def run_shell(script, time_limit=10):
    return measure(build_stopwatch(), ["/bin/sh", "-c", script], time_limit)


def test_output_and_exit_status_are_reported():
    result = run_shell("echo out; echo err >&2; exit 3")
    assert (result.output, result.diagnostics, result.exit_status, result.timed_out) == ("out\n", "err\n", 3, False)


def test_a_signal_is_a_negative_status():
    assert run_shell("kill -SEGV $$").exit_status == -signal.SIGSEGV


def test_a_timeout_keeps_earlier_output():
    result = run_shell("echo sat; exec sleep 30", time_limit=0.5)
    assert (result.output, result.timed_out, result.seconds) == ("sat\n", True, pytest.approx(0.5))


def test_time_is_wall_time():
    assert 0.1 <= run_shell("sleep 0.1").seconds < 5


def test_stopping_restarts_the_clock():
    assert run_shell("sleep 0.6; [ $UNDER_STOPWATCH ] && kill -STOP $$").seconds < 0.6


def test_peak_memory_is_the_commands_own():
    assert run_shell("true").peak_kib < 8 << 10
    assert measure(build_stopwatch(), [sys.executable, "-c", "b'x' * (64 << 20)"], 10).peak_kib > 64 << 10


def test_memory_is_limited():
    assert int(run_shell("ulimit -v").output) == 6 << 20
