"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import inspect
import pkgutil

import pytest
from common import ROOT

import tokam


def test_the_examples_in_docstrings_hold() -> None:
    parts = pkgutil.walk_packages(tokam.__path__, "tokam.")
    modules = [tokam, *(importlib.import_module(part.name) for part in parts)]
    results = [doctest.testmod(module, extraglobs={"tokam": tokam}) for module in modules]
    assert sum(it.attempted for it in results) > 50 and not any(it.failed for it in results)


def test_every_function_has_an_example() -> None:
    public = [getattr(tokam, name) for name in [*tokam.__all__, "exec"]]
    functions = [it for it in public if inspect.isfunction(it)]
    for owner in [tokam.esc, *filter(inspect.isclass, public)]:
        members = inspect.getmembers(owner, inspect.isfunction)
        functions += [it for name, it in members if name[0] != "_"]
    lacking = [it.__qualname__ for it in functions if ">>>" not in (it.__doc__ or "")]
    assert len(functions) > 30 and not lacking


def test_the_manual_is_true(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    # The fence of a block is no part of its last output.
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    manual = doctest.DocTestParser().get_doctest(text, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(manual)
    assert attempted and not failed
