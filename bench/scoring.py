"""Turns stored runs into counts, ratios and findings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median

from bench.problems import Problem
from bench.results import ResultStore, Run
from bench.solvers import Solver
from herbrand_batch.answers import ORDERLY_STATUSES

_OPPOSITE = {"sat": "unsat", "unsat": "sat"}
_UNKNOWN_OPTION = "unknown parameter"  # Z3's words for an error that leaves the problem whole.


@dataclass(frozen=True)
class Outcome:
    """A run, and the answers of it that count."""

    run: Run
    solved: dict[int, str]  # `sat` or `unsat`, by the number of the query.
    complete: bool  # Every query is solved, so the time can be compared.

    @property
    def crashed(self) -> bool:
        return not self.run.timed_out and self.run.exit_status not in ORDERLY_STATUSES

    @property
    def unsupported(self) -> bool:
        return "unsupported theory" in self.run.error


@dataclass(frozen=True)
class Contest:
    """One problem and what each solver made of it."""

    problem: Problem
    herbrand: Outcome | None
    peers: dict[str, Outcome]

    def solved_by_peers(self) -> set[int]:
        return {query for outcome in self.peers.values() for query in outcome.solved}

    def solved_only_by_peers(self) -> set[int]:
        return self.solved_by_peers() - self.herbrand.solved.keys() if self.herbrand else set()

    def contradictions(self, outcome: Outcome) -> Iterator[str]:
        """Each answer of the outcome that the label or a peer contradicts, in words."""
        witnesses = {"the label": dict(enumerate(self.problem.expected))}
        witnesses |= {name: peer.solved for name, peer in self.peers.items()}
        for query, answer in outcome.solved.items():
            if against := [name for name, answers in witnesses.items() if answers.get(query) == _OPPOSITE[answer]]:
                yield f"{answer} on query {query + 1}, against {', '.join(against)}"


@dataclass(frozen=True)
class Tally:
    files: int
    sat: int
    unsat: int

    @property
    def solved(self) -> int:
        return self.sat + self.unsat


def judge(problem: Problem, run: Run, *, goes_on_after_errors: bool) -> Outcome:
    solved = {query: answer for query, answer in enumerate(run.answers) if answer in _OPPOSITE}
    if goes_on_after_errors and _UNKNOWN_OPTION not in run.error:
        # Such a solver may have skipped an assertion: its later `sat` needs the label's support.
        labels = dict(enumerate(problem.expected))
        solved = {
            query: answer
            for query, answer in solved.items()
            if query < run.answers_before_error or answer == "unsat" or labels.get(query) == "sat"
        }
    answered_all = len(run.answers) >= len(problem.expected) if problem.expected else not run.timed_out
    return Outcome(run, solved, complete=answered_all and 0 < len(solved) == len(run.answers))


def contest_of(problem: Problem, store: ResultStore, herbrand: Solver | None, peers: Sequence[Solver]) -> Contest:
    own_run = store.find(herbrand, problem) if herbrand else None
    return Contest(
        problem,
        judge(problem, own_run, goes_on_after_errors=False) if own_run else None,
        {
            peer.name: judge(problem, run, goes_on_after_errors=True)
            for peer in peers
            if (run := store.find(peer, problem))
        },
    )


def peer_names(contests: Sequence[Contest]) -> list[str]:
    return list(dict.fromkeys(name for contest in contests for name in contest.peers))


def outcomes_of_peer(contests: Sequence[Contest], peer: str) -> list[Outcome]:
    return [contest.peers[peer] for contest in contests if peer in contest.peers]


def outcomes_of_herbrand(contests: Sequence[Contest]) -> list[Outcome]:
    return [contest.herbrand for contest in contests if contest.herbrand]


def tally(outcomes: Sequence[Outcome]) -> Tally:
    answers = [answer for outcome in outcomes for answer in outcome.solved.values()]
    return Tally(len(outcomes), answers.count("sat"), answers.count("unsat"))


def union_of_peers(contests: Sequence[Contest]) -> Tally:
    answers: list[str] = []
    for contest in contests:
        answers += {query: answer for peer in contest.peers.values() for query, answer in peer.solved.items()}.values()
    return Tally(sum(bool(contest.peers) for contest in contests), answers.count("sat"), answers.count("unsat"))


def best_peer(contests: Sequence[Contest]) -> str | None:
    return max(peer_names(contests), key=lambda peer: tally(outcomes_of_peer(contests, peer)).solved, default=None)


def pairs(contests: Sequence[Contest], peer: str) -> list[tuple[Outcome, Outcome]]:
    """Herbrand's outcome and the peer's, wherever both ran."""
    return [(each.herbrand, each.peers[peer]) for each in contests if each.herbrand and peer in each.peers]


def time_ratio(contests: Sequence[Contest], peer: str) -> float | None:
    """The geometric mean of Herbrand's time over the peer's, on the problems that both solve."""
    both_solve = [(own, other) for own, other in pairs(contests, peer) if own.complete and other.complete]
    return geometric_mean(own.run.seconds / other.run.seconds for own, other in both_solve) if both_solve else None


def worst_time_ratio(contests: Sequence[Contest]) -> float | None:
    return max((ratio for peer in peer_names(contests) if (ratio := time_ratio(contests, peer))), default=None)


def memory_ratio(contests: Sequence[Contest], peer: str) -> float | None:
    """The median of Herbrand's peak memory over the peer's, on the problems that both ran."""
    ratios = [own.run.peak_kib / other.run.peak_kib for own, other in pairs(contests, peer)]
    return median(ratios) if ratios else None
