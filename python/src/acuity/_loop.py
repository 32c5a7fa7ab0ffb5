"""The run-time loop: plan, read, assimilate, and again."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._commands import Document, Option, Path, saved
from ._errors import InputError
from ._frames import is_numbered
from ._process import Process, Reply
from ._replies import check, warn
from ._request import encode, request_of, working_folder
from ._results import Answer, Design
from ._values import is_series, real_numbers, spell
from ._worker import WORKER

Values: TypeAlias = ArrayLike | Mapping[Any, Any]


class Plan(Design):
    """What to read in one window. Where the bound is out of reach, these are the precisions that `on_infeasible` chose."""

    @property
    def cycle(self) -> int:
        """The window's number, from 1."""
        return int(self.json["cycle"])

    @property
    def succeeded(self) -> bool:
        """Whether the precisions meet the bound or, under a budget or a count, its `scale` in the JSON."""
        return self.status in ("optimal", "feasible")


class Loop:
    """Follows a problem's model with its filter, and designs each window's readings. `acuity.options("loop")` lists the keywords.

    A `design` is held in every window, as is the network of a standing problem. A schedule is followed, one step a window. A call
    that fails or is interrupted leaves the loop as it was. One loop serves one thread at a time.
    """

    def __init__(self, problem: Document, *, seed: int | None = None, design: Answer | Document | None = None, **options: Option) -> None:
        self._request = request_of("loop", {"problem": problem, "seed": seed, "design": saved(design), **options})

        # The problem is sent again if the worker is replaced, and must be the same then.
        attachments = self._request.attachments
        attachments.blocks = [block.copy() for block in attachments.blocks]
        self._state = WORKER.in_turn(self._open)
        check(self._state)
        self._states = [attachments.labels.of(name) for name in self._state.fields["states"]]
        self._network = self._state.fields["network"]
        warn(self._state, stacklevel=2)

    @property
    def states(self) -> list[Hashable]:
        """The states' labels."""
        return list(self._states)

    @property
    def mean(self) -> NDArray[np.float64]:
        """The estimate of each state, after the last window that was assimilated."""
        return self._state.numbers[: len(self._states)].copy()

    @property
    def std(self) -> NDArray[np.float64]:
        """The standard deviation of each one's error."""
        return self._state.numbers[len(self._states) :].copy()

    @property
    def cycles(self) -> int:
        """The number of windows that have been assimilated."""
        return int(self._state.fields["cycles"])

    @property
    def warning(self) -> str | None:
        """While the innovations stay high: that the filter is overconfident, and what to change."""
        warning: str | None = self._state.fields["warning"]
        return warning

    def plan(self, inputs: Values | None = None) -> Plan:
        """Forecasts the next window and designs for it. Until readings are assimilated, it gives the same plan.

        A linear model's known `inputs` are given as readings are, and replace a plan that is pending.
        """
        return Plan(self._request, self._act("plan", **_described(inputs=inputs)))

    def assimilate(self, readings: Values, precisions: Values | None = None) -> None:
        """Corrects the planned window's forecast by its readings, at the planned `precisions` unless others are given.

        Each is one value for each sensor, step by step, with NaN for no reading. Or they go by name, with a list for several steps.
        """
        self._act("assimilate", **_described(readings=[] if readings is None else readings, precisions=precisions))

    def save(self, path: Path) -> None:
        """Writes a checkpoint, whole or not at all. A plan may be pending. `SensingLoop` in C# reads and writes the same."""
        self._act("save", path=spell(path))

    def restore(self, path: Path) -> None:
        """Resumes a saved loop of the same model, filter and seed. It then gives the numbers that loop would have."""
        self._act("restore", path=spell(path))

    def _open(self, process: Process, **fields: object) -> Reply:
        return self._request.ask(process, self._request.encode(action="open", **fields), self._request.attachments.blocks)

    def _act(self, action: str, **fields: object) -> Reply:
        """The state is one reply, which is replaced only once the worker has succeeded."""

        def ask(process: Process, state: Reply) -> Reply:
            text = encode("loop", working_folder(), options={}, action=action, loop=state.fields["loop"], **fields)
            return self._request.ask(process, text)

        def talk(process: Process) -> Reply:
            reply = ask(process, self._state)
            if "isLost" not in reply.fields:
                return reply
            opened = self._open(process, checkpoint=self._state.fields["checkpoint"], network=self._network)
            return opened if "failure" in opened.fields else ask(process, opened)

        reply = WORKER.in_turn(talk)
        check(reply)
        warn(reply, stacklevel=3)
        self._state = reply
        return reply


def _described(**given: Any) -> dict[str, object]:
    return {place: _values(values, place) for place, values in given.items() if values is not None}


def _values(given: Any, place: str) -> dict[str, list[str]]:
    if isinstance(given, Mapping) or (is_series(given) and not is_numbered(given.index)):
        named = [(spell(name), text) for name, values in given.items() for text in _texts(values, f"{place}, {spell(name)}")]
        return {"names": [name for name, _ in named], "values": [text for _, text in named]}
    return {"values": _texts(given, place)}


def _texts(given: object, place: str) -> list[str]:
    numbers = real_numbers(given, place)
    if numbers.ndim > 1:
        raise InputError(f"{place}: has the shape {numbers.shape}, but must be flat, step after step")
    return [repr(number).replace("inf", "Infinity") for number in np.atleast_1d(numbers).tolist()]
