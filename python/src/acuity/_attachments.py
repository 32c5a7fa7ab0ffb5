"""The tables and documents that go with a request. The worker reads and checks each as it would a file."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._frames import Columns, columns_of
from ._grids import variables_of
from ._labels import Labels
from ._models import Model, description
from ._values import has_fields, is_data_array, is_dataset, is_frame, is_series, real_numbers, spell


class Attachments:
    def __init__(self) -> None:
        self.descriptions: dict[str, object] = {}
        self.blocks: list[NDArray[Any]] = []
        self.labels = Labels()
        self.models: list[Model] = []

    def add_document(self, place: str, content: object) -> str:
        """Gives the name that stands for its file."""
        name = f"<{place}>"
        self.descriptions[name] = {"kind": "document", "text": json.dumps(content, default=spell)}
        return name

    def add_model(self, model: Model) -> dict[str, Any]:
        """Gives the fields that stand for it."""
        fields = description(model, len(self.models))
        self.models.append(model)
        for place in ("states", "sensors"):
            self.labels.add_headings(fields[place] or [])
            fields[place] = fields[place] and [spell(name) for name in fields[place]]
        return fields

    def add_table(self, place: str, table: object) -> str:
        """Gives the name that stands for its file."""
        name = f"<{place}>"
        if is_dataset(table):
            raise InputError(f"{name}: is a Dataset. Give one of its variables, as in dataset['temperature']")
        if is_data_array(table):
            variables = [self._variable(name, *variable) for variable in variables_of(table)]
            self.descriptions[name] = {"kind": "grid", "variables": variables}
            for index in table.indexes.values():
                self.labels.add_headings(index if index.dtype.kind in "iu" or index.nlevels > 1 else [])
        elif is_frame(table) or is_series(table) or isinstance(table, Mapping) or has_fields(table):
            self.descriptions[name] = self._frame(columns_of(table, name))
        elif hasattr(table, "columns"):
            raise InputError(f"{name}: is a {type(table).__name__}, whose names would be lost. Give it as a pandas frame")
        else:
            self.descriptions[name] = {"kind": "array", **self._block(real_numbers(table, name))}
        return name

    def _frame(self, columns: Columns) -> dict[str, object]:
        self.labels.add_headings(columns.headings[columns.index_columns :])
        self.labels.add_columns(columns.originals)
        blocks = []
        for values, texts in columns.blocks:
            block = self._block(values if values.ndim == 2 else values[:, np.newaxis])
            blocks.append(block if texts is None else {**block, "texts": texts})
        return {
            "kind": columns.kind,
            "isZoned": columns.is_zoned,
            "headings": [spell(heading) for heading in columns.headings],
            "indexColumns": columns.index_columns,
            "rows": columns.rows,
            "station": columns.station,
            "blocks": blocks,
        }

    def _variable(self, name: str, described: dict[str, object], values: NDArray[Any] | None) -> dict[str, object]:
        """The values of a variable have their last index running fastest."""
        if values is None:
            return described
        numbers = real_numbers(values, name)
        self.blocks.append(np.ascontiguousarray(numbers))
        return {**described, "size": numbers.itemsize, "fortran": False}

    def _block(self, numbers: NDArray[Any]) -> dict[str, object]:
        """An array in either order is sent as it lies. Only a view that skips values is copied."""
        is_fortran = numbers.flags.f_contiguous
        self.blocks.append(np.ascontiguousarray(numbers.T if is_fortran else numbers))
        return {"size": numbers.itemsize, "fortran": is_fortran, "shape": numbers.shape}
