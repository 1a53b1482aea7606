"""Sends requests to the library, and turns its messages into exceptions and warnings."""

from __future__ import annotations

import json
import os
import re
import sys
import warnings
from collections.abc import Generator, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict, TypeVar

from . import _native, _requests
from ._records import Record, Report, parse

#: A command's output, its exit code, and its messages and reports as JSON.
Answer: TypeAlias = tuple[bytes, int, list[str]]

#: The exit code of a command whose answer is no or whose input is bad, and of one at a limit.
NEGATIVE, LIMIT = 1, 3

_Kind = TypeVar("_Kind", bound=Record)


class Options(TypedDict, total=False):
    """What every function takes. `fuel` and `memory` may be `None`, for no limit."""

    fuel: int | float | str | None
    memory: int | float | str | None
    timeout: float | str
    syntax: Literal["named", "compact", "debruijn", "blc", "blc8"]
    numerals: Literal["church", "scott"]
    fixpoint: Literal["y", "z"]
    no_prelude: bool
    pointer_bits: int


class Error(ValueError):
    """Bad input. Its text is tokam's message, which points at the fault in the source."""

    def __init__(self, text: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(text)
        self.line = line
        self.column = column


class LimitError(Error):
    """The work stopped at a limit. `partial` has the figures so far, if there are any."""

    partial: Record | None = None


class InputWarning(UserWarning):
    """The input may not mean what its author thinks."""


class Request(NamedTuple):
    """A command with its sources and its options. A result keeps it, to be written another way."""

    command: str
    sources: Sequence[object]
    options: Mapping[str, Any]

    def with_options(self, **options: Any) -> Request:
        return Request(self.command, self.sources, {**self.options, **options})

    def answer(self) -> Answer:
        return _native.answer(_requests.write(*self), _requests.stdin(self.options))

    def document(self, kind: str, **options: Any) -> str:
        """The output in the format `kind`. A document that a limit cut short is still returned."""
        output, code, messages = self.with_options(**{**options, "format": kind}).answer()
        # A figure of a wrong reduction says itself what is wrong.
        if code != NEGATIVE or self.command != "verify" or not output:
            self.settle(code, messages, None, is_shown=bool(output))
        return output.decode()

    def report(self) -> tuple[str, list[dict[str, Any]]]:
        """What the command shows to people: its text, and each report that the text is made of."""
        output, code, messages = self._replace(options={"format": "text", **self.options}).answer()
        self.settle(code, messages, None, is_shown=bool(output))
        parts = [it["report"] for it in map(json.loads, messages) if "report" in it]
        return output.decode(errors="replace"), parts

    def record(self, kind: type[_Kind], answer: Answer | None = None) -> _Kind:
        """The command's one result, from its `answer` if it has been run already."""
        output, code, messages = answer or self.answer()
        count = output.count(b"\n")
        found = kind(parse(output.decode())) if count == 1 else None
        if found is not None:
            found._origin = self
        if code or messages:
            self.settle(code, messages, found)
        if found is None:
            raise Error(f"the source has {count} terms; give one at a time")
        return found

    def stream(self) -> Generator[Record, None, None]:
        """The command's results, as they come."""
        request = _requests.write(*self)
        lines, last, count = _native.Lines(request), None, 0
        while True:
            # A fork leaves the run's thread behind, so the child repeats the run up to here.
            if lines.process != os.getpid():
                lines = _native.Lines(request)
                if not all(lines.next()[0] for _ in range(count)):
                    raise LimitError(f"after a fork, the run did not get back to step {count}")
            line, code, messages = lines.next()
            if line is None:
                return self.settle(code, messages, last)
            last, count = parse(line), count + 1
            yield last

    def settle(
        self, code: int, messages: list[str], found: Record | None, is_shown: bool = False
    ) -> None:
        """Issues the warnings, and raises the errors, or a `LimitError` that holds `found`.

        Exit code 1 with no error message raises nothing: it is the answer "no", as from `equal`.
        """
        errors = []
        for message in map(json.loads, messages):
            if message.get("is_warning"):
                warn(message["text"].removeprefix("warning: "), InputWarning)
            elif "report" not in message:
                errors.append(message)
        said = "\n".join(error["text"].removeprefix("error: ") for error in errors)
        # A document that `is_shown` says itself that it stopped at a limit.
        if code == LIMIT and (errors or not is_shown):
            stopped = LimitError(said or f"stopped at a limit: {found and found.status}")
            stopped.partial = found
            raise stopped
        if errors:
            self.refuse_file_names()
            place = errors[0]["places"][0] if errors[0]["places"] else {}
            raise Error(said, place.get("line"), place.get("column"))

    def refuse_file_names(self) -> None:
        """For a command that has failed: raises if a text was likely meant as a file's name."""
        for source in (*self.sources, self.options.get("expression")):
            if isinstance(source, str) and (
                re.fullmatch(r"[\w~./:-][\w./:\\-]*\.(lam|esc|lc|blc8?|json|txt)", source, re.I)
                or ("." in source or os.sep in source)
                and os.path.isfile(source)
            ):
                raise Error(f"a str is never a file's name; to read it, give Path({source!r})")


def warn(text: str, category: type[Warning]) -> None:
    """Warns of the line from which the user called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, category, stacklevel=level)


def record(command: str, sources: Sequence[object], options: Mapping[str, Any]) -> Record:
    """The one result of a command."""
    return Request(command, sources, options).record(Record)


def report(command: str, *sources: object, **options: Any) -> Report:
    """Runs any command, and gives what it would show on a terminal, or in another `format`.

    >>> tokam.report("compare", "times 6 7").tables[0]["rows"][0][:3]
    ['by name', '15', 'KAM']
    """
    request = Request(command, sources, options)
    return Report(*request.report(), request)


def call(command: str, *sources: object, **options: Any) -> list[Record]:
    """Runs any command with any of its options, and gives a record for each line of its JSON.

    >>> [found.beta for found in tokam.call("cost", "I I; K I I")]
    [1, 2]
    """
    request = Request(command, sources, options)
    output, code, messages = request.answer()
    found = [parse(line.decode()) for line in output.splitlines()]
    request.settle(code, messages, found[-1] if found else None)
    return found
