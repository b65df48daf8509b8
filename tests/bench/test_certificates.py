"""`python3 -m bench.certificates`, on the examples."""

import subprocess
import sys

from tests.herbrand import BINARY, ROOT


def test_the_examples_are_certified():
    command = [sys.executable, "-m", "bench.certificates", "examples", "--herbrand", BINARY, "--time-limit", "30"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "| examples | true | 1 | 0 | 0 | 0 |\n| examples | false | 1 | 0 | 0 | 0 |" in result.stdout
