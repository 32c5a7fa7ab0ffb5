"""What the commands return."""

import os
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._process import Process, Reply
from ._replies import check, column_of, warn
from ._request import Request, encode, working_folder
from ._values import spell
from ._worker import WORKER

if TYPE_CHECKING:
    import pandas as pd


class Finding:
    """What the worker replied to a request. It prints as its verdict."""

    def __init__(self, request: Request, reply: Reply) -> None:
        self._request = request
        self._reply = reply

    def __repr__(self) -> str:
        return str(self._reply.fields["verdict"])

    @property
    def json(self) -> dict[str, Any]:
        """All that the tool prints with --json."""
        fields: dict[str, Any] = self._reply.fields["json"]
        return fields

    def _label(self, name: str) -> Hashable:
        return self._request.attachments.labels.of(name)


class Design(Finding):
    """A finding that holds a precision for each sensor."""

    @property
    def status(self) -> str:
        """One of optimal, feasible, infeasible and failed."""
        return str(self.json["status"])

    @property
    def cost(self) -> float | None:
        """None where there is no design."""
        return _number(self.json["cost"])

    @property
    def ratio(self) -> float | None:
        """The posterior over the bound. At most 1 meets it."""
        return _number(self.json["ratio"])

    @property
    def names(self) -> list[Hashable]:
        """Every sensor's label, in the order of the input. With several steps, a device's label comes again at each."""
        return [self._label(sensor["name"]) for sensor in self.json["sensors"]]

    @property
    def precisions(self) -> NDArray[np.float64]:
        """One over each sensor's noise variance, in the order of `names`. An unused sensor has exactly 0."""
        return np.array([sensor["precision"] for sensor in self.json["sensors"]], dtype=np.float64)

    @property
    def used(self) -> list[Hashable]:
        """The labels of the sensors with a precision above 0."""
        return [self._label(sensor["name"]) for sensor in self.json["sensors"] if sensor["precision"] > 0]


class Result(Finding):
    """What a command found. It prints as its verdict, and shows its tables in a notebook."""

    @property
    def succeeded(self) -> bool:
        """Whether the tool would end with the status 0. For a design: it passed the direct check, and any calibration succeeded."""
        return bool(self._reply.fields["succeeded"])

    @property
    def notes(self) -> list[str]:
        """The paragraphs under the verdict: what is proven, what is expected, and why there is no better answer."""
        return list(self._reply.fields["notes"])

    @property
    def warnings(self) -> list[str]:
        """What the call warned of."""
        return list(self._reply.fields["warnings"])

    def to_frame(self) -> "pd.DataFrame":
        """The table of the report's CSV file, indexed by its first column. Sensors have their coordinates, where those are known."""
        import pandas as pd

        headings = self._reply.fields["table"]["headings"]
        labels = [self._label(cell) if isinstance(cell, str) else cell for cell in column_of(self._reply, 0)]
        index = pd.Index(labels, name=headings[0], tupleize_cols=False)
        frame = pd.DataFrame({column: column_of(self._reply, column) for column in range(1, len(headings))}, index=index)
        return frame.set_axis([self._label(heading) for heading in headings[1:]], axis="columns")

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the report into a folder: report.html, the JSON, the CSV and the figures.

        The worker keeps its last few reports. For an older one, it is asked the same again, and must give the same answer.
        """
        reply = WORKER.in_turn(lambda process: self._save(process, spell(folder)))
        check(reply)
        if "isSaved" not in reply.fields:
            raise InputError(
                "This answer's report is no longer kept, and asking again gave another answer. Its inputs have changed, or its time "
                "limit ended the work elsewhere. `out` saves a report with the call."
            )
        warn(reply, stacklevel=2)

    def _repr_html_(self) -> str:
        return str(self._reply.fields["html"])

    def _save(self, process: Process, folder: str) -> Reply:
        """Gives the reply to the saving, or else that to the question, where asking it again gave another answer."""

        def save_report_of(answered: Reply) -> Reply:
            return self._request.ask(process, encode("save", working_folder(), report=answered.fields["report"], out=folder))

        saved = save_report_of(self._reply)
        if saved.fields.get("isSaved") is not False:
            return saved
        options = {name: value for name, value in self._request.options.items() if name != "out"}
        again = self._request.ask(process, replace(self._request, options=options).encode(), self._request.attachments.blocks)
        is_same = _without_times(again.fields.get("json")) == _without_times(self.json)
        return save_report_of(again) if is_same else again


class Answer(Result, Design):
    """The answer of `design`. An infeasible problem is an answer too, so look at `succeeded` before acting on it."""


class Assessment(Result):
    """The answer of `assess`. Its frame tells what adding or removing each sensor would do."""

    @property
    def ratio(self) -> float | None:
        """The posterior over the bound. None where no bound was given, or the error grows without limit."""
        return _number(self.json["ratio"])

    @property
    def meets_bound(self) -> bool | None:
        """None where no bound was given."""
        meets: bool | None = self.json["meetsBound"]
        return meets

    @property
    def deviations(self) -> dict[Hashable, float | None]:
        """The standard deviation of each target's error, by its label. None where nothing is known of it."""
        return {self._label(target["name"]): _number(target["std"]) for target in self.json["targets"]}


def _number(value: float | None) -> float | None:
    return None if value is None else float(value)


def _without_times(value: object) -> object:
    if isinstance(value, dict):
        return {name: _without_times(part) for name, part in value.items() if name != "seconds"}
    return [_without_times(item) for item in value] if isinstance(value, list) else value
