"""Chooses sensors on the earlier half of some rows, by Acuity and by pivoted QR on the leading modes, and scores both on the later half.

The baseline follows SSPOR of PySensors with its SVD basis: as many modes as sensors, from a randomised SVD of the centred rows.
It prints the RMS errors of Acuity, of the baseline, and of the baseline's sites under Acuity's estimate, and then the two times.

Usage: pivoted_qr.py ROWS.npy NOISE_SHARE COUNT
"""
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg
from numpy import ndarray

import acuity

# The randomised SVD takes this many more directions than it needs, and refines them so many times.
OVERSAMPLES = 10
POWER_ITERATIONS = 5

REPEATS = 3


def leading_modes(anomalies: ndarray, count: int) -> ndarray:
    """One column a mode."""
    directions = np.random.default_rng(0).standard_normal((anomalies.shape[1], count + OVERSAMPLES))
    for _ in range(POWER_ITERATIONS):
        directions = np.linalg.qr(anomalies.T @ (anomalies @ directions))[0]
    span = np.linalg.qr(anomalies @ directions)[0]
    return np.asarray(np.linalg.svd(span.T @ anomalies, full_matrices=False)[2][:count].T)


def by_pivoting(rows: ndarray, count: int) -> tuple[ndarray, ndarray]:
    """The sites, and the modes that are fitted to their readings."""
    modes = leading_modes(rows - rows.mean(axis=0), count)
    pivots = scipy.linalg.qr(modes.T, pivoting=True, mode="r")[1]
    return pivots[:count], modes


def best_seconds(work: Callable[[], Any]) -> float:
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def main(path: str, noise_share: str, sensors: str) -> None:
    warnings.simplefilter("ignore", acuity.AcuityWarning)
    count = int(sensors)
    earlier, later = np.array_split(np.load(path), 2)
    noise = float(np.sqrt(float(noise_share) * earlier.var(axis=0, ddof=1).mean()))
    readings = later + noise * np.random.default_rng(1).standard_normal(later.shape)

    def error(estimates: ndarray) -> float:
        return float(np.sqrt(np.mean((estimates - later) ** 2)))

    def estimated_from(**network: Any) -> ndarray:
        return acuity.estimate(readings=earlier, noise=noise, new=readings, **network).to_numpy()[:, ::2]

    def design() -> acuity.Answer:
        return acuity.design(readings=earlier, noise=noise, count=count)

    answer = design()
    our_seconds = best_seconds(design)
    sites, modes = by_pivoting(earlier, count)
    their_seconds = best_seconds(lambda: by_pivoting(earlier, count))

    mean = earlier.mean(axis=0)
    fitted = mean + (modes @ np.linalg.solve(modes[sites], (readings - mean)[:, sites].T)).T
    at_their_sites = estimated_from(installed=[answer.names[site] for site in sites])
    print(error(estimated_from(design=answer)), error(fitted), error(at_their_sites), our_seconds, their_seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
