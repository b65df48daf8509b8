"""Runs Herbrand beside its peers on a folder of problems. See docs/benchmarking.md."""

import sys
from pathlib import Path

# The batch runner is used from the checkout, so that nothing has to be installed.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python"))
