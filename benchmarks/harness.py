"""What the benchmarks share: the data, CPU time, fresh processes and tables."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

_contestant: Iterator[Any] = iter(())


def timed(work: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    """The result, and the seconds of CPU time that it took."""
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def in_new_process(work: Callable[..., T], *arguments: Any) -> T:
    with _new_process() as pool:
        return pool.submit(work, *arguments).result()


def in_turns(*contestants: Callable[[], Iterator[T]]) -> list[list[T]]:
    """What each yields in a process of its own. They take turns, so a change in the machine's speed falls on all."""
    rounds = []
    with ExitStack() as stack:
        pools = [stack.enter_context(_new_process(_enter, (each,))) for each in contestants]
        while None not in (found := [pool.submit(_take_turn).result() for pool in pools]):
            rounds.append(found)
    return list(map(list, zip(*rounds, strict=True)))


def _new_process(*preparation: Any) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), *preparation)


def _enter(contestant: Callable[[], Iterator[Any]]) -> None:
    global _contestant
    _contestant = contestant()


def _take_turn() -> Any:
    return next(_contestant, None)


def peak_megabytes() -> float:
    """Linux carries `ru_maxrss` over from the parent process, so its own high-water mark is read instead."""
    status = Path("/proc/self/status")
    if status.exists():
        return next(int(line.split()[1]) for line in status.read_text().splitlines() if "VmHWM" in line) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def share(value: float) -> str:
    return f"{value:.3f}".removeprefix("0")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
