"""The worker knows every label as a text. This leads back from the text to the label that the user gave."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from ._values import spell


class Labels:
    def __init__(self) -> None:
        self._headings: dict[str, Hashable] = {}
        self._columns: list[Any] = []

    def __contains__(self, text: str) -> bool:
        return text in self._headings

    def add_headings(self, labels: Iterable[Hashable]) -> None:
        for label in labels:
            self._headings.setdefault(spell(label), label)

    def add_columns(self, columns: Iterable[Any]) -> None:
        """A column of a long table, or of a table of places, may name the sites."""
        self._columns.extend(column for column in columns if column.dtype.kind in "iuOU")

    def of(self, text: str) -> Hashable:
        if text in self._headings:
            return self._headings[text]
        return self._cells.get(text, text) if text.removeprefix("-").isdigit() else text

    @cached_property
    def _cells(self) -> dict[str, Hashable]:
        """Columns may be long, so they are searched only once a name looks like a number. Those of texts come first."""
        cells: dict[str, Hashable] = {}
        for column in sorted(self._columns, key=lambda column: column.dtype.kind in "iu"):
            for cell in dict.fromkeys(cell for cell in column.tolist() if isinstance(cell, int | str)):
                cells.setdefault(spell(cell), cell)
        return cells
