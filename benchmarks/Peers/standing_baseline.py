"""Times the NumPy design of a standing network, and prints its cost and its best time in seconds.

Usage: standing_baseline.py FOLDER_OF_STANDING_PY MATRIX_FILE COLUMNS (variance | mean | matrix) LIMIT CAP

The file holds the transition, the process noise and a column of costs side by side. Each state has a sensor.
"""
import importlib
import sys
import time

import numpy as np

REPEATS = 20
ENOUGH_SECONDS = 2


def main(folder: str, path: str, columns: str, kind: str, limit: str, cap: str) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    standing = importlib.import_module("standing")
    table = np.fromfile(path).reshape(int(columns), -1).T
    states = len(table)
    transition = table[:, :states].copy()
    noise = table[:, states:-1].copy()
    costs = table[:, -1].copy()
    identity = np.eye(states)
    targets = identity / np.sqrt(float(limit))
    caps = np.full(states, float(cap))

    times: list[float] = []
    while len(times) < REPEATS and sum(times) < ENOUGH_SECONDS:
        started = time.perf_counter()
        design = standing.design(transition, noise, identity, targets, kind, costs, caps)
        times.append(time.perf_counter() - started)
    print(float(design["cost"]), min(times))


main(*sys.argv[1:])
