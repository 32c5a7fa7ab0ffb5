"""An ensemble Kalman filter on Lorenz-96 that asks Acuity, in every cycle, which states to read and how precisely.

Usage: python lorenz96.py [CYCLES]
"""

import sys
import warnings
from typing import NamedTuple

import numpy as np
from numpy import ndarray

import acuity

STATES = 40
MEMBERS = 80
FORCING = 8.0
TIME_STEP = 0.05
SPIN_UP_STEPS = 500

# Every state is to be known to this standard deviation. The best sensor on offer has the second.
BOUND = 0.3
NOISE = 0.1

# The design leans on this very ensemble, so its spread understates the error. Inflation makes up for that.
INFLATION = 1.05


class Cycle(NamedTuple):
    sensors: int
    cost: float
    largest_spread: float
    error: float


def tendency(states: ndarray) -> ndarray:
    return np.asarray((np.roll(states, -1, -1) - np.roll(states, 2, -1)) * np.roll(states, 1, -1) - states + FORCING)


def advance(states: ndarray) -> ndarray:
    """One step of the classical Runge-Kutta method."""
    first = tendency(states)
    second = tendency(states + TIME_STEP / 2 * first)
    third = tendency(states + TIME_STEP / 2 * second)
    fourth = tendency(states + TIME_STEP * third)
    return np.asarray(states + TIME_STEP / 6 * (first + 2 * second + 2 * third + fourth))


def assimilate(members: ndarray, read: ndarray, readings: ndarray, precisions: ndarray) -> ndarray:
    """The ensemble transform Kalman filter, for direct readings of some states."""
    mean = members.mean(axis=0)
    anomalies = members - mean
    weights = np.sqrt(precisions / (len(members) - 1))
    seen = anomalies[:, read] * weights
    values, vectors = np.linalg.eigh(np.eye(len(members)) + seen @ seen.T)
    shift = (vectors / values) @ vectors.T @ seen @ ((readings - mean[read]) * weights)
    transform = (vectors / np.sqrt(values)) @ vectors.T
    return np.asarray(mean + (shift + transform) @ anomalies)


def run(cycles: int, random: np.random.Generator) -> list[Cycle]:
    truth = FORCING + random.standard_normal(STATES)
    for _ in range(SPIN_UP_STEPS):
        truth = advance(truth)
    members = truth + BOUND * (random.standard_normal(STATES) + random.standard_normal((MEMBERS, STATES)))

    history = []
    for _ in range(cycles):
        truth = advance(truth)
        members = advance(members)
        members += (INFLATION - 1) * (members - members.mean(axis=0))

        answer = acuity.design(states=members, measurements=members, std=BOUND, noise=NOISE)
        if not answer.succeeded:
            raise RuntimeError(answer)
        read = np.flatnonzero(answer.precisions)
        precisions = answer.precisions[read]
        readings = truth[read] + random.standard_normal(len(read)) / np.sqrt(precisions)
        members = assimilate(members, read, readings, precisions)

        error = np.sqrt(np.mean((members.mean(axis=0) - truth) ** 2))
        history.append(Cycle(len(read), answer.cost or 0, members.std(axis=0, ddof=1).max(), error))
    return history


def main(cycles: str = "500") -> None:
    # Each design would warn that the ensemble is small. The true error is measured here instead.
    warnings.simplefilter("ignore", acuity.AcuityWarning)
    history = np.array(run(int(cycles), np.random.default_rng(0)))
    mean = Cycle(*history.mean(axis=0))
    print(f"A cycle reads {mean.sensors:.1f} of {STATES} states, at a cost of {mean.cost:.1f}.")
    print(f"The largest spread is {mean.largest_spread:.3f}, for a bound of {BOUND}. The true RMS error is {mean.error:.3f}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
