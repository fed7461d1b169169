"""Worker processes that need neither `fork` nor a `__main__` guard in the caller's program.

Each is a fresh interpreter that takes pickled tasks on its standard input, so it ends when its parent does.
"""

import gc
import os
import pickle
import queue
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

from examgen.errors import ExamgenError
from examgen.messages import Message

START = "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {0} import serve; serve()"


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def serve() -> None:
    """A worker's life: make the handler, then answer each task with its result or its error."""
    tasks, results = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print in a figure function must not reach the results
    gc.set_threshold(100_000)  # composing makes many small objects, and few that need collecting
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt, pickle.UnpicklingError):
        make, handler = pickle.load(tasks), None
        try:
            while True:
                task = pickle.load(tasks)
                try:
                    handler = handler or make()
                    result = handler(task)
                except (ExamgenError, OSError) as error:
                    result = error
                pickle.dump(result, results, pickle.HIGHEST_PROTOCOL)
                results.flush()
        finally:
            if handler:
                handler.close()
    os._exit(0)  # nothing is left to save, and a broken pipe would only complain


# The threads of Typst, NumPy and OpenCV would only take turns with the other workers.
_THREAD_COUNTS = ("RAYON_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "OPENCV_FOR_THREADS_NUM")


class _Worker:
    def __init__(self, setup: bytes) -> None:
        command = [sys.executable, "-c", START.format(__name__)]
        one_thread = os.environ | dict.fromkeys(_THREAD_COUNTS, "1")
        self._process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=one_thread)
        self._first = setup

    def __call__(self, task: Any) -> Any:
        try:
            self._process.stdin.write(self._first + pickle.dumps(task))
            self._process.stdin.flush()
            self._first, result = b"", pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            cause = Message("a worker process stopped")
            raise ExamgenError(cause, fix=Message("run the same command again, or add --jobs 1")) from None
        if isinstance(result, Exception):
            raise result
        return result

    def close(self) -> None:
        with suppress(OSError):
            self._process.stdin.close()
        self._process.stdout.close()
        self._process.wait()


def run(make: Callable[[], Any], tasks: Iterable[Any], jobs: int) -> Iterator[Any]:
    """`make()(task)` for each task, in order, with only a few under way at a time. The handler has a `close`."""
    if jobs <= 1:
        with closing(make()) as handler:
            yield from map(handler, tasks)
        return
    setup = pickle.dumps(sys.path) + pickle.dumps(make)
    workers = [_Worker(setup) for _ in range(jobs)]
    idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def hand_over(task: Any) -> Any:
        worker = idle.get()
        try:
            return worker(task)
        finally:
            idle.put(worker)

    threads, under_way = ThreadPoolExecutor(jobs), deque[Future[Any]]()
    try:
        for task in tasks:
            under_way.append(threads.submit(hand_over, task))
            if len(under_way) > 2 * jobs:
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    finally:
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()
