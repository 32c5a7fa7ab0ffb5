"""New readings on their way in, and the estimates on their way out, under the same index."""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._frames import is_numbered, microseconds_of, texts_of
from ._grids import holds_times
from ._labels import Labels
from ._process import Reply
from ._replies import cells_of, column_of
from ._values import is_collection, is_data_array, is_frame, is_series, is_table, real_numbers

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


def as_rows(new: Any) -> Any:
    """The readings of one moment become a table of one row."""
    if is_series(new):
        kinds = {new.index.get_level_values(level).inferred_type for level in range(new.index.nlevels)}
        return new if kinds & {"datetime64", "datetime", "date", "period"} else new.to_frame().T
    if is_data_array(new):
        return _with_time(new)
    if not is_collection(new) or is_table(new):
        return new
    if isinstance(new, list | tuple) and all(map(is_table, new)):
        return new
    return np.atleast_2d(real_numbers(new, "<new>"))


def estimates_of(reply: Reply, new: object, labels: Labels) -> Any:
    """A frame, or else a structured array with the same names where pandas is not installed."""
    headings = reply.fields["table"]["headings"]
    if find_spec("pandas") is None:
        return np.rec.fromarrays([column_of(reply, column) for column in range(len(headings))], names=headings)

    import pandas as pd

    names = [labels.of(heading) for heading in headings[1:]]
    frame = pd.DataFrame(cells_of(reply)[:, 1:], index=_index(reply, new), columns=pd.Index(names, tupleize_cols=False))
    if reply.fields["notes"]:
        frame.attrs["notes"] = reply.fields["notes"]
    return frame


def _with_time(array: "xr.DataArray") -> "xr.DataArray":
    times = {name: coordinate for name, coordinate in array.coords.items() if name == "time" or holds_times(coordinate)}
    if "time" in array.dims or any(time.ndim > 0 for time in times.values()):
        return array
    if times:
        return array.expand_dims("time" if "time" in times else next(iter(times)))
    return array.expand_dims("time") if array.ndim == 1 else array


def _index(reply: Reply, new: object) -> "pd.Index[Any]":
    """The index of the new readings, where the rows are theirs. Rows that were matched or averaged go by their times."""
    import pandas as pd

    texts = column_of(reply, 0).tolist()
    times = None if reply.fields["times"] is None else np.array(reply.fields["times"], dtype="M8[us]")
    given = new.index if is_frame(new) or is_series(new) else pd.RangeIndex(0)
    levels = [given.get_level_values(level) for level in range(given.nlevels)]
    if len(given) == len(texts) and not is_numbered(given) and any(_labels_the_rows(level, texts, times) for level in levels):
        return given
    heading = reply.fields["table"]["headings"][0]
    if times is not None:
        zone = _zone([*(level.dtype for level in levels), *(new.dtypes if is_frame(new) else [])])
        index = pd.DatetimeIndex(times, name=heading)
        return index if zone is None else index.tz_localize("UTC").tz_convert(zone)
    is_counted = texts == [str(row + 1) for row in range(len(texts))]
    return pd.RangeIndex(len(texts)) if is_counted else pd.Index(texts, name=heading)


def _labels_the_rows(level: "pd.Index[Any]", texts: list[str], times: NDArray[np.datetime64] | None) -> bool:
    own_times = microseconds_of(level)
    if times is not None and own_times is not None:
        return np.array_equal(own_times, times.view(np.int64))
    return texts_of(level) == texts


def _zone(kinds: list[Any]) -> Any:
    return next((kind.tz for kind in kinds if hasattr(kind, "tz")), None)
