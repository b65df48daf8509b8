"""Measures one process, through stopwatch.c."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.paths import BUILD, PACKAGE

MEMORY_LIMIT_BYTES = 6 << 30


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_kib: int
    timed_out: bool
    exit_status: int  # Minus the signal if one killed the process.
    output: str
    diagnostics: str


def build_stopwatch() -> Path:
    source, binary = PACKAGE / "stopwatch.c", BUILD / "stopwatch"
    if not binary.exists() or binary.stat().st_mtime < source.stat().st_mtime:
        BUILD.mkdir(exist_ok=True)
        # Built aside and renamed, since another benchmark may be running the old one.
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            fresh = Path(folder, binary.name)
            subprocess.run(["cc", "-O2", "-static", "-o", fresh, source], check=True)
            fresh.replace(binary)
    return binary


def measure(
    stopwatch: Path, command: Sequence[str], time_limit: float, standard_input: Path = Path(os.devnull)
) -> Measurement:
    # Files, not pipes: a talkative solver never waits for its reader.
    with (
        standard_input.open("rb") as source,
        tempfile.TemporaryFile() as report,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as err,
    ):
        subprocess.run(
            [stopwatch, str(report.fileno()), str(time_limit), str(MEMORY_LIMIT_BYTES), *command],
            stdin=source,
            stdout=out,
            stderr=err,
            pass_fds=[report.fileno()],
            check=True,
        )
        for file in (report, out, err):
            file.seek(0)
        seconds, peak_kib, timed_out, exit_status = report.read().split()
        return Measurement(
            seconds=float(seconds),
            peak_kib=int(peak_kib),
            timed_out=timed_out == b"1",
            exit_status=int(exit_status),
            output=out.read().decode(errors="replace"),
            diagnostics=err.read().decode(errors="replace"),
        )
