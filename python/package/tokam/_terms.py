"""Terms, and the results that can be drawn."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from html import escape
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

from . import _calls
from ._calls import Request
from ._records import Record, Result, unparse

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: A `str` is the text of a program, and never the name of a file.
Source: TypeAlias = "str | Term | os.PathLike[str]"

#: The options that say how a text is read.
READING = frozenset({"syntax", "numerals", "fixpoint", "no_prelude"})


class Term:
    """A λ-term. `==` is α-equivalence, and calling it applies it.

    >>> tokam.nf(tokam.Term("plus")(2, 3)) == tokam.Term("5")
    True
    """

    #: The text that is sent to the library. It is the text that made the term, unless that needs
    #: options to be read, so that results can show the names of its definitions.
    source: str
    _text: str
    size: int
    #: What `str` gives, if `print` asked for a notation that the library would not read back.
    _shown: str | None = None

    def __init__(self, source: Source, **options: Unpack[_calls.Options]) -> None:
        found = _calls.record("print", [source], options)
        vars(self).update(vars(Term._printed(found, options)))
        is_plain = READING.isdisjoint(options)
        self.source = source if is_plain and isinstance(source, str) else self._text
        if "no_prelude" in options and str(Term(self._text)) != self._text:
            raise _calls.Error("a free variable of a Term cannot be a numeral or in the prelude")

    @classmethod
    def _printed(cls, found: Record, options: Mapping[str, Any] | None = None) -> Term:
        """The term that the library has just written. It is read again only to get names."""
        term = cls.__new__(cls)
        term.source, term._text, term.size = found.term, found.term, found.size
        if options and options.get("print") in ("debruijn", "blc"):
            named = _calls.record("print", [found.term], {"syntax": options["print"]}).term
            term.source, term._text, term._shown = named, named, found.term
        return term

    def __call__(self, *arguments: Source | SupportsIndex) -> Term:
        """This term applied to `arguments`. An `int` or a `bool` stands for Church's encoding."""
        terms = [self, *(Term(_encoded(argument)) for argument in arguments)]
        return Term(" ".join(f"({term._text})" for term in terms))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return bool(_calls.record("equal", [self._text, other._text], {"alpha": True}).equal)

    def __hash__(self) -> int:
        return hash(self.size)

    def __str__(self) -> str:
        return self._shown or self._text

    def __repr__(self) -> str:
        return f"Term({self._text!r})"

    def svg(self) -> str:
        """Its syntax tree, as SVG.

        >>> "<svg" in tokam.Term("K").svg()
        True
        """
        return Request("print", [self._text], {}).document("svg")

    def latex(self, **options: Any) -> str:
        """Its syntax tree, in TikZ. It takes `fragment`, `width` and `height`.

        >>> "documentclass" in tokam.Term("K").latex()
        True
        """
        return Request("print", [self._text], options).document("latex")

    def net(self, format: Literal["svg", "latex", "dot"] = "svg", **options: Any) -> str:
        """Its proof net, as a picture.

        >>> "digraph" in tokam.Term("K").net("dot")
        True
        """
        return Request("net", [self._text], options).document(format)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.size <= 60 else None


def _encoded(argument: Any) -> Any:
    """A number or a boolean of Python's or numpy's as the prelude writes it; else `argument`."""
    value = argument.item() if hasattr(argument, "dtype") else argument
    if isinstance(value, int) and value < 0:
        raise _calls.Error(f"there is no numeral for {value}")
    return str(value).lower() if isinstance(value, int) else value


class Trace(Result):
    """The states of a run. Each iteration runs it anew, and only as far as it is read."""

    _origin: Request

    def __init__(self, command: str, source: object, options: Mapping[str, Any]) -> None:
        self._origin = Request(command, [source], options)
        # Bad input is refused here, and not at the first state.
        self._document("json", fuel=0)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An older pickle has the parts of the request.
        self._origin = state.get("_origin") or Request(
            state["_command"], [state["_source"]], state["_options"]
        )

    def __iter__(self) -> Iterator[Record]:
        return self._origin.with_options(fuel=self._origin.options.get("fuel")).stream()

    def __next__(self) -> Record:
        """The next state. Successive calls of `next` share one run, which loops do not affect."""
        if "_states" not in vars(self):
            self._states = iter(self)
        return next(self._states)

    def __str__(self) -> str:
        return self._document("text")

    def html(self) -> str:
        """An HTML page that steps through the run.

        >>> "<script" in tokam.trace("I I").html()
        True
        """
        return self._document("html")

    def _repr_html_(self) -> str:
        # A form closes the page's Help.
        sandbox, style = "allow-scripts allow-forms", "width: 100%; height: 620px; border: 0"
        page = escape(self.html())
        return f'<iframe sandbox="{sandbox}" style="{style}" srcdoc="{page}"></iframe>'


class Reduction(Iterator[Record], Result):
    """The steps of a strategy, as they are taken."""

    def __init__(self, request: Request) -> None:
        self._origin, self._steps = request, request.stream()

    def __next__(self) -> Record:
        return next(self._steps)

    def close(self) -> None:
        """Stops the run.

        >>> steps = tokam.reduce("Ω")
        >>> steps.close()
        >>> [*steps]
        []
        """
        self._steps.close()


class Derivation(Record):
    """A type derivation in the saved format. Its `weights` give the term's time and space."""

    weights: Record

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An older pickle has the parts of the request.
        if "_request" in state:
            source, options = state["_request"]
            state = {"_origin": Request("type", [source], options)}
        vars(self).update(state)

    def __str__(self) -> str:
        return self._document("text")

    def json(self) -> str:
        """The text of a file that `verify` reads.

        >>> tokam.verify(tokam.derivation("I I").json()).iam
        4
        """
        return unparse(self)

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"
