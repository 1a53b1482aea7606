"""Records as pandas' data frames. Only this module needs pandas, so it is imported late.

A column with a figure of 2⁶³ or more holds Python's own numbers, so that it stays exact. pandas
can neither plot such a column nor show how large its numbers are; the classes here can.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import pandas

from ._calls import warn
from ._records import is_long, short

#: matplotlib's axes overflow a little below the largest `float`.
_MOST_PLOTTED = 10**270


def frame(records: Iterable[Mapping[str, Any]]) -> pandas.DataFrame:
    rows = [*records]
    keys = dict.fromkeys(key for row in rows for key in row)
    return Frame({key: _column([row.get(key) for row in rows]) for key in keys})


def _column(values: list[Any]) -> pandas.Series[Any]:
    """Left to itself, pandas would round the whole numbers of a column that has a gap."""
    known = [value for value in values if value is not None]
    if not all(map(_is_figure, known)):
        return pandas.Series(values)
    if all(isinstance(value, int) and abs(value) < 2**63 for value in known):
        return pandas.Series(values, dtype="int64" if len(known) == len(values) else "Int64")
    return pandas.Series(values, dtype=object)


def _is_figure(value: object) -> bool:
    return isinstance(value, int | Decimal) and not isinstance(value, bool)


def _each_column(data: Any, change: Any) -> Any:
    """A frame or a series of pandas' own, in which each column of objects has had `change`."""
    if isinstance(data, pandas.Series):
        column = pandas.Series(data)
        return change(column) if column.dtype == object else column
    changed = pandas.DataFrame(data).copy()
    for place in range(changed.shape[1]):
        changed.isetitem(place, _each_column(changed.iloc[:, place], change))
    return changed


def _rounded(column: Any) -> Any:
    cells = [short(value) if is_long(value) else value for value in column]
    return pandas.Series(cells, index=column.index, name=column.name, dtype=object)


class _Plot(pandas.plotting.PlotAccessor):
    """Plots with floats in place of long figures."""

    def __init__(self, data: Any) -> None:
        self._data = data

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        def floats(column: Any) -> Any:
            if not all(map(_is_figure, column.dropna())):
                return column
            fits = [_is_figure(it) and it <= _MOST_PLOTTED for it in column]
            wanted = pandas.Series(options.get("y", [column.name]), dtype=object)
            if sum(fits) < column.count() and column.name in [*wanted]:
                advice = "plot their `.map(math.log10)`, or use the sweep's `svg()`"
                warn(f"`{column.name}` past 1e270 is not drawn; {advice}", RuntimeWarning)
            cells = [float(it) if ok else math.nan for it, ok in zip(column, fits, strict=True)]
            return pandas.Series(cells, index=column.index, name=column.name)

        return _each_column(self._data, floats).plot(*arguments, **options)


class _LongFigures:
    """What a frame and its columns do differently from pandas' own."""

    @property
    def plot(self) -> Any:
        return _Plot(self)

    def __repr__(self) -> str:
        return repr(_each_column(self, _rounded))


# pandas asks the `_constructor` properties for the class of each result, such as a selection.
class Column(_LongFigures, pandas.Series):
    _constructor = property(lambda _: Column)
    _constructor_expanddim = property(lambda _: Frame)


class Frame(_LongFigures, pandas.DataFrame):
    _constructor = property(lambda _: Frame)
    _constructor_sliced = property(lambda _: Column)

    def _repr_html_(self) -> Any:
        return _each_column(self, _rounded)._repr_html_()
