"""Shares the requests of one piece of work among this machine's cores, or an executor's workers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from . import _native, _requests
from ._calls import LIMIT, Answer, Request

if TYPE_CHECKING:
    from concurrent.futures import Executor

NO_FILES: _native.Copies = ({}, {})


def on_cores(requests: Sequence[Request]) -> list[Answer]:
    """The answer to each request, in order. The list may end early, after one that was refused.

    All the requests must have the same standard input.
    """
    texts = [_requests.write(*request) for request in requests]
    shared = _native.answer_all(texts, _requests.stdin(requests[0].options)) if requests else []
    # Each had only a share of the memory. One that lacked memory for any figure runs again, alone.
    return [
        request.answer() if b'status":"memory"' in answer[0] else answer
        for request, answer in zip(requests, shared, strict=False)
    ]


def on_workers(executor: Executor, tasks: Iterable[tuple[Request, _native.Copies]]) -> list[Answer]:
    """As `on_cores`. Each request comes with the files that it reads.

    A task has no effect but its answer, so the executor may repeat one whose worker was lost.
    """
    futures, found = [], []
    try:
        for request, files in tasks:
            text, stdin = _requests.write(*request), _requests.stdin(request.options)
            futures.append(executor.submit(_answer, text, stdin, files))
        for future in futures:
            output, code, messages = future.result()
            found.append((output, code, messages))
            if code not in (0, LIMIT) and not output:
                break
        return found
    finally:
        for future in futures[len(found) :]:
            future.cancel()


def files_of(request: Request) -> _native.Copies:
    """The files that `request` reads, found by a run without fuel. Raises if the input is bad."""
    text = _requests.write(*request.with_options(fuel=0, timeout=None))
    files, code, messages = _native.copy_files(text, _requests.stdin(request.options))
    if code not in (0, LIMIT):
        request.settle(code, messages, None)
    return files


def _answer(request: str, stdin: bytes, files: _native.Copies) -> Answer:
    """What a worker runs, on one thread. Only text and bytes go to it and come back."""
    return _native.answer(request, stdin, files)
