"""Times what a user's own model costs from Python.

Usage: models.py loop | executor | estimate FOLDER | filterpy FOLDER | record FOLDER ROWS GAPS
"""
import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy import ndarray

import acuity

STATES = 10
SENSORS = 4
PRECISION = 4.0
REPEATS = 3


def lorenz63(states: ndarray, _step: int) -> ndarray:
    """One step of Euler's method."""
    x, y, z = states.T
    return np.asarray(states + 0.01 * np.column_stack([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]))


def identity(states: ndarray, _step: int) -> ndarray:
    return states


def slow(states: ndarray, step: int) -> ndarray:
    """Keeps a core busy for 50 ms a member."""
    end = time.process_time() + 0.05 * len(states)
    while time.process_time() < end:
        pass
    return lorenz63(states, step)


def problem_of(model: acuity.Model, members: int) -> dict[str, Any]:
    prior = {"kind": "model", "model": model, "mean": [1, 1, 20], "covariance": 1, "filter": {"name": "etkf", "members": members}}
    return {"prior": prior, "bound": {"variance": 0.25}, "sensors": {"maxPrecision": 100}}


def seconds_of(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def loop() -> None:
    """Prints the median seconds of a cycle: of the first hundred, and of the later half."""
    random = np.random.default_rng(1)
    sensing = acuity.Loop(problem_of(acuity.Model(lorenz63, identity, process_noise=0.1), members=20))

    def cycle() -> None:
        read = sensing.plan().precisions > 0
        sensing.assimilate(np.where(read, sensing.mean + random.normal(0, 0.5, 3), np.nan))

    times = [seconds_of(cycle) for _ in range(2000)]
    print(statistics.median(times[:100]), statistics.median(times[1000:]))


def executor() -> None:
    """Prints the seconds and the cost of a design, without an executor and with two processes."""
    acuity.design(problem_of(acuity.Model(lorenz63, identity), members=40))
    figures: list[float | None] = []
    with ProcessPoolExecutor(2) as pool:
        for chosen in (None, pool):
            started = time.perf_counter()
            answer = acuity.design(problem_of(acuity.Model(slow, identity, executor=chosen), members=40))
            figures += [time.perf_counter() - started, answer.cost]
    print(*figures)


def matrices() -> tuple[ndarray, ndarray, ndarray]:
    """The transition, the process noise and the sensor matrix of a stable model."""
    random = np.random.default_rng(1)
    rotation, _ = np.linalg.qr(random.standard_normal((STATES, STATES)))
    return 0.95 * rotation, 0.1 * np.eye(STATES), random.standard_normal((SENSORS, STATES))


def record(folder: str, count: str, gaps: str) -> None:
    """Writes the problem, and so many rows of its readings, of which a share are gaps."""
    transition, noise, sensors = matrices()
    model = {"name": "linear", "transition": transition.tolist(), "processNoise": noise.tolist(), "sensorMatrix": sensors.tolist()}
    prior = {"kind": "model", "model": model, "mean": [0] * STATES, "covariance": 1}
    problem = {"version": 1, "prior": prior, "standing": True, "bound": {"variance": 1}, "sensors": {"installed": PRECISION}}
    Path(folder, "problem.json").write_text(json.dumps(problem))

    random = np.random.default_rng(2)
    states = random.multivariate_normal(np.zeros(STATES), noise, int(count))
    for row in range(1, len(states)):
        states[row] += transition @ states[row - 1]
    readings = states @ sensors.T + random.normal(0, PRECISION**-0.5, (len(states), SENSORS))
    readings[random.random(len(states)) < float(gaps)] = np.nan
    header = ",".join(f"m{sensor + 1}" for sensor in range(SENSORS))
    np.savetxt(Path(folder, "record.csv"), readings, fmt="%.6f", delimiter=",", header=header, comments="")


def by_filterpy(readings: ndarray) -> ndarray:
    """Each state's estimate, and its standard deviation."""
    from filterpy.kalman import KalmanFilter  # type: ignore[import-untyped]

    kalman = KalmanFilter(STATES, SENSORS)
    kalman.F, kalman.Q, kalman.H = matrices()
    kalman.R = np.eye(SENSORS) / PRECISION
    kalman.x = np.zeros(STATES)
    rows = np.fromiter(readings, dtype=object)
    rows[np.isnan(readings[:, 0])] = None
    means, covariances, _, _ = kalman.batch_filter(rows)
    return np.stack([means, np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))], axis=2).reshape(len(readings), -1)


def read(path: Path) -> ndarray:
    return np.loadtxt(path, delimiter=",", skiprows=1)


def filterpy(folder: str) -> None:
    """The script that the tool is compared with: from a CSV file to another."""
    np.savetxt(Path(folder, "filterpy.csv"), by_filterpy(read(Path(folder, "record.csv"))), fmt="%.17g", delimiter=",")


def estimate(folder: str) -> None:
    """Prints the best seconds of Acuity and of FilterPy on rows in memory, and their largest difference."""
    readings = read(Path(folder, "record.csv"))

    def by_acuity() -> ndarray:
        return acuity.estimate(Path(folder, "problem.json"), new=readings).to_numpy()

    turns = [(seconds_of(by_acuity), seconds_of(lambda: by_filterpy(readings))) for _ in range(REPEATS)]
    print(*np.min(turns, axis=0), np.abs(by_acuity() - by_filterpy(readings)).max())


if __name__ == "__main__":
    warnings.simplefilter("ignore", acuity.AcuityWarning)
    tasks: list[Callable[..., None]] = [loop, executor, record, filterpy, estimate]
    {task.__name__: task for task in tasks}[sys.argv[1]](*sys.argv[2:])
