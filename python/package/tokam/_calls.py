"""Sends requests to the library, and turns its messages into exceptions and warnings."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, TypedDict

from . import _native
from ._records import Record, parse

_NO_LIMIT = 2**64 - 1


class Options(TypedDict, total=False):
    """What every function takes. `fuel` and `memory` may be `None`, for no limit."""

    fuel: int | float | None
    memory: int | None
    timeout: float
    syntax: Literal["named", "compact", "debruijn", "blc"]
    numerals: Literal["church", "scott"]
    fixpoint: Literal["y", "z"]
    no_prelude: bool
    pointer_bits: int


class Error(ValueError):
    """Bad input. Its text is the program's message, with the caret."""

    def __init__(self, text: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(text)
        self.line = line
        self.column = column


class LimitError(Error):
    """The work stopped at a limit. `partial` has the figures so far, if there are any."""

    partial: Record | None = None


class InputWarning(UserWarning):
    """The input may not mean what its author thinks."""


def request(command: str, sources: Iterable[object], options: Mapping[str, Any]) -> str:
    """A source is a text, a path, or has a `source` that is one."""
    fields = {"format": "json", **options, "command": command, "inputs": [*map(_input, sources)]}
    for key in ("fuel", "memory"):
        if key in fields:
            limit = fields[key]
            fields[key] = _NO_LIMIT if limit is None else int(min(limit, _NO_LIMIT))
    return json.dumps(fields)


def _input(source: object) -> dict[str, str]:
    source = getattr(source, "source", source)
    if isinstance(source, str):
        return {"expression": source}
    if isinstance(source, os.PathLike):
        return {"file": os.fsdecode(source)}
    raise TypeError(f"a term is a str, a Term or a Path, not {type(source).__name__}")


def text(command: str, sources: Iterable[object], options: Mapping[str, Any]) -> str:
    """A document, which says so itself if a limit has cut it short."""
    output, code, messages = _native.answer(request(command, sources, options))
    _settle(0 if code == 3 and output else code, messages, None)
    return output


def record(command: str, sources: Iterable[object], options: Mapping[str, Any]) -> Record:
    """The one result of a command."""
    output, code, messages = _native.answer(request(command, sources, options))
    count = output.count("\n")
    found = parse(output) if count == 1 else None
    if code or messages:
        _settle(code, messages, found)
    if found is None:
        raise Error(f"the source has {count} terms; give one at a time")
    return found


def records(command: str, source: object, options: Mapping[str, Any]) -> Iterator[Record]:
    """The results of a command, as they come."""
    lines, last = _native.Lines(request(command, [source], options)), None
    while True:
        line, code, messages = lines.next()
        if line is None:
            return _settle(code, messages, last)
        last = parse(line)
        yield last


def _settle(code: int, messages: list[str], found: Record | None) -> None:
    """An exit code of 1 with a result is an answer too: it says no."""
    errors = []
    for message in map(json.loads, messages):
        if message["is_warning"]:
            warnings.warn(message["text"].removeprefix("warning: "), InputWarning, stacklevel=4)
        else:
            errors.append(message)
    said = "\n".join(error["text"].removeprefix("error: ") for error in errors)
    if code == 3:
        stopped = LimitError(said or f"stopped at a limit: {found and found.status}")
        stopped.partial = found
        raise stopped
    if errors:
        place = errors[0]["places"][0] if errors[0]["places"] else {}
        raise Error(said, place.get("line"), place.get("column"))
