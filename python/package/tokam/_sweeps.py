"""Costs over a family of terms, and their growth laws."""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import islice, repeat
from os import PathLike
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _requests, _sharing
from ._calls import Answer, Error, LimitError, Request, call
from ._records import Figure, Record, as_html, digits, frame
from ._terms import READING, Source, Term

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas
    from typing_extensions import Unpack

    from ._options import SweepOptions

_MOST_MEMBERS = 100_000

_FAMILIES = [family.name for family in call("family")]

#: Options of the command `sweep` that Python gives in another way.
_INSTEAD = {
    "fit": "call `fit()` on the result",
    "linear": "give it to `svg()` or `latex()` of the result",
    "step": "give the range a step",
}


class Sweep(list[Record]):
    """A record for each member, with its parameter `n`.

    A member that stopped at a limit has only its `status`. Each method takes the `series` that it
    is to show; the default is those that the sweep was asked for, or else the main ones.
    """

    #: The `title`, the `parameter` and the `series` of its plot.
    _shown: Mapping[str, Any] = {}

    @overload
    def __getitem__(self, index: SupportsIndex) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> Sweep: ...
    def __getitem__(self, index: Any) -> Any:
        """A slice is a sweep too, so that a fit can leave out the first members."""
        found = super().__getitem__(index)
        if isinstance(index, slice):
            found = Sweep(found)
            found._shown = self._shown
        return found

    def frame(self) -> pandas.DataFrame:
        """The records as a pandas data frame.

        >>> tokam.sweep("identities", [3, 200], series=["kam", "iam"]).frame()
             n    status  kam         iam
        0    3  finished    6          12
        1  200  finished  597  ≈3.2139e60
        """
        keys = ["n", "status", *self._shown.get("series", ())]
        rows = map(_with_all_series, self)
        return frame(({key: row.get(key) for key in keys} for row in rows) if keys[2:] else self)

    def fit(self, series: Sequence[str] = (), **options: Any) -> Record:
        """For each series, a conjecture: its `formula`, its `recurrence`, or an `estimate`.

        >>> tokam.sweep("n 2 I I", range(1, 13)).fit().kam.formula
        '12*2**n - 4'
        """
        request = self._request(series, {**options, "fit": True})
        laws: Record = request.record(Record)["fit"]
        laws._origin = request
        return laws

    def svg(self, series: Sequence[str] = (), **options: Any) -> str:
        """A plot on logarithmic axes, for figures of any size. It takes `linear` and `title`.

        >>> "λIAM time" in tokam.sweep("identities", range(1, 9)).svg(["iam"], linear=True)
        True
        """
        return self._request(series, options).document("svg")

    def latex(self, series: Sequence[str] = (), **options: Any) -> str:
        """That plot for pgfplots. It also takes `fragment`, `width` and `height`.

        >>> "addplot" in tokam.sweep("identities", range(1, 9)).latex(fragment=True)
        True
        """
        return self._request(series, options).document("latex")

    def _request(self, series: Sequence[str], options: Mapping[str, Any]) -> Request:
        members = json.dumps([*map(_as_member, self)]).encode()
        chosen = {"series": series} if len(series) else {}
        return Request("series", [], {**self._shown, **chosen, **options, "input": members})

    def _repr_html_(self) -> str:
        return as_html([*self])


def _with_all_series(row: Record) -> dict[str, Any]:
    """A proof's counts of `bang` and `lolli` are series too, but are among its `transitions`."""
    return {"bang": 0, "lolli": 0, **row.transitions, **row} if "transitions" in row else row


def _as_member(row: Record) -> dict[str, Any]:
    """A record, as the command that plots and fits reads it."""
    n = row["n"]
    if not isinstance(n, SupportsIndex) or not 0 <= operator.index(n) < 2**64:
        raise Error(f"a plot or a fit needs whole numbers from 0 for `n`, not {n!r}")
    figures = _with_all_series(row).items()
    texts = {key: _text(it) for key, it in figures if it is None or isinstance(it, int | Decimal)}
    return {"n": operator.index(n), "status": row["status"], "figures": texts}


def _text(figure: Figure | None) -> str | None:
    return None if figure is None else digits(figure)


