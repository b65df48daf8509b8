"""Finds the problems of a folder and selects among them."""

import csv
import hashlib
import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = (".smt2", ".p", ".qdimacs", ".dqdimacs", ".qcir")


@dataclass(frozen=True)
class Problem:
    name: str  # The path inside the folder.
    path: Path
    group: str
    family: str
    logic: str
    expected: tuple[str, ...]  # One label per query.
    subset: str  # "tune", "score", or empty without an index.


def load_problems(folder: Path, suffixes: tuple[str, ...] = SUFFIXES) -> list[Problem]:
    """The files of these kinds that index.tsv lists or, without one, all those under the folder."""
    folder = folder.resolve()
    index = folder / "index.tsv"
    if not index.exists():
        return [_from_file(folder, path) for path in sorted(folder.rglob("*")) if path.suffix in suffixes]
    with index.open(newline="") as rows:
        return [
            _from_row(folder, row) for row in csv.DictReader(rows, delimiter="\t") if row["file"].endswith(suffixes)
        ]


def select(
    problems: Iterable[Problem], groups: Collection[str], families: Collection[str], subset: str | None
) -> list[Problem]:
    return [
        problem
        for problem in problems
        if (not groups or problem.group in groups)
        and (not families or problem.family in families)
        and subset in (None, problem.subset)
    ]


def by_group(problems: Iterable[Problem]) -> dict[str, list[Problem]]:
    groups = defaultdict(list)
    for problem in problems:
        groups[problem.group].append(problem)
    return groups


def sample(problems: list[Problem], size: int) -> list[Problem]:
    """At most `size` problems of each group. Always the same ones, and a larger sample contains a smaller one."""
    chosen: set[Problem] = set()
    for members in by_group(problems).values():
        chosen.update(sorted(members, key=lambda problem: hashlib.sha256(problem.name.encode()).digest())[:size])
    return [problem for problem in problems if problem in chosen]


def _family(name: str) -> str:
    folders = Path(name).parent.parts
    return folders[1] if len(folders) > 1 else "."


def _from_row(folder: Path, row: dict[str, str]) -> Problem:
    name = row["file"]
    return Problem(
        name, folder / name, row["group"], _family(name), row["logic"], tuple(row["expected"].split(",")), row["set"]
    )


def _from_file(folder: Path, path: Path) -> Problem:
    relative = path.relative_to(folder)
    text = path.read_text(errors="replace")
    logic = re.search(r"^\s*\(set-logic\s+(\w+)", text, re.MULTILINE)
    labels = re.findall(r"^\s*\(set-info\s+:status\s+(sat|unsat|unknown)\b", text, re.MULTILINE)
    # Labels can be paired with queries only when each query has one.
    paired = len(labels) == text.count("(check-sat")
    return Problem(
        name=str(relative),
        path=path,
        group=relative.parts[0] if len(relative.parts) > 1 else folder.name,
        family=_family(str(relative)),
        logic=logic[1] if logic else "ALL",
        expected=tuple(labels) if paired and labels else (),
        subset="",
    )
