"""Models for the tests. They stand in a module, so that other processes can run them."""

import os
import signal
import time

import numpy as np

import acuity

START = {"kind": "model", "mean": [-5.9, -5.5, 24.6], "covariance": 4}
BUILT_IN = {"name": "lorenz63", "timeStep": 0.02, "substeps": 4, "processNoise": 0.05}


def slope(x):
    return np.column_stack([10 * (x[:, 1] - x[:, 0]), x[:, 0] * (28 - x[:, 2]) - x[:, 1], x[:, 0] * x[:, 1] - 8 / 3 * x[:, 2]])


def lorenz(x, k):
    for _ in range(4):
        first = slope(x)
        second = slope(x + 0.01 * first)
        third = slope(x + 0.01 * second)
        fourth = slope(x + 0.02 * third)
        x = x + 0.02 / 6 * (first + 2 * second + 2 * third + fourth)
    return x


def same(x, k):
    return x


def failing(x, k):
    raise LookupError(f"no table for step {k}")


def sleeping(x, k):
    time.sleep(1)
    return x


def lorenz_that_kills_its_process_once(marker, x, k):
    if k == 2:
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            return lorenz(x, k)
        os.kill(os.getpid(), signal.SIGKILL)
    return lorenz(x, k)


def model(step=lorenz, observe=same, **settings):
    return acuity.Model(step, observe, states=["x", "y", "z"], sensors=["m1", "m2", "m3"], process_noise=0.05, **settings)


def problem(model, filter="ukf", steps=1, **settings):
    prior = {**START, "model": model, "steps": steps, "filter": {"name": filter, **settings}}
    return {"prior": prior, "bound": {"variance": 0.5}, "sensors": {"cost": [1, 2, 1], "maxPrecision": 20}}
