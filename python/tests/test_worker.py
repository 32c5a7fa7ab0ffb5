"""The worker's life: interrupts, threads, forks and deaths. These tests look at processes as Linux shows them."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import acuity
from acuity import _process
from acuity._worker import WORKER

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="This needs the signals and the /proc of Linux.")

# No test measures time. This only ends one that would hang.
PATIENCE_SECONDS = 60

PREAMBLE = """
import os, signal, sys, threading, time, warnings
import numpy as np
import acuity
from acuity._worker import WORKER
warnings.simplefilter("ignore")
rows = np.random.default_rng(1).standard_normal((50, 4))
def cost(): return acuity.design(readings=rows, std=0.5).cost
def endless(): acuity.compare(readings=rows, std=0.5, repeat=1_000_000)
first = cost()
print(WORKER._process._child.pid, flush=True)
"""


def worker_id():
    acuity.design(readings=np.eye(3), std=1)
    return WORKER._process._child.pid


def status_of(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return ["Z"]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_until_gone(process):
    wait_until(lambda: status_of(process)[0] == "Z")


def wait_until_busy(process):
    """Until it has used another half second of processor time, which only an endless call explains."""

    def ticks():
        return int(status_of(process)[11])

    start = ticks()
    wait_until(lambda: ticks() > start + os.sysconf("SC_CLK_TCK") / 2)


@contextmanager
def python(script):
    """Another Python, in a process group of its own as under a shell, and the id of its worker."""
    command = [sys.executable, "-c", PREAMBLE + script]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, start_new_session=True) as child:
        try:
            yield child, int(child.stdout.readline())
        finally:
            child.kill()


def test_one_worker_serves_every_call_and_holds_no_socket():
    worker = worker_id()
    assert worker_id() == worker
    opened = [os.readlink(link) for link in Path(f"/proc/{worker}/fd").iterdir()]
    assert any(target.startswith("pipe:") for target in opened)
    assert not any(target.startswith("socket:") for target in opened)


def test_ctrl_c_ends_the_work_and_the_next_call_works():
    script = "try: endless()\nexcept KeyboardInterrupt: print(cost() == first, flush=True)\ninput()"
    with python("signal.signal(signal.SIGINT, signal.default_int_handler)\n" + script) as (child, worker):
        wait_until_busy(worker)
        os.killpg(child.pid, signal.SIGINT)
        assert child.stdout.readline() == "True\n"
        assert status_of(worker)[0] == "Z"


def test_ctrl_c_while_waiting_for_a_turn_leaves_another_threads_call_alone():
    script = """
signal.signal(signal.SIGINT, signal.default_int_handler)
other = threading.Thread(target=endless, daemon=True)
other.start()
while not WORKER._lock.locked(): time.sleep(0.01)
try: cost()
except KeyboardInterrupt: print("interrupted", flush=True)
input()
"""
    with python(script) as (child, worker):
        wait_until_busy(worker)
        os.killpg(child.pid, signal.SIGINT)
        assert child.stdout.readline() == "interrupted\n"
        wait_until_busy(worker)


def test_a_call_that_is_broken_off_in_its_message_does_not_spoil_the_next(rows, expected, monkeypatch):
    def interrupt(pipe, array):
        raise KeyboardInterrupt

    with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):
        patched.setattr(_process, "write_array", interrupt)
        acuity.design(readings=rows, std=0.5)
    assert acuity.design(readings=rows, std=1).precisions == expected


def test_threads_each_get_their_own_answer(rows):
    def cost(std):
        return acuity.design(readings=rows, std=std).cost

    bounds = np.linspace(0.3, 1.3, 40)
    alone = [cost(std) for std in bounds]
    acuity.shutdown()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(cost, bounds)) == alone


def test_a_fork_gets_a_worker_of_its_own_even_in_the_middle_of_a_call():
    script = """
import multiprocessing
def in_a_fork(_): return cost(), WORKER._process._child.pid
with multiprocessing.get_context("fork").Pool(2) as pool: answers = pool.map(in_a_fork, range(4))
assert cost() == first
threading.Thread(target=endless, daemon=True).start()
while not WORKER._lock.locked(): time.sleep(0.01)
with multiprocessing.get_context("fork").Pool(1) as pool: answers += pool.map(in_a_fork, range(1))
print(all(found == first for found, _ in answers), *{worker for _, worker in answers}, flush=True)
input()
"""
    with python(script) as (child, worker):
        agreed, *others = child.stdout.readline().split()
        assert agreed == "True"
        assert str(worker) not in others
        for other in others:
            wait_until_gone(other)
        wait_until_busy(worker)


def test_a_worker_that_dies_in_a_call_is_an_error_and_is_started_again(rows, expected):
    worker = worker_id()
    killer = threading.Thread(target=lambda: (wait_until_busy(worker), os.kill(worker, signal.SIGKILL)))
    killer.start()
    with pytest.raises(acuity.WorkerError, match="was killed by signal 9"):
        acuity.compare(readings=rows, std=1, repeat=1_000_000)
    killer.join()
    assert acuity.design(readings=rows, std=1).precisions == expected


def test_a_worker_that_died_between_calls_is_started_again(rows, expected):
    worker = worker_id()
    os.kill(worker, signal.SIGKILL)
    os.waitid(os.P_PID, worker, os.WEXITED | os.WNOWAIT)
    assert acuity.design(readings=rows, std=1).precisions == expected


def test_a_worker_that_cannot_start_says_why(rows, tmp_path, monkeypatch):
    acuity.shutdown()
    monkeypatch.setattr(_process, "HOME", tmp_path)
    with pytest.raises(acuity.WorkerError, match="cannot be started"):
        acuity.design(readings=rows, std=1)
    program = tmp_path / "Acuity.Cli"
    program.write_text("#!/bin/sh\necho a library is missing >&2\nexit 127\n")
    program.chmod(0o755)
    with pytest.raises(acuity.WorkerError, match=r"ended with status 127.* It printed: a library is missing"):
        acuity.design(readings=rows, std=1)


@pytest.mark.parametrize("script", ["input()", "endless()"], ids=["idle", "busy"])
def test_no_worker_outlives_a_parent_that_is_killed(script):
    with python(script) as (child, worker):
        if script == "endless()":
            wait_until_busy(worker)
        child.kill()
        wait_until_gone(worker)


def test_no_worker_outlives_a_parent_whose_pipe_another_process_holds():
    script = """
import subprocess
subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], pass_fds=[WORKER._process._input.fileno()])
print(flush=True)
time.sleep(1000)
"""
    with python(script) as (child, worker):
        child.stdout.readline()
        child.kill()
        wait_until_gone(worker)


def test_no_worker_outlives_a_parent_that_ends():
    with python("threading.Thread(target=endless, daemon=True).start()") as (child, worker):
        assert child.wait(PATIENCE_SECONDS) == 0
        wait_until_gone(worker)
