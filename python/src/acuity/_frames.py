"""Frames, series, dicts of columns and structured arrays, as blocks of numbers and of texts."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._values import is_frame, is_series, real_numbers, spell, time_texts

if TYPE_CHECKING:
    import pandas as pd

# A float holds whole numbers exactly below this size. Larger ones may be codes, and keep their digits as text.
LEAST_INEXACT = 2**53

# Numbers; or else the place of each row's text in a list, with -1 for a gap.
Block = tuple[NDArray[Any], list[str] | None]


@dataclass
class Columns:
    rows: int
    headings: list[Hashable]
    blocks: list[Block]
    index_columns: int = 0

    # The columns as they were given, but for a block of floats.
    originals: list[Any] = field(default_factory=list)

    # The one station that a series is of.
    station: str | None = None

    # A history is all floats, after one block with a time of its own for each row, in microseconds.
    kind: Literal["frame", "history"] = "frame"
    is_zoned: bool = False


def columns_of(table: Any, place: str) -> Columns:
    if is_series(table):
        columns = _of_frame(table.to_frame("" if table.name is None else table.name), place)
        columns.station = spell(table.name) or None
        return columns
    if is_frame(table):
        return _of_frame(table, place)
    if not isinstance(table, Mapping):
        return _of_arrays({name: table[name] for name in table.dtype.names}, place)
    if any(is_series(column) for column in table.values()):
        import pandas as pd

        # Series are matched by their indexes, and not by position.
        return _of_frame(pd.DataFrame(table), place)
    return _of_arrays(table, place)


def is_numbered(index: "pd.Index[Any]") -> bool:
    """Whether an index only counts the rows from 0."""
    return index.name is None and index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def texts_of(column: "pd.Index[Any]") -> list[str]:
    """Each value of a column, as the worker is told it."""
    values, texts = _block_of_pandas(column, "")
    if texts is None:
        return [spell(value) for value in values.tolist()]
    return ["" if place < 0 else texts[int(place)] for place in values]


def microseconds_of(index: "pd.Index[Any]") -> NDArray[np.int64] | None:
    """Since 1970, in UTC where there is a zone. None unless the index holds a time in every row."""
    if index.dtype.kind != "M" or index.hasnans:
        return None
    return index.to_numpy(dtype="M8[us]").view(np.int64)


def _of_frame(frame: "pd.DataFrame", place: str) -> Columns:
    levels = [] if is_numbered(frame.index) else [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    headings = [*(level.name for level in levels), *frame.columns.tolist()]
    if not all(isinstance(kind, np.dtype) and kind.kind == "f" for kind in set(frame.dtypes)):
        originals: list[Any] = [*levels, *(column for _, column in frame.items())]
        return Columns(len(frame), headings, [_block_of_pandas(column, place) for column in originals], len(levels), originals)

    floats = (real_numbers(frame.to_numpy(), place), None)
    times = microseconds_of(frame.index)
    if times is None or not np.diff(np.sort(times.astype(float))).all():
        return Columns(len(frame), headings, [*(_block_of_pandas(level, place) for level in levels), floats], len(levels), levels)
    is_zoned = getattr(frame.index, "tz", None) is not None
    return Columns(len(frame), headings, [(times.astype(float), None), floats], 1, kind="history", is_zoned=is_zoned)


def _block_of_pandas(column: "pd.Series[Any] | pd.Index[Any]", place: str) -> Block:
    import pandas as pd

    if _are_numbers(column):
        return real_numbers(column.to_numpy(dtype=np.float32 if column.dtype == np.float32 else float, na_value=np.nan), place), None
    places, distinct = pd.factorize(column.array)
    if not isinstance(distinct, pd.arrays.PeriodArray | pd.arrays.DatetimeArray):
        return places.astype(float), [spell(value) for value in distinct]
    times = pd.DatetimeIndex(distinct.to_timestamp() if isinstance(distinct, pd.arrays.PeriodArray) else distinct)
    texts = time_texts(times.to_numpy()) if times.tz is None else time_texts(times.tz_convert(None).to_numpy(), "Z")
    return places.astype(float), texts


def _of_arrays(arrays: Mapping[Hashable, object], place: str) -> Columns:
    originals: list[Any] = [np.ma.atleast_1d(np.ma.asarray(column)) for column in arrays.values()]
    blocks = [_block_of_numpy(column, place) for column in originals]
    shapes = {values.shape for values, _ in blocks}
    if len(shapes) > 1 or any(len(shape) > 1 for shape in shapes):
        raise InputError(f"{place}: must have columns of one length, but they have the shapes {sorted(shapes)}")
    return Columns(len(blocks[0][0]) if blocks else 0, list(arrays), blocks, originals=originals)


def _block_of_numpy(column: "np.ma.MaskedArray[Any, Any]", place: str) -> Block:
    if column.ndim > 1 or _are_numbers(column):
        return real_numbers(column, place), None
    texts = time_texts(column.data) if column.dtype.kind == "M" else [spell(value) for value in column.data]
    return np.where(np.ma.getmaskarray(column), -1.0, np.arange(len(texts))), texts


def _are_numbers(column: Any) -> bool:
    if column.dtype.kind in "iu":
        return not ((column >= LEAST_INEXACT) | (column <= -LEAST_INEXACT)).any()
    return bool(column.dtype.kind == "f")
