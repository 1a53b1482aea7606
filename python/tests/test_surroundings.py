"""The module among numpy, pandas, notebooks, pickles and forks, and with its users' slips."""

import math
import os
import pickle
import re
from itertools import islice
from typing import Any

import matplotlib
import numpy
import pandas
import pytest
from common import FACTORIAL, PAPER

import tokam

matplotlib.use("agg")


def test_numpy_has_numbers_too() -> None:
    three: Any = numpy.int64(3)
    assert tokam.family("identities", three) == tokam.Term("I I I")
    assert tokam.decode(tokam.Term("plus")(three, numpy.uint8(4))) == "7"
    assert tokam.cost("I I", fuel=three * 100, pointer_bits=three).pointer_bits == 3
    assert tokam.run("I I", depth=three - 3, timeout=three, memory=three**20).steps == 4
    assert [row.iam for row in tokam.sweep("identities", numpy.arange(2, 5))] == [4, 12, 28]
    steps = tokam.trace(PAPER).latex(fragment=True, steps=numpy.array([3, 5]))
    assert steps.count(r"\tokamstep") == 3


def test_a_slip_gets_an_error_about_itself() -> None:
    assert tokam.decode("plus 1 1", memory="1G", fuel="1e6", timeout="1min") == "2"
    with pytest.raises(tokam.LimitError, match="memory"):
        tokam.nf(r"(\x. x x x) (\x. x x x)", memory="10M")
    slips: list[dict[str, Any]] = [{"memory": "lots"}, {"memory": True}, {"fuel": True}]
    slips += [{"fuel": -1}, {"fuel": math.nan}, {"timeout": True}, {"pointer_bits": False}]
    for options in slips:
        with pytest.raises(tokam.Error, match=f"`{[*options][0]}` cannot be that"):
            tokam.cost("I", **options)
    with pytest.raises(TypeError, match="not bool"):
        tokam.nf(True)  # type: ignore[arg-type]
    assert tokam.nf(tokam.Term("not")(True)) == tokam.Term("false")
    functions: list[Any] = [tokam.table, tokam.cost, tokam.nf, tokam.trace, tokam.exec]
    for function in [*functions, tokam.verify, tokam.esc.run, lambda it: tokam.sweep(it, [1])]:
        for name in (str(FACTORIAL), "missing.lam"):
            with pytest.raises(tokam.Error, match=re.escape(f"give Path({name!r})")):
                function(name)


def test_a_frame_keeps_prints_and_plots_huge_figures() -> None:
    members = [3, 62, 100, 800]
    frame: Any = tokam.sweep("identities", members).frame()
    assert [*frame.iam] == [2 ** (n + 1) - 4 for n in members]
    drawn = [2.0 ** (n + 1) - 4 for n in members]
    assert [*frame.plot(x="n", y="iam", logy=True).lines[0].get_ydata()] == drawn
    assert [*frame.set_index("n")[["iam"]].plot.line().lines[0].get_ydata()] == drawn
    rows = tokam.sweep("identities", [3, 20_000], series=["iam"])
    frame = rows.frame()
    for shown in (repr(frame), repr(frame.iam), repr(frame[["iam"]] + 1), frame._repr_html_()):
        assert "≈7.9606e6020" in shown
    with pytest.warns(RuntimeWarning, match="not drawn"):
        frame.plot(x="n", y="iam")
    assert len(frame.to_csv().split(",")[-1].strip()) == 6021
    assert "79605" in repr(pandas.DataFrame(rows, dtype=object)[["iam"]])


def test_a_gap_does_not_round_its_column() -> None:
    frame = tokam.sweep({0: tokam.Term("Ω"), 1: tokam.family("identities", 60)}).frame()
    assert pandas.isna(frame.iam[0]) and int(frame.iam[1]) == 2**61 - 4


def test_rounding_carries_into_the_exponent() -> None:
    assert repr(tokam.Record(iam=10**50 - 10**43)) == "{'iam': ≈1.0000e50}"


def test_the_viewers_form_may_close_its_help() -> None:
    assert 'sandbox="allow-scripts allow-forms"' in tokam.trace("I")._repr_html_()


def test_results_are_pickled_with_their_figures() -> None:
    results: list[Any] = [tokam.table(PAPER), tokam.derivation(PAPER), tokam.trace(PAPER)]
    for result in [*results, tokam.sweep("identities", [3, 20_000], series=["iam"])]:
        copy = pickle.loads(pickle.dumps(result))
        assert (copy.latex(), str(copy)) == (result.latex(), str(result))


def test_the_pickles_of_a_release_still_open() -> None:
    trace, derivation = tokam.trace("I"), tokam.Derivation(tokam.derivation(PAPER))
    trace.__dict__ = {"_command": "trace", "_source": PAPER, "_options": {"machine": "kam"}}
    derivation.__dict__ = {"_request": (PAPER, {"system": "tree"})}
    assert len([*pickle.loads(pickle.dumps(trace))]) == 10
    assert str(pickle.loads(pickle.dumps(derivation))) == str(tokam.derivation(PAPER))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_started_trace_goes_on_after_a_fork() -> None:
    trace = tokam.trace("Ω", "kam")
    assert [next(trace).step for _ in range(3)] == [0, 1, 2]
    if (child := os.fork()) == 0:
        try:
            steps = [next(trace).step for _ in range(500)]
            rows = tokam.sweep("identities", [2, 3])
            os._exit(steps != [*range(3, 503)] or rows[1].iam != 12)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    assert [state.step for state in islice(iter(trace.__next__, None), 2)] == [3, 4]
