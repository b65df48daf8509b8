"""Runs the binary under test: HERBRAND_BINARY, or else the release build."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("HERBRAND_BINARY", ROOT / "build" / "release" / "herbrand")).resolve()


def run_herbrand(file, arguments=(), timeout=60):
    """Runs in the file's folder, so that error messages hold the bare file name."""
    command = [BINARY, *arguments, file.name]
    return subprocess.run(
        command, cwd=file.parent, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=timeout
    )


def certification_faults(diagnostics, allows_holes):
    """The lines in which --certify finds fault. Holes that a limit has left are none."""
    faults = re.findall(r"^herbrand: (the \w+ is invalid: .*)", diagnostics, re.MULTILINE)
    holes = [] if allows_holes else re.findall(r"^herbrand: (the proof has holes: .*)", diagnostics, re.MULTILINE)
    return faults + [line for line in holes if not re.search(r"\d limit\b", line)]


def run_certified(file, arguments=(), timeout=60, allows_holes=True):
    result = run_herbrand(file, ["--certify", *arguments], timeout)
    faults = certification_faults(result.stderr, allows_holes)
    assert not faults, f"{faults[0]}\n{file.read_text(errors='replace')[:5000]}"
    return result
