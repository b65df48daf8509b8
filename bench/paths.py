"""Where the benchmark keeps its own files."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
BUILD = PACKAGE.parent / "build"
