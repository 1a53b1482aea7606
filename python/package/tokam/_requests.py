"""Writes a command with its sources and its options as the JSON that the library reads."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native

_NO_LIMIT = 2**64 - 1

#: The options of each command, as the library defines them.
OPTIONS: dict[str, list[dict[str, Any]]] = json.loads(
    _native.answer('{"command":"options"}', b"")[0]
)

#: Every function accepts these, so that one dictionary of options can serve several calls.
_SHARED = frozenset(
    "syntax numerals no_prelude fixpoint print to machine depth backwards pointer_bits live_space "
    "optimal run approximate profile decode via alpha eta strategy system visits weights steps "
    "columns proof by family members choices step".split()
)

#: For each command, the shared options that it does not have. They are dropped from its requests.
_IGNORED = {name: _SHARED - {option["key"] for option in its} for name, its in OPTIONS.items()}

#: A number outside its range counts as the nearest one within it.
_RANGES = {
    "fuel": (0, _NO_LIMIT),
    "memory": (1, _NO_LIMIT),
    "pointer_bits": (1, 65_535),
    "width": (20, 1_000_000),
}


def write(command: str, sources: Iterable[object], options: Mapping[str, Any]) -> str:
    """The JSON request for a command. Each source is a text, a path or a `Term`."""
    fields = {"format": "json", "command": command, "inputs": [*map(input_of, sources)]}
    ignored = _IGNORED.get(command, ())
    # `from_` stands for `from`, which Python reserves.
    given = {key.rstrip("_"): _value(key, it) for key, it in options.items() if key not in ignored}
    if given.get("alpha"):
        given.pop("eta", None)
    if given.get("format") != "latex":
        given.pop("fragment", None)
        given.pop("height", None)
    if command in ("trace", "esc trace"):
        given["shown_step"] = options.get("step")
    return _ENCODER.encode(fields | given)


def stdin(options: Mapping[str, Any]) -> bytes:
    """What the command reads as its standard input: the option `input`, if that is bytes."""
    given = options.get("input")
    return bytes(given) if isinstance(given, bytes | bytearray | memoryview) else b""


def input_of(source: object) -> dict[str, str]:
    """A source, as an `expression` or a `file`."""
    source = getattr(source, "source", source)
    if isinstance(source, str):
        return {"expression": source}
    if isinstance(source, os.PathLike):
        return {"file": os.fsdecode(source)}
    raise TypeError(f"a term is a str, a Term or a Path, not {type(source).__name__}")


def _value(key: str, value: Any) -> Any:
    """The value of option `key` in a form that the command's parser accepts.

    Python allows more than the command line does, such as `None` for no limit. A value that means
    nothing, such as `True` for a limit, is left for the parser to refuse.
    """
    if value is None:
        return "none" if key in ("fuel", "memory") else None
    if isinstance(value, str | bool):
        return (value or "none") if key == "weights" else value
    if key == "input" and isinstance(value, bytes | bytearray | memoryview):
        return "-"
    if key in _RANGES and hasattr(value, "__int__"):
        least, most = _RANGES[key]
        if value != value or value < 0:
            return str(value)
        return most if value >= most else max(least, int(value))
    if key == "timeout" and value == math.inf:
        return "none"
    if key == "steps" and isinstance(value, Iterable):
        first, last = (value.start, value.stop - 1) if isinstance(value, range) else value
        return first, max(first, last)
    return value if key != "weights" or len(value) else "none"


def _plain(value: Any) -> Any:
    """What JSON is to have for a value that it does not know, such as a number of numpy's."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes | range):
        return [*value]
    if isinstance(getattr(value, "source", None), str):
        return value.source
    raise TypeError(f"an option cannot be of type {type(value).__name__}")


_ENCODER = json.JSONEncoder(default=_plain)
