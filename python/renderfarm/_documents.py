"""Turns a scene or a recipe, given as a dict or as a file, into the keys of a request."""
import json
import os
from typing import Any, Mapping, Union

import numpy as np

Document = Union[Mapping[str, Any], str, "os.PathLike[str]"]


def request_for(document: Document, name: str) -> dict[str, Any]:
    """Files are named from the current folder in a dict, and from its own folder in a file."""
    if isinstance(document, Mapping):
        return {"name": name, "text": json.dumps(document, default=_plain, ensure_ascii=False, indent=1), "folder": os.getcwd()}
    path = os.path.abspath(document)
    return {"name": path, "folder": os.path.dirname(path)}


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"A scene holds numbers, text, lists and dicts, and not a {type(value).__name__}.")
