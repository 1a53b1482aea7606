"""Cut elimination in linear logic.

A proof is given as a term of the Exponential Substitution Calculus (ESC), or as a file's path.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _calls, _checks
from ._calls import Options
from ._options import EscCheckOptions, EscRunOptions, EscTraceOptions
from ._records import Check, Record
from ._terms import Source, Trace

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

Proof: TypeAlias = "str | os.PathLike[str]"
Engine: TypeAlias = Literal["sesame", "bam", "good"]

FAMILIES = ("pi", "delta", "sigma")


def run(proof: Proof, machine: Engine = "sesame", **options: Unpack[EscRunOptions]) -> Record:
    r"""Eliminates the cuts, and counts the transitions. A clash is an `Error`.

    >>> tokam.esc.run(r"[\m.m -> n][n > \o.o, p]p").transitions.lolli
    1
    """
    return _calls.record("esc run", [proof], {"machine": machine, **options})


def trace(proof: Proof, machine: Engine = "sesame", **options: Unpack[EscTraceOptions]) -> Trace:
    r"""The elimination of the cuts, state by state.

    >>> [state.rule for state in tokam.esc.trace(r"[\m.m -> n]n", "good")]
    [None, 'axm1']
    """
    return Trace("esc trace", proof, {"machine": machine, **options})


def sequent(proof: Proof, **options: Unpack[Options]) -> Record:
    r"""The principal IMELL sequent, and its proof. Raises `Error` if the term has no type.

    >>> tokam.esc.sequent(r"\m.m").formula
    'X -o X'
    """
    return _calls.record("esc type", [proof], {"proof": True, **options})


def check(
    proof: Proof | None = None,
    *,
    executor: Executor | None = None,
    parts: int = 64,
    **options: Unpack[EscCheckOptions],
) -> Check:
    """As `tokam.check`, for the theorems about cut elimination.

    >>> tokam.esc.check(random=5, law=["sub-term"]).holds
    5
    """
    return _checks.run("esc check", proof, options, executor, parts)


def from_lambda(
    term: Source, by: Literal["name", "value"] = "name", **options: Unpack[Options]
) -> str:
    """Girard's translation of a λ-term.

    >>> tokam.esc.run(tokam.esc.from_lambda("K I")).status
    'finished'
    """
    return str(_calls.record("esc from-lambda", [term], {"by": by, **options}).term)


def family(name: Literal["pi", "delta", "sigma"], n: int) -> str:
    """A member of one of the paper's families.

    >>> tokam.esc.run(tokam.esc.family("sigma", 6)).principal > 2**6
    True
    """
    return str(_calls.record("family", [], {"family": name, "members": [n]}).term)