def sweep(
    terms: Source | Iterable[Source] | Mapping[Any, Source],
    members: Iterable[SupportsIndex] | None = None,
    *,
    executor: Executor | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """The costs of a family of terms, on every core or on the workers of an `executor`.

    The family is a term with the free variable `n`, which gets each of the `members` as a numeral.
    It may also be a closed term, which gets the numeral as its argument, or one of the papers'
    families by its name.

    >>> [(row.n, row.kam) for row in tokam.sweep("n 2 I I", range(3, 6))]
    [(3, 92), (4, 188), (5, 380)]

    Without `members`, `terms` are the terms themselves, and each gets its `cost` and the `series`
    that are asked for. `n` is then a term's key in a mapping, its position from 0 in a list, or
    its position from 1 in a file.

    >>> rows = tokam.sweep({"twice": "(λx.x x) (I I)", "never": "K I (I I)"}, series=["beta_value"])
    >>> [(row.n, row.beta, row.beta_value) for row in rows]
    [('twice', 4, 3), ('never', 2, 3)]
    """
    asked: dict[str, Any] = {key: value for key, value in options.items() if key != "series"}
    series = options.get("series", ())
    series = series.split(",") if isinstance(series, str) else [*series]
    shown = {"series": series, "parameter": options.get("parameter", "n")}
    if isinstance(terms, PathLike) and members is None:
        reading = {key: asked[key] for key in READING & asked.keys()}
        terms = dict(enumerate(map(Term._printed, call("print", terms, **reading)), 1))
        asked.pop("syntax", None)
    is_one = isinstance(terms, str | Term | PathLike)
    if is_one == (members is None):
        raise TypeError(
            'give a term and its members, as in `sweep("n I", range(9))`, or many terms'
        )
    if members is not None:
        for key in _INSTEAD.keys() & asked:
            raise Error(f"there is no option `{key}` here: {_INSTEAD[key]}")
        keys: list[Any] = [*map(operator.index, islice(members, _MOST_MEMBERS + 1))]
        if len(keys) > _MOST_MEMBERS:
            raise Error(f"a sweep has at most {_MOST_MEMBERS:,} members")
        family = _family(terms, asked)
        shown["title"] = str(*family.values()).replace("\\", "λ")
        whole = Request("sweep", [], {**asked, **family, "series": series})
        requests = [whole.with_options(members=n) for n in keys]
    else:
        many: Any = terms
        pairs = [*(many.items() if isinstance(many, Mapping) else enumerate(many))]
        keys = [n for n, _ in pairs]
        requests = [_of_term(term, series, asked) for _, term in pairs]
    if executor is None or not requests:
        answers = _sharing.on_cores(requests)
    else:
        # The members of a family all read the same files.
        files = (
            repeat(_sharing.files_of(requests[0])) if is_one else map(_sharing.files_of, requests)
        )
        answers = _sharing.on_workers(executor, zip(requests, files, strict=False))
    rows = Sweep(map(_row, keys, requests, answers))
    rows._shown = shown
    return rows


def _family(family: object, options: Mapping[str, Any]) -> dict[str, str]:
    """The option by which the command `sweep` is to get `family`."""
    given = _requests.input_of(family)
    text = given.get("expression")
    if text is None or options.get("turing") or text in _FAMILIES and "from_" not in options:
        return {"family": given["file"] if text is None else text}
    return given


def _of_term(term: Source, series: list[str], options: Mapping[str, Any]) -> Request:
    """The request for the figures of a term that the user has given."""
    if not series:
        return Request("cost", [term], options)
    # Only the command `sweep` has the other series. It gets the term as a list of one.
    reading: Any = {key: options[key] for key in READING & options.keys()}
    others = {key: value for key, value in options.items() if key not in READING}
    listed = {"expression": Term(term, **reading).source, "terms": True, "members": 1}
    return Request("sweep", [], {**others, **listed, "series": series})


def _row(n: object, request: Request, answer: Answer) -> Record:
    try:
        found = request.record(Record, answer)
    except LimitError as stopped:
        found = stopped.partial or Record(status="limit")
    # The figures of an unfinished run are lower bounds, which a plot would show as costs.
    kept = found if found.status == "finished" else ("status", "diverges")
    return Record({"n": n} | {key: found[key] for key in kept if key in found and key != "n"})


def fit(figures: Mapping[int, int]) -> Record:
    """The conjectured law of any counts, by their parameters, as `Sweep.fit` gives it.

    >>> tokam.fit({n: tokam.run(f"{n} I I", "kam").steps for n in range(8)}).formula
    '4*n + 5'
    """
    if not hasattr(figures, "items"):
        raise TypeError("give a mapping from each parameter to its count")
    rows = (Record(n=n, status="finished", steps=operator.index(it)) for n, it in figures.items())
    law: Record = Sweep(rows).fit()["steps"]
    return law
