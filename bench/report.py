"""Prints scores and findings as Markdown."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bench import scoring
from bench.scoring import Contest, Outcome, Tally

_MEMORY_REFERENCE = "z3"
_COLUMNS = ("problems", "solver", "files", "sat", "unsat", "solved", "time ratio", "memory ratio")
_TEXT_COLUMNS = 2


def print_scores(contests: Sequence[Contest], label: str, *, by_family: bool) -> None:
    parts: dict[str, list[Contest]] = defaultdict(list)
    for contest in contests:
        parts[contest.problem.group].append(contest)
        if by_family:
            parts[f"{contest.problem.group}/{contest.problem.family}"].append(contest)
    names = sorted(parts, key=lambda name: name.split("/"))
    _print_table([row for name in names for row in _rows(name, parts[name], label)])


def print_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"\n{title} ({len(lines)}):")
        print("\n".join(f"- {line}" for line in lines))


def wrong_answers(contests: Sequence[Contest]) -> list[str]:
    return [
        f"{contest.problem.name}: {contradiction}"
        for contest in contests
        if contest.herbrand
        for contradiction in contest.contradictions(contest.herbrand)
    ]


def crashes(contests: Sequence[Contest]) -> list[str]:
    return [_describe(each, each.herbrand) for each in contests if each.herbrand and each.herbrand.crashed]


def errors(contests: Sequence[Contest]) -> list[str]:
    """The files that Herbrand stops reading. A refused query, after which it goes on, is not among them."""
    return [_describe(each, each.herbrand) for each in contests if each.herbrand and each.herbrand.run.exit_status == 1]


def refusals(contests: Sequence[Contest]) -> list[str]:
    return [
        f"{contest.problem.name}: " + contest.herbrand.run.error.partition("unsupported theory")[2].strip(': ")')
        for contest in contests
        if contest.herbrand
    ]


def peer_disagreements(contests: Sequence[Contest]) -> list[str]:
    return [
        f"{contest.problem.name}: {name} says {contradiction}"
        for contest in contests
        for name, outcome in contest.peers.items()
        for contradiction in contest.contradictions(outcome)
    ]


def solved_only_by_peers(contests: Sequence[Contest]) -> list[str]:
    lines = []
    for contest in contests:
        if contest.herbrand and (missed := contest.solved_only_by_peers()):
            solvers = [(name, peer) for name, peer in contest.peers.items() if missed & peer.solved.keys()]
            solvers.sort(key=lambda solver: solver[1].run.seconds)
            peers = ", ".join(f"{name} {_summarise(peer)}" for name, peer in solvers)
            lines.append(f"{contest.problem.name}: {peers}; here {_summarise(contest.herbrand)}")
    return lines


def _summarise(outcome: Outcome) -> str:
    run = outcome.run
    if not run.answers:
        return "timeout" if run.timed_out else "no answer"
    answers = run.answers[0] if len(run.answers) == 1 else f"{len(outcome.solved)} solved"
    return f"{answers} {run.seconds:.3f} s"


def _describe(contest: Contest, outcome: Outcome) -> str:
    status = outcome.run.exit_status
    ending = f"signal {-status}" if status < 0 else f"exit status {status}"
    return f"{contest.problem.name}: {ending} {outcome.run.error}".rstrip()


def _rows(name: str, contests: Sequence[Contest], label: str) -> Iterator[list[str]]:
    def row(solver: str, tally: Tally, time: float | None = None, memory: float | None = None) -> list[str]:
        counts = (tally.files, tally.sat, tally.unsat, tally.solved)
        return [name, solver, *map(str, counts), *("" if ratio is None else f"{ratio:.2f}" for ratio in (time, memory))]

    if own := scoring.outcomes_of_herbrand(contests):
        memory = scoring.memory_ratio(contests, _MEMORY_REFERENCE)
        yield row(label, scoring.tally(own), scoring.worst_time_ratio(contests), memory)
    best = scoring.best_peer(contests)
    for peer in scoring.peer_names(contests):
        tally = scoring.tally(scoring.outcomes_of_peer(contests, peer))
        yield row(f"{peer} (best peer)" if peer == best else peer, tally, scoring.time_ratio(contests, peer))
    if best:
        yield row("union of peers", scoring.union_of_peers(contests))


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(len(row[column]) for row in (_COLUMNS, *rows)) for column in range(len(_COLUMNS))]
    rule = ["-" * width if column < _TEXT_COLUMNS else ":".rjust(width, "-") for column, width in enumerate(widths)]
    for row in (_COLUMNS, rule, *rows):
        cells = (
            cell.ljust(widths[column]) if column < _TEXT_COLUMNS else cell.rjust(widths[column])
            for column, cell in enumerate(row)
        )
        print(f"| {' | '.join(cells)} |")
