"""The one worker that all calls of this process share. It is started by the first call, and again after it has ended."""

import atexit
import os
import sys
import threading
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ._errors import InputError
from ._process import Process

Outcome = TypeVar("Outcome")


class Keyword(NamedTuple):
    """One option of a command, as the worker describes it."""

    takes_a_file: bool
    form: str | None
    description: str


class Worker:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Process | None = None
        self._talking: int | None = None
        self._keywords: dict[str, dict[str, Keyword]] = {}

    def keywords(self, command: str) -> dict[str, Keyword]:
        if not self._keywords:
            self.in_turn(lambda _: None)
        return self._keywords[command]

    def in_turn(self, talk: Callable[[Process], Outcome]) -> Outcome:
        """Gives the running worker to one thread at a time.

        Whatever breaks off a turn, such as Ctrl-C, leaves a message half sent or unanswered. So the worker is ended, which also
        stops its work at once. This is no context manager, since Ctrl-C could strike inside that and leave the lock held.
        """
        self._refuse_a_nested_call()
        with self._lock:
            try:
                self._talking = threading.get_ident()
                return talk(self._running())
            except BaseException:
                self._end()
                raise
            finally:
                self._talking = None

    def stop(self) -> None:
        self._refuse_a_nested_call()
        with self._lock:
            self._end()

    def stop_if_idle(self) -> None:
        """At exit, a daemon thread may be in a call. Its worker is left to end with this process."""
        if not self._lock.locked():
            self.stop()

    def start_afresh_in_a_fork(self) -> None:
        """The lock may be held by a thread that the fork does not have."""
        self._talking = None
        self._lock = threading.Lock()
        if self._process is not None:
            self._process.disown()
            self._process = None

    def _refuse_a_nested_call(self) -> None:
        if self._talking == threading.get_ident() and self._lock.locked():
            raise InputError("A model's function cannot call acuity, whose one worker is waiting for that function.")

    def _running(self) -> Process:
        if self._process is not None and self._process.is_alive():
            return self._process
        self._end()
        self._process = Process()
        greeting = self._process.receive().fields
        self._keywords = {command: {name: Keyword(*entry) for name, entry in keywords.items()} for command, keywords in greeting.items()}
        return self._process

    def _end(self) -> None:
        process = self._process
        self._process = None
        if process is not None:
            process.end()


WORKER = Worker()
atexit.register(WORKER.stop_if_idle)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=WORKER.start_afresh_in_a_fork)


def shutdown() -> None:
    """Ends the worker, which frees its memory. The next call starts another."""
    WORKER.stop()
