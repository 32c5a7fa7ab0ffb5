"""Writes arrays into a pipe as fast as the system allows."""

import ctypes
import sys
from contextlib import suppress
from io import FileIO
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A wide pipe takes a large array in fewer turns. This is the most that Linux grants to every user.
PIPE_BYTES = 1 << 20

# A smaller array is copied sooner than it is lent.
LEAST_BYTES_LENT = 1 << 18


def widen(pipe: FileIO) -> None:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def write(pipe: FileIO, data: bytes | memoryview) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[pipe.write(rest) :]


def write_array(pipe: FileIO, array: NDArray[Any]) -> None:
    """The array is contiguous, and must stay as it is until the other end has read it."""
    data = array.reshape(-1).view(np.uint8)
    lent = _lend(pipe, data) if sys.platform == "linux" and data.size >= LEAST_BYTES_LENT else 0
    write(pipe, data[lent:].data)


def _lend(pipe: FileIO, data: NDArray[np.uint8]) -> int:
    """Linux can put the array's own pages into the pipe, which spares the slower of two copies. Gives how many bytes it took."""
    vmsplice = ctypes.CDLL(None).vmsplice
    vmsplice.restype = ctypes.c_ssize_t
    lent = 0
    while lent < data.size:
        start_and_length = (ctypes.c_size_t * 2)(data.ctypes.data + lent, data.size - lent)
        count = vmsplice(pipe.fileno(), start_and_length, ctypes.c_size_t(1), 0)
        if count <= 0:
            break
        lent += count
    return lent
