"""The program `herbrand`, which is inside the package."""

import os
import signal
import sys
from pathlib import Path

EXECUTABLE = Path(__file__).parent / "bin" / "herbrand"


def executable() -> Path:
    """The native program. A client that starts a solver often should be given this path."""
    return EXECUTABLE


def main() -> None:
    # Python ignores these two, and a new program would inherit that.
    for inherited in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(inherited, signal.SIG_DFL)
    os.execv(EXECUTABLE, ["herbrand", *sys.argv[1:]])
