"""Times calls of the Python package. For each line of its input it makes one call, and prints the seconds and the cost.

Usage: calls.py ROWS.npy ensemble|array|frame STD CAP
"""
import sys
import time
import warnings
from typing import Any

import numpy as np
from numpy import ndarray

import acuity


def prior(rows: ndarray, form: str) -> dict[str, Any]:
    if form == "ensemble":
        return {"states": rows, "measurements": rows}
    if form == "array":
        return {"readings": rows}

    import pandas as pd

    times = pd.date_range("2020-01-01", periods=len(rows), freq="60min")
    return {"readings": pd.DataFrame(rows, index=times, columns=[f"S{station}" for station in range(rows.shape[1])])}


def main(path: str, form: str, std: str, cap: str) -> None:
    warnings.simplefilter("ignore", acuity.AcuityWarning)
    keywords = prior(np.load(path), form)
    for _ in sys.stdin:
        started = time.perf_counter()
        answer = acuity.design(**keywords, std=float(std), max_precision=float(cap))
        print(time.perf_counter() - started, answer.cost, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
