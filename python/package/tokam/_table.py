"""The table of `tokam compare`, with its cells read back as numbers."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

from ._calls import Error, Request
from ._records import Figure, Record, Report, frame

if TYPE_CHECKING:
    import pandas

_POWER_OF_TEN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", "≈")


class Table(Report):
    """What `tokam compare` shows. Printing it gives that text.

    `rows` has a record for each machine, and one for "optimal". Each has its `strategy` and that
    strategy's `beta` steps, and the `machine` with its `time` and `space`. A figure whose run did
    not finish is `None`, and `note` says why. There are no rows for a term that never ends.
    """

    #: The normal form, decoded, and cut at `…` if it is long. `None` if it was not found, or with
    #: `to="weak-head"` not sought.
    answer: str | None
    #: Why there is no answer, or why its cost is missing; otherwise `None`.
    verdict: str | None
    #: How far the rows go: to the "normal-form" or the "weak-head". `None` if there are no rows.
    to: str | None
    rows: dict[str, Record]

    def __init__(self, request: Request) -> None:
        super().__init__(*request.report(), request)
        headings = [content for kind, content in self.blocks if kind == "heading"]
        # One term has at most the heading of its table. Of several terms, each has its own too.
        if len(headings) > 1:
            raise Error("the source has several terms; give one at a time")
        blocks = dict(self.blocks)
        answer = blocks.get("answer")
        self.answer = answer["term"] if answer and answer["label"].startswith("Answer") else None
        self.verdict, self.to, self.rows = blocks.get("verdict"), None, {}
        if self.tables:
            self.to = "weak-head" if "weak head" in headings[0] else "normal-form"
            self.rows = _rows(self.tables[0]["rows"])
        # A row may be seen alone, so it repeats what the text around the table says of it.
        with_z = [text for kind, text in self.blocks if kind == "note" and "`Z`" in text]
        cut = "only to the first λ" if self.verdict and self.to == "weak-head" else ""
        for name, row in self.rows.items():
            notes = [cut, row.note, *(with_z if name == "cek" else ())]
            row["note"] = "; ".join(filter(None, notes))

    def frame(self) -> pandas.DataFrame:
        """The rows as a pandas data frame, indexed by their names.

        >>> int(tokam.table("times 6 7").frame().loc["kam", "beta"])
        15
        """
        return frame(self.rows.values()).set_axis([*self.rows])


def _rows(lines: list[list[str]]) -> dict[str, Record]:
    rows, strategy, beta = {}, "", ""
    for first, steps, machine, time, space, *reasons in lines:
        # Only the first line of a strategy names it, and has its β-steps.
        if first:
            strategy, beta = first, steps
        if "≥" in time:
            reasons.append(f"unfinished: time {time}, space {space.removeprefix('* ')}")
        elif space.startswith("*"):
            reasons.append("the space is of every closure ever made, garbage too")
        name = machine.lower().removeprefix("λ").replace(" ", "-") or strategy
        rows[name] = Record(
            strategy=strategy,
            beta=_figure(beta),
            machine=machine,
            time=_figure(time),
            space=_figure(space),
            note="; ".join(filter(None, reasons)),
        )
    return rows


def _figure(cell: str) -> Figure | None:
    """The number in a cell such as `18,376` or `≈1.9860×10²¹⁸`. A lower bound is no figure."""
    if not cell or "≥" in cell:
        return None
    text = cell.removeprefix("* ").replace(",", "").replace("×10", "e")
    return Decimal(text.translate(_POWER_OF_TEN)) if "≈" in text else int(text)
