"""Results: dictionaries whose keys are attributes too, and whose figures are numbers."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from html import escape
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeGuard

if TYPE_CHECKING:
    import pandas

    from ._calls import Request

#: A `Decimal` is a figure that is known only to its first digits.
Figure: TypeAlias = "int | Decimal"

#: The keys under which the library writes a figure as a string.
_FIGURES = frozenset(
    "steps space beta normal_size pointers kam jam iam kam_space jam_space iam_space "
    "space_kam space_kam_space".split()
)

#: Python can be set to refuse to convert many more digits than this at once.
_MOST_DIGITS = 600

#: By default, Python refuses to print a number of more digits.
_MOST_PRINTED = 4300


class Result:
    """What can be written as LaTeX, by running its command again."""

    _origin: Request | None = None

    def _document(self, kind: str, **options: Any) -> str:
        if self._origin is None:
            raise TypeError("only a function's whole result has a figure: not a part, nor `call`'s")
        return self._origin.document(kind, **options)

    def latex(self, **options: Any) -> str:
        r"""A whole LaTeX document, or with `fragment=True` only what goes into an article.

        It takes the command's options for figures, such as `width`, `steps` or `weights`.

        >>> r"\begin{tabular}" in tokam.cost("times 6 7").latex(fragment=True)
        True
        """
        return self._document("latex", **options)


class Record(dict[str, Any], Result):
    """A result. Its keys are those of the program's JSON."""

    status: str

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"no `{name}` among {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{key!r}: {short(value)}" for key, value in self.items()) + "}"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        return as_html(self)


class Run(Record):
    """One machine's run. Unless its `status` is "finished", the figures are those so far."""

    steps: int
    space: int


class Comparison(Record):
    """The machines side by side. The KAM's `space` counts garbage, and `live_space` does not."""

    size: int
    beta: int
    machines: dict[str, Run]

    @property
    def records(self) -> list[Record]:
        """A row for each machine."""
        return [Record(machine=name, **run) for name, run in self.machines.items()]

    def html(self) -> str:
        """An HTML page on which the λIAM, the λJAM and the KAM run in step.

        >>> "<script" in tokam.compare("I I").html()
        True
        """
        return self._document("html", run=False)


class Cost(Record):
    """The time and space of the machines that evaluate by name."""

    size: int
    beta: int
    kam: int
    jam: int
    iam: Figure
    iam_space: int

    def folded(self, time_of: Literal["kam", "iam"] = "kam") -> str:
        """The profile as folded stacks, from which inferno and speedscope draw a flame graph.

        >>> stacks = tokam.cost("I I").folded("iam").splitlines()
        >>> sum(int(stack.split()[-1]) for stack in stacks)
        4
        """
        return self._document("folded", profile=True, time_of=time_of)


class Check(Record):
    """How many tests of the theorems had each verdict. `laws` has a record for each theorem."""

    holds: int
    fails: int
    inapplicable: int
    undecided: int
    laws: list[Record]


class Verification(Record):
    """The verdict of `verify`, which is also its truth value.

    `results` has a record for each reduction or derivation. The other keys are those of the first
    that is wrong, or of the only one.
    """

    verified: bool
    results: list[Record]

    def __bool__(self) -> bool:
        return self.verified


class Report(Result):
    """What a command shows to people. `str` gives its text, and a notebook shows its tables.

    `blocks` has its parts in order, each as its kind (such as "verdict", "table" or "advice") and
    its content. It is empty if the command only writes terms or a document.
    """

    def __init__(
        self, text: str, parts: list[dict[str, Any]], origin: Request | None = None
    ) -> None:
        self._text, self._origin = text, origin
        self._html = "".join(part["html"] for part in parts) or f"<pre>{escape(text)}</pre>"
        self.blocks: list[tuple[str, Any]] = [
            item for part in parts for block in part["blocks"] for item in block.items()
        ]

    @property
    def tables(self) -> list[dict[str, Any]]:
        """The report's tables. Each has a `header` and `rows`, whose cells are text."""
        return [content for kind, content in self.blocks if kind == "table"]

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html


class _Long(int):
    """A figure that keeps its digits, because Python would refuse to print so many."""

    digits: str

    def __repr__(self) -> str:
        return self.digits


def frame(records: Iterable[Mapping[str, Any]]) -> pandas.DataFrame:
    """Any records as a pandas data frame, whose figures stay exact and can be printed and plotted.

    >>> tokam.frame(tokam.trace("I I", "kam"))[["step", "rule"]].tail(2)
       step rule
    2     2  abs
    3     3  var
    """
    from . import _frames

    return _frames.frame(records)


def unparse(record: Mapping[str, Any]) -> str:
    """A saved derivation as the library's JSON, in which its figures are strings."""

    def plain(value: Any, key: str = "") -> Any:
        if isinstance(value, Mapping):
            return {key: plain(it, key) for key, it in value.items()}
        if isinstance(value, list):
            return [*map(plain, value)]
        return digits(value) if key in _FIGURES and isinstance(value, int) else value

    return json.dumps(plain(record))


def digits(figure: Figure) -> str:
    """Every digit that is known, however many they are."""
    return str(figure if isinstance(figure, _Long) else Decimal(figure))


def parse(line: str) -> Record:
    """One line of the library's JSON."""
    record: Record = (_SHORT if len(line) < _MOST_DIGITS * 2 else _LONG).decode(line)
    return record


def _record(pairs: list[tuple[str, Any]]) -> Record:
    record = Record(pairs)
    for key in _FIGURES.intersection(record):
        value = record[key]
        if isinstance(value, str) and value[:1].isdigit():
            record[key] = _figure(value) if value.isdigit() else Decimal(value)
    return record


def _figure(digits: str) -> int:
    if len(digits) <= _MOST_PRINTED:
        return _whole(digits)
    figure = _Long(_whole(digits))
    figure.digits = digits
    return figure


def _whole(digits: str) -> int:
    if len(digits) <= _MOST_DIGITS:
        return int(digits)
    low = len(digits) // 2
    power: int = 10**low
    return _whole(digits[:-low]) * power + _whole(digits[-low:])


_SHORT = json.JSONDecoder(object_pairs_hook=_record)
_LONG = json.JSONDecoder(object_pairs_hook=_record, parse_int=_figure)


def is_long(value: object) -> TypeGuard[int]:
    """Whether `value` is a number that no one would read."""
    return isinstance(value, int) and value > 10**40


def short(value: object) -> str:
    """As `repr`, but a long number is rounded."""
    if not is_long(value):
        return repr(value)
    exponent, fraction = divmod(math.log10(value), 1)
    # Rounding may carry into the exponent.
    mantissa, carry = f"{10**fraction:.4e}".split("e")
    return f"≈{mantissa}e{int(exponent) + int(carry)}"


def as_html(value: object) -> str:
    """`value` as HTML. A list or mapping of records is a table with a column for each key."""
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        value = {str(number) if number < 50 else "…": row for number, row in enumerate(value[:51])}
    if not isinstance(value, Mapping):
        return escape(value if isinstance(value, str) else short(value))
    if all(isinstance(row, Mapping) for row in value.values()):
        keys = list(dict.fromkeys(key for row in value.values() for key in row))
        rows = [("", [f"<b>{escape(key)}</b>" for key in keys])]
        rows += [(name, [as_html(row.get(key, "")) for key in keys]) for name, row in value.items()]
    else:
        rows = [(name, [as_html(cell)]) for name, cell in value.items()]
    lines = (
        f"<tr><th>{escape(str(name))}</th>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"
        for name, cells in rows
    )
    return f"<table>{''.join(lines)}</table>"
