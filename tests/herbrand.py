"""Runs the binary under test: HERBRAND_BINARY, or else the release build."""

import os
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
