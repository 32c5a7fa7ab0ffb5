"""One worker process, and the messages on its two pipes."""

import json
import os
import select
import struct
import subprocess
import sys
from collections.abc import Sequence
from io import FileIO
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import WorkerError
from ._pipes import widen, write, write_array

HOME = Path(__file__).parent / "_bin"

# A message is this mark, the lengths of its JSON and of its numbers, and then those two.
MARK = b"\0acuity\0"
LENGTHS = struct.Struct("<qq")

CHUNK_BYTES = 1 << 16

# Python acts on an interrupt that reached another thread only between waits, so no wait is long.
WAIT_MILLISECONDS = 100

# A worker whose input has ended needs this long at most, to remove any file that it had half written.
GRACE_SECONDS = 0.4

MOST_BYTES_QUOTED = 2000


class Reply(NamedTuple):
    fields: dict[str, Any]
    numbers: NDArray[np.float64]


class Process:
    """A running worker. It ends when its input is closed, which the system does when Python ends, in whatever way."""

    def __init__(self) -> None:
        program = HOME / ("Acuity.Cli.exe" if sys.platform == "win32" else "Acuity.Cli")
        try:
            self._child = subprocess.Popen(
                [program, "worker"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                # The runtime would listen on a socket for debuggers.
                env={**os.environ, "DOTNET_EnableDiagnostics": "0"},
                # Ctrl-C in a terminal is for Python. It must not end a call that another thread is making.
                start_new_session=True,
            )
        except OSError as fault:
            raise WorkerError(f"The worker cannot be started: {fault}") from fault
        self._input = cast(FileIO, self._child.stdin)
        self._output = cast(FileIO, self._child.stdout)
        self._unread = b""
        widen(self._input)

    def is_alive(self) -> bool:
        return self._child.poll() is None

    def ask(self, text: bytes, blocks: Sequence[NDArray[Any]] = ()) -> Reply:
        """Sends a message, and waits for the reply. Each block is contiguous, and goes into the pipe from where it lies."""
        lengths = LENGTHS.pack(len(text), sum(block.nbytes for block in blocks))
        try:
            write(self._input, MARK + lengths + text)
            for block in blocks:
                write_array(self._input, block)
        except OSError:
            raise self._death() from None
        return self.receive()

    def receive(self) -> Reply:
        """Reads the next message. Whatever the process printed before it is passed over."""
        while MARK not in self._unread:
            self._unread = self._unread[-MOST_BYTES_QUOTED:]
            chunk = bytearray(CHUNK_BYTES)
            count = self._read_some(memoryview(chunk))
            self._unread += chunk[:count]
        self._unread = self._unread.partition(MARK)[2]
        text_bytes, number_bytes = LENGTHS.unpack(self._read(LENGTHS.size))
        fields = json.loads(self._read(text_bytes))
        return Reply(fields, np.frombuffer(self._read(number_bytes), dtype=np.float64))

    def end(self) -> None:
        """Ends the process, whatever it is doing, and waits for that."""
        self._output.close()
        self._wait_for_the_end()

    def disown(self) -> None:
        """In a fork: lets go of the parent's worker, and leaves it running."""
        self._input.close()
        self._output.close()

        # A Popen warns if it is dropped while it takes its process to be running.
        self._child.returncode = 0

    def _read(self, count: int) -> bytearray:
        data = bytearray(count)
        filled = min(count, len(self._unread))
        data[:filled] = self._unread[:filled]
        self._unread = self._unread[filled:]
        while filled < count:
            filled += self._read_some(memoryview(data)[filled:])
        return data

    def _read_some(self, target: memoryview) -> int:
        if sys.platform != "win32":
            pipe = select.poll()
            pipe.register(self._output, select.POLLIN)
            while not pipe.poll(WAIT_MILLISECONDS):
                if not self.is_alive():
                    raise self._death()
        count = self._output.readinto(target)
        if not count:
            raise self._death()
        return count

    def _wait_for_the_end(self) -> None:
        self._input.close()
        try:
            self._child.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()

    def _death(self) -> WorkerError:
        """The worker has ended. What it printed last may say why."""
        self._wait_for_the_end()
        if sys.platform != "win32":
            # A fork that was made just as the worker started may hold the pipe open.
            os.set_blocking(self._output.fileno(), False)
        printed = (self._unread + (self._output.readall() or b"")).partition(MARK)[0]
        status = self._child.returncode
        cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        last_words = printed[-MOST_BYTES_QUOTED:].decode(errors="replace").strip()
        message = f"The worker {cause}. The next call starts another."
        return WorkerError(f"{message} It printed: {last_words}" if last_words else message)
