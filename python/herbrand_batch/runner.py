"""Runs one function on many items, and shows the progress."""

import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_RUNS_PER_LOGGED_LINE = 50
_BAR_WIDTH = 30


@dataclass(frozen=True)
class Runner:
    """The function should do its work in a child process. On a cluster, workers must see the same files."""

    jobs: int
    cluster: str | None = None  # The address of a Dask scheduler.

    def each(self, function: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[tuple[Item, Result]]:
        """In the order in which they end."""
        start = time.monotonic()
        results = (
            _on_cluster(function, items, self.cluster) if self.cluster else _on_threads(function, items, self.jobs)
        )
        try:
            for done, (position, result) in enumerate(results, 1):
                _show_progress(done, len(items), time.monotonic() - start)
                yield items[position], result
        finally:
            results.close()


def _on_threads(
    function: Callable[[Item], Result], items: Sequence[Item], jobs: int
) -> Generator[tuple[int, Result], None, None]:
    pool = ThreadPoolExecutor(jobs)
    try:
        positions = {pool.submit(function, item): position for position, item in enumerate(items)}
        for future in as_completed(positions):
            yield positions[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(
    function: Callable[[Item], Result], items: Sequence[Item], address: str
) -> Generator[tuple[int, Result], None, None]:
    """The scheduler gives the items of a worker that dies to the others."""
    if not items:
        return
    try:
        import distributed
    except ImportError:
        raise OSError("a cluster needs Dask: pip install distributed") from None

    with distributed.Client(address, set_as_default=False) as client:
        futures = client.map(function, list(items), pure=False)
        positions = {future.key: position for position, future in enumerate(futures)}
        for future in distributed.as_completed(futures, loop=client.loop):
            yield positions[future.key], future.result()


def _show_progress(done: int, total: int, seconds: float) -> None:
    line = f"{done}/{total} runs, {seconds:.0f} s, about {seconds / done * (total - done):.0f} s left"
    if sys.stderr.isatty():
        bar = ("#" * (_BAR_WIDTH * done // total)).ljust(_BAR_WIDTH)
        print(f"\r\033[K[{bar}] {line}", end="\n" if done == total else "", file=sys.stderr, flush=True)
    elif done == total or done % _RUNS_PER_LOGGED_LINE == 0:
        print(line, file=sys.stderr, flush=True)
