"""What does this λ-term cost to evaluate, on which machine, and why?

>>> import tokam
>>> found = tokam.table("times 6 7")
>>> found.answer, found.rows["kam"].beta
('42', 15)
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal, SupportsIndex, TypeAlias

from . import _calls, _native, _options, esc
from ._calls import Error, InputWarning, LimitError, Options, Request, call, report
from ._checks import check, verify
from ._records import Check, Comparison, Cost, Record, Report, Run, Verification, frame
from ._sweeps import Sweep, fit, sweep
from ._table import Table
from ._terms import Derivation, Reduction, Source, Term, Trace

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__: str = _native.VERSION

# `exec` is left out, so that `from tokam import *` does not hide Python's own.
__all__ = [
    "Check", "Comparison", "Cost", "Derivation", "Error", "InputWarning", "LimitError", "Options",
    "Record", "Reduction", "Report", "Run", "Sweep", "Table", "Term", "Trace", "Verification",
    "call", "check", "compare", "cost", "decode", "derivation", "equal", "esc", "family", "fit",
    "frame", "latex_package", "nf", "reduce", "report", "run", "sweep", "table", "trace", "turing",
    "verify",
]  # fmt: skip

Goal: TypeAlias = Literal["weak-head", "normal-form"]
Strategy: TypeAlias = Literal[
    "normal", "applicative", "value", "need", "weak-head", "head", "linear-head"
]


def table(term: Source, **options: Unpack[_options.CompareOptions]) -> Table:
    """The answer, and what it costs on each machine: just what `tokam compare` shows.

    >>> found = tokam.table("times 6 7")
    >>> found.answer, found.to
    ('42', 'normal-form')
    >>> [*found.rows]
    ['kam', 'space-kam', 'jam', 'pam', 'iam', 'cek', 'lazy-kam', 'optimal']
    """
    return Table(Request("compare", [term], options))


def compare(term: Source, **options: Unpack[_options.CompareOptions]) -> Comparison:
    r"""Every figure of each machine, as in the program's JSON. For the table itself, use `table`.

    This stops at the weak head normal form, unless `to="normal-form"`. The machines that evaluate
    by name are not run: their figures are computed, which is much faster. `run=True` runs every
    machine. `beta_optimal` is the fewest β-steps that sharing can achieve; a long run has it only
    with `optimal=True`.

    >>> tokam.compare(r"(\y.\x.x y) I I").machines["iam"].steps
    18
    """
    request = Request("compare", [term], options)
    found = request.record(Comparison)
    found.machines.update(found.pop("more_machines", {}))
    # Without `to`, its LaTeX would go on to the normal form.
    found._origin = request.with_options(to=found.get("to", "weak-head"))
    return found


def cost(term: Source, **options: Unpack[_options.CostOptions]) -> Cost:
    """The exact time and space of the machines that evaluate by name, without running them.

    `profile=True` adds the time that each definition takes. `to` and `optimal` are as for
    `compare`.

    >>> tokam.cost(tokam.family("identities", 100)).iam == 2**101 - 4
    True
    """
    return Request("cost", [term], options).record(Cost)


def run(term: Source, machine: str = "iam", **options: Unpack[_options.RunOptions]) -> Run:
    """Runs one machine, and counts its transitions and its space.

    >>> tokam.run("I I", "kam").transitions
    {'app': 1, 'abs': 1, 'var': 1}
    """
    return Request("run", [term], {"machine": machine, **options}).record(Run)


def trace(term: Source, machine: str = "iam", **options: Unpack[_options.TraceOptions]) -> Trace:
    """One machine's run, state by state.

    >>> [state.rule for state in tokam.trace("I I", "kam")]
    [None, 'app', 'abs', 'var']
    """
    return Trace("trace", term, {"machine": machine, **options})


def nf(term: Source, **options: Unpack[_options.NfOptions]) -> Term:
    """The normal form.

    >>> tokam.nf("S K K") == tokam.Term("I")
    True
    """
    return Term._printed(_calls.record("nf", [term], options), options)


def decode(term: Source, **options: Unpack[_options.NfOptions]) -> str:
    """The normal form, with its numerals, booleans, lists and defined names shown as such.

    >>> tokam.decode("times 6 7")
    '42'
    """
    return str(_calls.record("nf", [term], {"decode": True, **options}).decoded)


def exec(
    program: Source,
    input: bytes | os.PathLike[str] = b"",
    **options: Unpack[_options.ExecOptions],
) -> bytes:
    """Runs a program that takes a list of bytes and gives one, as binary λ-calculus does.

    There is no fuel limit unless you give one. After a limit, the `partial` of the `LimitError`
    has the `output` so far.

    >>> tokam.exec("snd", b"stop")
    b'top'
    """
    if not isinstance(input, bytes | bytearray | memoryview | os.PathLike):
        advice = "; use its `.encode()`" if isinstance(input, str) else ""
        raise TypeError(f"the input is bytes or a Path, not {type(input).__name__}{advice}")
    request = Request("exec", [program], {**options, "input": input, "format": "text"})
    output, code, messages = request.answer()
    request.settle(code, messages, Record(output=output))
    return output


def equal(left: Source, right: Source, **options: Unpack[_options.EqualOptions]) -> bool:
    """Whether two terms are β-equivalent, or with `eta=True` βη-equivalent.

    >>> tokam.equal("1", "I"), tokam.equal("1", "I", eta=True)
    (False, True)
    """
    return bool(_calls.record("equal", [left, right], options).equal)


def reduce(
    term: Source, strategy: Strategy = "normal", **options: Unpack[_options.ReduceOptions]
) -> Reduction:
    """An iterator of the term after each step of a strategy.

    >>> [step.term for step in tokam.reduce("K a b")]
    ['(λx.λy.x) a b', '(λy.a) b', 'a']
    """
    return Reduction(Request("reduce", [term], {"strategy": strategy, **options}))


def derivation(
    term: Source,
    system: Literal["tree", "sequence"] = "tree",
    **options: Unpack[_options.TypeOptions],
) -> Derivation:
    """The type derivation whose weights are the term's time, and with tree types its space.

    >>> tokam.derivation("I I").weights
    {'kam': 3, 'iam': 4, 'space': 3}
    """
    return Request("type", [term], {"system": system, **options}).record(Derivation)


def latex_package() -> str:
    r"""The text of `tokam.sty`, which `latex(fragment=True)` needs.

    >>> r"\ProvidesPackage{tokam}" in tokam.latex_package()
    True
    """
    return Request("latex-package", [], {}).document("text")


def family(name: str, *parameters: SupportsIndex) -> Term:
    """A member of one of the papers' families of λ-terms.

    >>> tokam.family("identities", 3) == tokam.Term("I I I")
    True
    """
    if name in esc.FAMILIES:
        raise Error(f"`{name}` is a family of proofs: use tokam.esc.family")
    return Term._printed(_calls.record("family", [], {"family": name, "members": parameters}))


def turing(machine: str, input: str = "", **options: Unpack[_options.TuringOptions]) -> Term:
    r"""A Turing machine in the busy-beaver notation, on the digits of `input`, as a λ-term.

    The term's result is `\p. p left head right`; `count_steps=True` adds the machine's steps.

    >>> beaver = tokam.turing("1RB1LB_1LA1RZ", count_steps=True)
    >>> tokam.decode(beaver(r"\left head right steps. steps"))
    '6'
    """
    asked = {"machine": machine, "input": input or None, **options}
    return Term._printed(_calls.record("turing", [], asked), options)
