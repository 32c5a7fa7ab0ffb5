"""A user's own simulator, and the calls that the worker makes to it."""

import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from concurrent import futures
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._process import WAIT_MILLISECONDS, Reply
from ._values import is_collection

Function: TypeAlias = Callable[[NDArray[np.float64], int], ArrayLike]

USUAL_TASKS = 64

# Giving up this long after the worker has makes sure that it has.
LATE_SECONDS = 0.05


class Model:
    """A simulator, which stands wherever a problem has a `model`.

    `step(x, k)` gives the next states, from k = 0, and `observe(x, k)` what each sensor reads, from k = 1. Both take an array with one
    row a member, return one without noise, and must treat each row by itself. `states` and `sensors` are their names or their numbers.
    `process_noise` is added after each step: a variance, one for each state, or a covariance.

    With an `executor`, the members are split into up to `tasks` arrays, which it runs. The split does not depend on the executor, so
    neither does the result.

    For the filter "ekf", `step_jacobian(x, k)` and `observe_jacobian(x, k)` may give the derivatives at one state, a flat array.

    For a filter with a "localization", `state_coordinates` and `sensor_coordinates` have one row a state or a sensor, with up to three
    columns. Without coordinates of their own, the sensors lie at the states of their names.
    """

    def __init__(
        self,
        step: Function,
        observe: Function,
        states: Iterable[Hashable] | int | None = None,
        sensors: Iterable[Hashable] | int | None = None,
        process_noise: ArrayLike | None = None,
        executor: futures.Executor | None = None,
        *,
        tasks: int = USUAL_TASKS,
        step_jacobian: Function | None = None,
        observe_jacobian: Function | None = None,
        state_coordinates: ArrayLike | None = None,
        sensor_coordinates: ArrayLike | None = None,
    ) -> None:
        jacobians = {"step_jacobian": step_jacobian, "observe_jacobian": observe_jacobian}
        self._jacobians = {name: function for name, function in jacobians.items() if function is not None}
        self._functions = {"step": step, "observe": observe, **self._jacobians}
        for name, function in self._functions.items():
            if not callable(function):
                raise InputError(f"`{name}`: must be a function of the states and the step, but is a {type(function).__name__}")
        if executor is not None and not isinstance(executor, futures.Executor):
            raise InputError("`executor`: must be an executor of concurrent.futures. That of a Dask client is client.get_executor()")
        if not isinstance(tasks, int | np.integer) or tasks < 1:
            raise InputError(f"`tasks`: must be a whole number of at least 1, but is {tasks!r}")
        self._states = _names(states, "states", "s")
        self._sensors = _names(sensors, "sensors", "m")
        self._process_noise = process_noise
        self._coordinates = {"state_coordinates": state_coordinates, "sensor_coordinates": sensor_coordinates}
        self._executor = executor
        self._tasks = int(tasks)


def description(model: Model, number: int) -> dict[str, Any]:
    """What stands for a model in a problem."""
    return {
        "name": "acuity.Model",
        "number": number,
        "states": model._states,
        "sensors": model._sensors,
        "process_noise": model._process_noise,
        "jacobians": list(model._jacobians),
        **model._coordinates,
    }


def answer(models: Sequence[Model], call: Reply) -> NDArray[np.float64] | None:
    """Runs the function that the worker calls. None if the time limit came first."""
    model = models[call.fields["model"]]
    name = call.fields["function"]
    step = call.fields["step"]
    rows, columns = call.fields["shape"]
    function = model._functions[name]
    if name in model._jacobians:
        jacobian = function(call.numbers, step)
        return _checked(np.atleast_2d(jacobian) if rows == 1 else jacobian, rows, columns, f"{name} at step {step}")

    members = call.numbers.reshape(rows, call.fields["states"])
    results: Sequence[object] | None
    if model._executor is None:
        parts = [members]
        results = [function(members, step)]
    else:
        parts = np.array_split(members, min(rows, model._tasks))
        results = _run_on(model._executor, function, parts, step, call.fields["seconds"])
    if results is None:
        return None

    checked = []
    done = 0
    for part, result in zip(parts, results, strict=True):
        which = f"member {done + 1}" if len(part) == 1 else f"members {done + 1} to {done + len(part)}"
        checked.append(_checked(result, len(part), columns, f"{name} at step {step}, {which}"))
        done += len(part)
    return np.concatenate(checked)


def _names(given: Iterable[Hashable] | int | None, place: str, letter: str) -> list[Hashable] | None:
    if isinstance(given, int | np.integer):
        return [f"{letter}{number + 1}" for number in range(given)]
    if given is not None and not is_collection(given):
        raise InputError(f"`{place}`: must be a list of names, or their number, but is {given!r}")
    return None if given is None else list(given)


def _run_on(
    executor: futures.Executor, function: Function, parts: Sequence[NDArray[np.float64]], step: int, seconds: float | None
) -> list[ArrayLike] | None:
    """Whatever ends the wait, the tasks that have not begun are cancelled."""
    deadline = np.inf if seconds is None else time.monotonic() + seconds + LATE_SECONDS
    tasks = []
    try:
        for part in parts:
            tasks.append(executor.submit(function, part, step))
        for task in tasks:
            while not task.done():
                if time.monotonic() > deadline:
                    return None
                futures.wait([task], timeout=WAIT_MILLISECONDS / 1000)
            task.result()
        return [task.result() for task in tasks]
    finally:
        for task in tasks:
            task.cancel()


def _checked(result: object, rows: int, columns: int | None, place: str) -> NDArray[np.float64]:
    """A flat array is taken only where it can mean one thing: as the one column."""
    try:
        array = np.ma.filled(result, np.nan) if np.ma.isMaskedArray(result) else np.asarray(result)
    except ValueError as fault:
        raise InputError(f"model, {place}: returned no array: {fault}") from None
    if array.dtype.kind not in "fiub":
        what = "None" if result is None else f"values of the type {array.dtype}"
        raise InputError(f"model, {place}: returned {what}, but an array of real numbers is needed")
    is_flat = array.shape == (rows,) and columns in (1, None)
    shaped = array[:, np.newaxis] if is_flat else array
    if shaped.ndim != 2 or shaped.shape != (rows, columns or max(1, shaped.shape[1])):
        raise InputError(f"model, {place}: returned the shape {array.shape}, but ({rows}, {columns or 'sensors'}) is needed")
    return np.ascontiguousarray(shaped, dtype=np.float64)
