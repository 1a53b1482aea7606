"""Tests of the papers' theorems, and checks of written reductions and saved derivations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _sharing
from ._calls import NEGATIVE, Error, LimitError, Request
from ._records import Check, Verification, parse, unparse
from ._terms import Source

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

    from ._options import CheckOptions, VerifyOptions

_VERDICTS = ("holds", "fails", "inapplicable", "undecided", "exercised")

_ALL_RIGHT = {"status": "finished", "verified": True}


def check(
    term: Source | None = None,
    *,
    executor: Executor | None = None,
    parts: int = 64,
    **options: Unpack[CheckOptions],
) -> Check:
    """Tests the papers' theorems on a term, or searches many terms for a counterexample.

    >>> tokam.check("K I", law=["balance", "jam-iam"]).holds
    2

    A search takes `all_up_to=SIZE` or `random=COUNT` in place of the term. It runs on every core,
    or in so many `parts` on the workers of an `executor`. The result is the same.

    >>> found = tokam.check(all_up_to=6, law=["reversibility"])
    >>> found.terms, found.fails, found.counterexample
    (62, 0, None)
    """
    return run("check", term, options, executor, parts)


def run(
    command: str, term: object, options: Mapping[str, Any], executor: Executor | None, parts: int
) -> Check:
    """The work of `check` and `esc.check`."""
    request = Request(command, [] if term is None else [term], options)
    if term is not None:
        if executor is not None:
            raise Error("`executor` is for a search, and not for one term")
        try:
            return request.record(Check)
        except LimitError as stopped:
            # The verdict of a law that ran out of fuel is "undecided", and the others stand.
            if isinstance(stopped.partial, Check) and "laws" in stopped.partial:
                return stopped.partial
            raise
    if options.get("random") is None and options.get("all_up_to") is None:
        raise Error("give a term, or ask for a search, as by `random=1000`")
    if executor is not None:
        request = _in_parts(request, executor, parts)
    answer = request.answer()
    found = request.record(Check, answer)
    found.update({key: sum(law[key] for law in found.laws) for key in _VERDICTS})
    # For its LaTeX, a whole search is read back and not repeated.
    if found.shard.of == 1:
        found._origin = _merging([answer[0]])
    return found


def _in_parts(search: Request, executor: Executor, parts: int) -> Request:
    """Has `executor` run each part of `search`, and returns the request that merges them."""
    if "shard" in search.options:
        raise Error("`shard` does not go with `executor`, which gets every part")
    if parts < 1:
        raise Error("a search has at least one part")
    requests = [search.with_options(shard=f"{part + 1}/{parts}") for part in range(parts)]
    answers = _sharing.on_workers(executor, ((it, _sharing.NO_FILES) for it in requests))
    for request, answer in zip(requests, answers, strict=False):
        # This raises if the part was refused or cut short.
        request.record(Check, answer)
    return _merging([output for output, _, _ in answers])


def _merging(parts: list[bytes]) -> Request:
    return Request("check", [b"".join(parts).decode()], {"merge": True})


def verify(source: Source | Mapping[str, Any], **options: Unpack[VerifyOptions]) -> Verification:
    """Checks written reductions, or a derivation. The result is true if all of it is right.

    >>> bool(tokam.verify(tokam.derivation("K I")))
    True
    >>> found = tokam.verify("(λx.λy.x) y → λy.y")
    >>> bool(found), found.step, found.mistake
    (False, 1, 'capture')
    """
    text = unparse(source) if isinstance(source, Mapping) else source
    request = Request("verify", [text], options)
    output, code, messages = request.answer()
    results = [parse(line.decode()) for line in output.splitlines()]
    faulty = [result for result in results if not result.get("verified")]
    wrong = [result for result in faulty if result.status == "finished"]
    try:
        request.settle(code, messages, faulty[0] if faulty else None)
    except Error:
        # The fault in a derivation comes as an error too, but it is an answer.
        if code != NEGATIVE or not wrong:
            raise
    if wrong:
        request.refuse_file_names()
    summary = (wrong or results)[0] if wrong or len(results) == 1 else _ALL_RIGHT
    found = Verification(summary, results=results)
    found._origin = request
    return found
