"""The results of a batch, one JSON object a line, from which it resumes."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from herbrand_batch.solving import Job, Outcome

_FORMAT = 1


class Journal:
    """A result stands for the same name, content, options and limit. A line that was cut short is passed over."""

    def __init__(self, path: Path, folder: Path) -> None:
        self._path, self._folder = path, folder
        self._known: dict[tuple[str, str], Outcome] = {}
        self._keys: dict[Job, tuple[str, str]] = {}
        text = path.read_text(errors="replace") if path.exists() else ""
        self._ends_midway = bool(text) and not text.endswith("\n")
        for line in text.splitlines():
            try:
                entry = json.loads(line)
                self._known[entry["file"], entry["digest"]] = Outcome(
                    entry["status"], entry["seconds"], entry["detail"]
                )
            except (ValueError, KeyError, TypeError):
                continue

    def find(self, job: Job) -> Outcome | None:
        return self._known.get(self._key(job))

    def add(self, job: Job, outcome: Outcome) -> None:
        name, digest = self._key(job)
        self._known[name, digest] = outcome
        line = json.dumps({"format": _FORMAT, "file": name, "digest": digest, **asdict(outcome)})
        with self._path.open("a") as file:
            file.write(("\n" if self._ends_midway else "") + line + "\n")
        self._ends_midway = False

    def _key(self, job: Job) -> tuple[str, str]:
        if job not in self._keys:
            with job.file.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256")
            digest.update(json.dumps([job.options, job.time_limit]).encode())
            self._keys[job] = job.file.relative_to(self._folder).as_posix(), digest.hexdigest()[:16]
        return self._keys[job]
