"""The commands. Each passes its keywords on as they are, so it has every option of the tool."""

import os
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from ._errors import InputError
from ._estimates import as_rows, estimates_of
from ._process import Reply
from ._replies import check, warn
from ._request import Request, request_of
from ._results import Answer, Assessment, Result
from ._worker import WORKER

if TYPE_CHECKING:
    import pandas as pd

Path: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = Path | Mapping[str, Any]
Table: TypeAlias = Path | ArrayLike | Mapping[Any, Any]
Option: TypeAlias = Table | Collection[Any] | None


def design(problem: Document | None = None, *, readings: Table | Sequence[Table] | None = None, **options: Option) -> Answer:
    """Finds the cheapest sensors that meet the bound, or the best for a budget or a count.

    The prior is a `problem` file or dict, a history of `readings`, an ensemble of `states` and `measurements`, a `survey` or a
    `kernel`. An infeasible problem is an answer. Bad input raises `InputError`.
    """
    return Answer(*_call("design", problem=problem, readings=readings, **options))


def assess(
    problem: Document | None = None,
    *,
    readings: Table | Sequence[Table] | None = None,
    design: Answer | Document | None = None,
    **options: Option,
) -> Assessment:
    """Scores a `design`, or else the installed sensors, and ranks each sensor by what adding or removing it would do."""
    return Assessment(*_call("assess", problem=problem, readings=readings, design=saved(design), **options))


def estimate(
    problem: Document | None = None,
    *,
    readings: Table | Sequence[Table] | None = None,
    design: Answer | Document | None = None,
    new: Table | None = None,
    **options: Option,
) -> "pd.DataFrame":
    """Turns `new` readings into a frame with the columns NAME and NAME_std for each target.

    A series, a dict or a flat array is one row. Without pandas, the result is a structured array with the same names.
    """
    rows = as_rows(new)
    request, reply = _call("estimate", problem=problem, readings=readings, design=saved(design), new=rows, **options)
    estimates: pd.DataFrame = estimates_of(reply, rows, request.attachments.labels)
    return estimates


def sweep(problem: Document | None = None, *, readings: Table | Sequence[Table] | None = None, **options: Option) -> Result:
    """Designs for `points` scales of the bound, from `from_` to `to`. The frame has a row for each."""
    return Result(*_call("sweep", problem=problem, readings=readings, **options))


def compare(problem: Document | None = None, *, readings: Table | Sequence[Table] | None = None, **options: Option) -> Result:
    """Designs with every back end and times them, or compares `filters` at equal true accuracy. The frame has a row for each."""
    return Result(*_call("compare", problem=problem, readings=readings, **options))


def run(problem: Document, *, design: Answer | Document | None = None, **options: Option) -> Result:
    """Plans, reads and assimilates for `cycles` windows against a simulated truth. The frame has a row for each."""
    return Result(*_call("run", problem=problem, design=saved(design), **options))


def options(command: str) -> dict[str, str]:
    """Every keyword of a command, such as "design" or "loop", with the tool's help on it."""
    try:
        keywords = WORKER.keywords(command)
    except KeyError:
        raise InputError(f"{command!r} is no function of acuity that takes options") from None
    return {name: ": ".join(filter(None, [keyword.form, keyword.description])) for name, keyword in keywords.items()}


def saved(network: object) -> object:
    return network.json if isinstance(network, Result) else network


def _call(command: str, /, **given: object) -> tuple[Request, Reply]:
    request = request_of(command, given)
    text = request.encode()
    reply = WORKER.in_turn(lambda process: request.ask(process, text, request.attachments.blocks))
    check(reply)
    warn(reply, stacklevel=3)
    return request, reply
