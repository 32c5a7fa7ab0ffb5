"""A DataArray as the variables that a NetCDF file of it would have."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._values import spell

if TYPE_CHECKING:
    import xarray as xr

# A variable's description, and its numbers. One that holds texts has them in its description.
Variable = tuple[dict[str, object], NDArray[Any] | None]

# xarray unpacks the values of a file, but leaves these attributes in the packed units.
RANGES = ("valid_range", "valid_min", "valid_max")


def variables_of(array: "xr.DataArray") -> Iterator[Variable]:
    """The array itself, and then its coordinates."""
    was_packed = "scale_factor" in array.encoding or "add_offset" in array.encoding
    attributes = {name: value for name, value in array.attrs.items() if not (was_packed and name in RANGES)}
    attributes["coordinates"] = " ".join(map(spell, array.coords))
    has_own_name = array.name is not None and array.name not in array.coords and array.name not in array.dims
    name = spell(array.name).replace("/", " ") if has_own_name else "values"
    yield _describe(name, array.variable, attributes), array.values
    for label, coordinate in array.coords.items():
        yield _coordinate(label, coordinate.variable, array.ndim)


def holds_times(variable: "xr.Variable | xr.DataArray") -> bool:
    """Whether its values are dates, of NumPy or of a model's calendar."""
    return variable.dtype.kind == "M" or (variable.size > 0 and hasattr(variable.values.flat[0], "calendar"))


def _coordinate(label: Hashable, variable: "xr.Variable", rank: int) -> Variable:
    import xarray as xr

    if holds_times(variable) or variable.dtype.kind == "m":
        attributes = {name: value for name, value in variable.attrs.items() if name not in ("units", "calendar")}
        variable = xr.conventions.encode_cf_variable(xr.Variable(variable.dims, variable.values, attributes, {"dtype": np.dtype(float)}))
    elif rank <= 2 and variable.dims == (label,) and variable.dtype.kind in "iu":
        # Whole numbers along the stations of a table are their names.
        variable = xr.Variable(variable.dims, variable.values, {"cf_role": "timeseries_id", **variable.attrs})
    description = _describe(spell(label), variable, variable.attrs)
    values = variable.values
    if values.dtype.kind in "fiu":
        return description, values
    return {**description, "texts": [spell(value) for value in values.flat]}, None


def _describe(name: str, variable: "xr.Variable", attributes: dict[Any, Any]) -> dict[str, object]:
    return {
        "name": name,
        "dimensions": [spell(dimension) for dimension in variable.dims],
        "shape": variable.shape,
        "attributes": {spell(key): _attribute(value) for key, value in attributes.items()},
    }


def _attribute(value: object) -> str | list[str]:
    """A text, or a list of numbers."""
    is_numeric = isinstance(value, int | float | list | tuple | np.ndarray | np.number)
    items = np.array(value if is_numeric else None, dtype=object).ravel().tolist()
    if not all(isinstance(item, int | float | np.integer | np.floating) and not isinstance(item, bool) for item in items):
        return spell(value)
    return [str(item).replace("inf", "Infinity").replace("nan", "NaN") for item in np.array(items).tolist()]
