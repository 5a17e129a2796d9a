"""Builds dataclasses from JSON, guided by their annotations."""

import dataclasses
import functools
import re
import types
import typing
from typing import Any


@functools.cache
def _fields(cls: Any) -> list[tuple[str, str, Any]]:
    """Lists each field's name, its key in JSON and its type."""
    hints = typing.get_type_hints(cls)
    return [(name, re.sub("_(.?)", lambda m: m[1].upper(), name), hint) for name, hint in hints.items()]


def decode(hint: Any, value: Any) -> Any:
    """Keys that the dataclass lacks are dropped, and fields that the JSON lacks keep their defaults."""
    if value is None or hint in (str, int, bool):
        return value
    if dataclasses.is_dataclass(hint):
        return hint(**{name: decode(inner, value[key]) for name, key, inner in _fields(hint) if key in value})
    origin = typing.get_origin(hint)
    if origin is tuple:
        return tuple(decode(typing.get_args(hint)[0], item) for item in value)
    if origin in (typing.Union, types.UnionType):  # only ever "X | None"
        return decode(typing.get_args(hint)[0], value)
    return value
