"""Tells what kind of thing a user has passed, and spells single values. It imports neither pandas nor xarray."""

import datetime
import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


def _is_instance(value: object, module: str, name: str) -> bool:
    """A library that the user has not imported cannot have made the value, so it is not imported here either."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_frame(value: object) -> "TypeGuard[pd.DataFrame]":
    return _is_instance(value, "pandas", "DataFrame")


def is_series(value: object) -> "TypeGuard[pd.Series[Any]]":
    return _is_instance(value, "pandas", "Series")


def is_data_array(value: object) -> "TypeGuard[xr.DataArray]":
    return _is_instance(value, "xarray", "DataArray")


def is_dataset(value: object) -> bool:
    return _is_instance(value, "xarray", "Dataset")


def is_path(value: object) -> TypeGuard[str | bytes | os.PathLike[str]]:
    return isinstance(value, str | bytes | os.PathLike)


def is_collection(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(value, Iterable) and not is_path(value) and getattr(value, "ndim", 1) > 0


def is_table(value: object) -> bool:
    """Whether something is a whole table, and no mere row of one."""
    has_labels = isinstance(value, Mapping) or is_series(value) or is_data_array(value) or has_fields(value)
    return is_path(value) or has_labels or getattr(value, "ndim", 0) > 1


def has_fields(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.names is not None


def is_series_of_names(value: object) -> bool:
    """A series of texts is a list of names, whatever its index. In any other series, the index labels the values."""
    return is_series(value) and all(isinstance(item, str) for item in value)


def spell(value: object) -> str:
    """A number, a label or a path as the text that a user of the tool would type."""
    if isinstance(value, str):
        return str(value)
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, tuple):
        return " ".join(filter(None, map(spell, value)))
    if isinstance(value, datetime.datetime) and value.tzinfo is None:
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        return f"{spell(value.total_seconds())}s"
    if hasattr(value, "dtype") and np.ndim(value) == 0:  # type: ignore[arg-type]
        single = np.asarray(value)
        return spell(single.item()) if single.dtype.kind in "fiu" else str(single)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def real_numbers(values: object, place: str) -> NDArray[Any]:
    """An array of float32 or float64, with NaN for what is masked. It is the given array itself wherever that will do."""
    try:
        may_have_masked_rows = isinstance(values, list | tuple) and "numpy.ma" in sys.modules
        array = np.ma.asarray(values) if may_have_masked_rows else np.asanyarray(values)
        if array.dtype.kind not in "fiuO":
            raise TypeError(f"it holds {array.dtype}")
        if array.dtype not in (np.dtype("<f4"), np.dtype("<f8")):
            array = array.astype("<f8")
    except (TypeError, ValueError) as fault:
        raise InputError(f"{place}: must be a table of real numbers, but {fault}") from None
    return np.asarray(array.filled(np.nan) if hasattr(array, "filled") else array)


def time_texts(times: NDArray[np.datetime64], zone: str = "") -> list[str]:
    """Dates and times in ISO 8601, with no more digits than they need. A missing one is empty."""
    known = times[~np.isnat(times)]
    if not zone and np.array_equal(known, known.astype("M8[D]")):
        texts = np.datetime_as_string(times, unit="D")
    elif np.array_equal(known, known.astype("M8[s]")):
        texts = np.datetime_as_string(times, unit="s")
    else:
        texts = np.datetime_as_string(times, unit="us")
    return ["" if text == "NaT" else text + zone for text in texts.tolist()]
