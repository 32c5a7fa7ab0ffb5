"""What comes back from the worker: warnings, a failure, or a table."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import AcuityWarning, InputError, WorkerError
from ._process import Reply


def check(reply: Reply) -> None:
    """Raises the failure that a reply tells of. The warnings before it may explain it, so they go with it."""
    if "failure" not in reply.fields:
        return
    kind = InputError if reply.fields["isBadInput"] else WorkerError
    failure = kind(reply.fields["failure"])
    for warning in reply.fields["warnings"]:
        failure.add_note(f"warning: {warning}")
    raise failure


def warn(reply: Reply, stacklevel: int) -> None:
    """The level counts from the caller of this function."""
    for warning in reply.fields["warnings"]:
        warnings.warn(warning, AcuityWarning, stacklevel=stacklevel + 1)


def cells_of(reply: Reply) -> NDArray[np.float64]:
    """Every cell of the table, with NaN for a blank. A text is there as its place in a list."""
    return reply.numbers.reshape(-1, len(reply.fields["table"]["headings"]))


def column_of(reply: Reply, column: int) -> NDArray[Any]:
    """One column of the table, with None for a text that is blank."""
    table = reply.fields["table"]
    cells = cells_of(reply)[:, column]
    if table["kinds"][column] == "text":
        texts = np.array([*table["texts"], None], dtype=object)
        return np.asarray(texts[np.nan_to_num(cells, nan=-1).astype(int)])
    is_whole = table["kinds"][column] == "whole" and not np.isnan(cells).any()
    return cells.astype(int if is_whole else float)
