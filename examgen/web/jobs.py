"""Long commands. Each runs in a process of its own, which stops when it is cancelled or when the desk is gone."""

import os
import pickle
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

import examgen
from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.render.workers import START

_PAUSE = 0.1  # seconds between reports of progress


class Call(NamedTuple):
    command: str  # a function of `examgen`
    arguments: tuple[Any, ...]
    options: Mapping[str, Any]


class State(StrEnum):
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"
    WOULD_LOSE = "would_lose"  # it stopped to ask; `warnings` say what would be lost


class Outcome(NamedTuple):
    state: State
    warnings: list[str] = []
    notes: list[str] = []
    error: ExamgenError | None = None


class Progress(NamedTuple):
    task: str = ""
    done: int = 0
    total: int = 0


@dataclass
class Job:
    call: Call
    screen: str  # the one that shows it
    download: str = ""  # the address of a file that the user is waiting for
    progress: Progress = Progress()
    outcome: Outcome = Outcome(State.RUNNING)
    cancelling: threading.Event = field(default_factory=threading.Event)

    @property
    def is_running(self) -> bool:
        return self.outcome.state is State.RUNNING


class Jobs:
    """The running or last job of each exam."""

    def __init__(self) -> None:
        self._jobs: dict[Path, Job] = {}
        self._lock = threading.Lock()

    def of(self, exam: Path) -> Job | None:
        return self._jobs.get(exam)

    def start(self, exam: Path, job: Job) -> bool:
        """False if one is running for this exam."""
        with self._lock:
            if (last := self.of(exam)) and last.is_running:
                return False
            self._jobs[exam] = job
        threading.Thread(target=_follow, args=[job], daemon=True).start()
        return True


def _follow(job: Job) -> None:
    """Start the job's process, and answer each report of progress with whether to go on."""
    command = [sys.executable, "-c", START.format(__name__)]
    outcome = Outcome(State.FAILED, error=ExamgenError(Message("the work stopped"), fix=Message("try again")))
    with (
        suppress(EOFError, OSError, pickle.UnpicklingError),
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process,
    ):
        pipes: Any = process
        reply = pickle.dumps(sys.path) + pickle.dumps(job.call)
        while True:
            pipes.stdin.write(reply)
            pipes.stdin.flush()
            report = pickle.load(pipes.stdout)
            if isinstance(report, Outcome):
                outcome = report
                break
            job.progress = report
            reply = pickle.dumps(not job.cancelling.is_set())
    job.outcome = outcome


class _Stop(Exception):
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


def stop_to_ask(losses: list[str]) -> bool:
    """For the `confirm` of `grade`."""
    raise _Stop(Outcome(State.WOULD_LOSE, losses))


def serve() -> None:
    """The life of a job's process."""
    reports = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not reach the reports
    last_report = 0.0

    def send(report: Progress | Outcome) -> None:
        pickle.dump(report, reports)
        reports.flush()

    def progress(task: str, done: int, total: int) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > _PAUSE or done == total:
            last_report = time.monotonic()
            with suppress(EOFError, OSError):
                send(Progress(task, done, total))
                if pickle.load(sys.stdin.buffer):
                    return
            raise _Stop(Outcome(State.CANCELLED))

    with suppress(EOFError, OSError, KeyboardInterrupt):
        send(_outcome(pickle.load(sys.stdin.buffer), progress))
    os._exit(0)  # all is saved, and a broken pipe would only complain


def _outcome(call: Call, progress: Any) -> Outcome:
    try:
        result = getattr(examgen, call.command)(*call.arguments, **call.options, progress=progress)
    except _Stop as stop:
        return stop.outcome
    except ExamgenError as error:
        return Outcome(State.FAILED, error=error)
    except Exception as error:
        traceback.print_exc()
        cause = Message("examgen has a fault: {cause}", cause=f"{type(error).__name__}: {error}")
        return Outcome(State.FAILED, error=ExamgenError(cause))
    return Outcome(State.DONE, result.warnings, getattr(result, "notes", []))
