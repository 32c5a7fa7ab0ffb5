"""Times the NumPy baselines on rows that the benchmarks hand over, and prints the result and the best time in seconds.

Usage: baseline.py FOLDER_OF_BASELINES ROWS_FILE STATIONS (variance LIMIT | mean LIMIT | count NOISE K)
"""
import importlib
import sys
import time

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
baselines = importlib.import_module("baselines")

CAP = 25
REPEATS = 5
ENOUGH_SECONDS = 3

rows = np.fromfile(sys.argv[2]).reshape(int(sys.argv[3]), -1).T
task, number = sys.argv[4], float(sys.argv[5])


def work() -> float:
    anomalies = (rows - rows.mean(0)) / np.sqrt(len(rows) - 1)
    if task != "count":
        return float(baselines.variance_design(anomalies.T @ anomalies, number, CAP, task == "mean"))
    factor = np.linalg.qr(anomalies, mode="r") if len(rows) > rows.shape[1] else anomalies
    return float(baselines.greedy_with_swaps(np.ascontiguousarray(factor.T), number, int(sys.argv[6])))


times: list[float] = []
while len(times) < REPEATS and sum(times) < ENOUGH_SECONDS:
    started = time.perf_counter()
    result = work()
    times.append(time.perf_counter() - started)
print(result, min(times))
