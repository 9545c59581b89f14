"""Sharing batches of work between this process and others, none of which it relies on.

`concurrent.futures` would hang on a worker that is killed while it sends, and leave its workers behind when this
process is killed. Here each worker has a pipe of its own, so either side sees the other go; and this process never
waits, but does any batch that is not back yet. A worker that dies, hangs or cannot start costs only time.
"""

import contextlib
import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, TypeVar

Batch = TypeVar("Batch")
Done = TypeVar("Done")


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def share_out(
    work: Callable[[Batch], Done], batches: Sequence[Batch], workers: int
) -> Generator[tuple[int, Done], None, None]:
    """Each batch's index and result, once, in any order. `work` must have no effects, as a batch may be done twice."""
    waiting, unfinished = deque(range(len(batches))), dict.fromkeys(range(len(batches)))
    returned: SimpleQueue[tuple[int, Done]] = SimpleQueue()
    processes: list[BaseProcess] = []
    try:
        job = pickle.dumps(work) if workers else b""
        for _ in range(workers):
            # A system that allows no more processes or threads leaves the work to those that there are.
            with contextlib.suppress(OSError, RuntimeError):
                connection = _start(processes)
                threading.Thread(target=_feed, args=(connection, job, batches, waiting, returned), daemon=True).start()
        while unfinished:
            if returned.empty():
                index = next(_taking(waiting), next(iter(unfinished)))
                done = work(batches[index])
            else:
                index, done = returned.get()
            if index in unfinished:
                del unfinished[index]
                yield index, done
    finally:
        waiting.clear()
        for process in processes:
            process.kill()
            process.join()


def _start(processes: list[BaseProcess]) -> Any:
    # Spawn is all that Windows has, and forking a process that has threads is unsafe anywhere.
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    with contextlib.closing(theirs), _interrupts_ignored():
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        process.start()
        processes.append(process)
    return ours


@contextlib.contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """A child inherits this, so Ctrl-C cannot make it print a traceback while it is still starting."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _taking(waiting: deque[int]) -> Iterator[int]:
    with contextlib.suppress(IndexError):
        while True:
            yield waiting.popleft()


def _feed(
    connection: Any,
    job: bytes,
    batches: Sequence[Batch],
    waiting: deque[int],
    returned: SimpleQueue[tuple[int, Done]],
) -> None:
    # Whatever goes wrong, the main thread does the batch itself and reports any fault that is real.
    with contextlib.suppress(Exception), contextlib.closing(connection):
        connection.send_bytes(job)
        connection.recv()
        for index in _taking(waiting):
            connection.send(batches[index])
            returned.put((index, connection.recv()))


def _serve(connection: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(50_000)  # As in the command's own process.
    with contextlib.suppress(Exception):
        work = connection.recv()
        connection.send("ready")
        while True:
            connection.send(work(connection.recv()))
