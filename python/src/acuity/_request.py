"""One call's keywords as a message to the worker. Which keywords there are, and what they mean, only the worker knows."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._attachments import Attachments
from ._errors import InputError
from ._frames import is_numbered
from ._models import Model, answer
from ._process import Process, Reply
from ._values import is_collection, is_data_array, is_dataset, is_frame, is_path, is_series, is_series_of_names, is_table, spell
from ._worker import WORKER


@dataclass(frozen=True)
class Request:
    command: str
    options: dict[str, object]
    attachments: Attachments
    folder: str

    def encode(self, **fields: object) -> bytes:
        return encode(self.command, self.folder, options=self.options, attachments=self.attachments.descriptions, **fields)

    def ask(self, process: Process, text: bytes, blocks: Sequence[NDArray[Any]] = ()) -> Reply:
        """Sends a message about this request, and runs its models' functions for as long as the worker calls them."""
        reply = process.ask(text, blocks)
        while "function" in reply.fields:
            result = answer(self.attachments.models, reply)
            if result is None:
                reply = process.ask(encode("give up", self.folder))
            else:
                reply = process.ask(json.dumps({"returned": result.shape}).encode(), [result])
        return reply


def encode(command: str, folder: str, **fields: object) -> bytes:
    try:
        return json.dumps({"command": command, "folder": folder, "attachments": {}, **fields}, ensure_ascii=False).encode()
    except UnicodeEncodeError as fault:
        near = fault.object[max(0, fault.start - 20) : fault.end]
        raise InputError(f"a name or a path is not valid Unicode: {near!a}") from None


def working_folder() -> str:
    try:
        return os.getcwd()
    except FileNotFoundError:
        raise InputError("the working folder, from which paths start, no longer exists") from None


def request_of(command: str, given: Mapping[str, object]) -> Request:
    keywords = WORKER.keywords(command)
    attachments = Attachments()
    stated = {name: value for name, value in given.items() if value is not None}

    # The tables go first, since another keyword may name their labels.
    files = [name for name in stated if name in keywords and keywords[name].takes_a_file]
    options: dict[str, object] = {name: _files(name, stated[name], attachments) for name in files}
    options.update({name: _plain(value, attachments) for name, value in stated.items() if name not in files})
    return Request(command, options, attachments, working_folder())


def _files(place: str, value: object, attachments: Attachments) -> str | list[str]:
    """A list of tables stands for an option that is repeated."""
    if isinstance(value, list | tuple) and value and all(map(is_table, value)):
        return [_file(f"{place} {number}", table, attachments) for number, table in enumerate(value, 1)]
    return _file(place, value, attachments)


def _file(place: str, value: object, attachments: Attachments) -> str:
    if is_path(value):
        return spell(value)
    if place == "problem":
        if not isinstance(value, Mapping):
            raise InputError("`problem`: must be the path of a problem file, or a dict. A table is to be given as `readings`")
        return attachments.add_document(place, _fields("", value, attachments))
    if isinstance(value, Mapping) and place == "design":
        return attachments.add_document(place, value)
    shapes = _geojson(value)
    return attachments.add_table(place, value) if shapes is None else attachments.add_document(place, shapes)


def _geojson(value: object) -> object:
    """GeoJSON as a dict, or from the shapes of Shapely or GeoPandas; None for anything else."""
    if isinstance(value, dict) and isinstance(value.get("type"), str):
        return value
    return getattr(value, "__geo_interface__", None)


def _fields(place: str, value: Any, attachments: Attachments) -> object:
    """A part of a problem file, with each table replaced by the name of its attachment."""
    if is_path(value):
        return spell(value)
    if isinstance(value, Model):
        return _fields(place, attachments.add_model(value), attachments)
    if _geojson(value) is not None:
        return _file(place, value, attachments)
    if isinstance(value, Mapping) and not is_dataset(value):
        return {spell(name): _fields(f"{place}.{spell(name)}".lstrip("."), part, attachments) for name, part in value.items()}
    if not is_collection(value):
        return value.tolist() if hasattr(value, "tolist") else value
    if is_table(value) and not is_series_of_names(value):
        return attachments.add_table(place, value)
    items = value.tolist() if hasattr(value, "tolist") else value
    return [_fields(f"{place} {number}", item, attachments) for number, item in enumerate(items, 1)]


def _plain(value: Any, attachments: Attachments) -> object:
    """Truths and texts, in lists and dicts."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    is_label = isinstance(value, tuple) and spell(value) in attachments.labels
    if is_label or not is_collection(value):
        return spell(value)
    if is_frame(value):
        return _plain(value.to_dict("index"), attachments)
    if isinstance(value, Mapping) or (is_series(value) and not is_series_of_names(value) and not is_numbered(value.index)):
        return {spell(name): _plain(part, attachments) for name, part in value.items()}
    return [_plain(item, attachments) for item in (value.values if is_data_array(value) else value)]
