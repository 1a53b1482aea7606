"""The module, against the golden files and as its users call it."""

import os
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

import nbformat
import pandas
import pytest
from common import ENDLESS, PAPER, ROOT, golden
from nbclient import NotebookClient

import tokam


def test_costs_are_the_golden_ones() -> None:
    for row in golden("costs.jsonl"):
        found, compared = tokam.cost(row["term"]), tokam.compare(row["term"])
        for key in ("beta", "size", "kam", "jam", "iam", "iam_space"):
            assert found[key] == int(row[key])
        assert compared.beta == row["beta"]
        assert compared.machines["iam"].steps == int(row["iam"])


def test_normal_forms_cost_the_golden_figures() -> None:
    for row in golden("normal-forms.jsonl"):
        found = tokam.cost(row["term"], to="normal-form")
        assert (found.beta, found.kam) == (int(row["beta"]), int(row["kam"]))
        assert tokam.nf(row["term"]).size == int(row["normal_size"])


def test_families_are_the_golden_ones() -> None:
    for row in golden("families.jsonl"):
        assert tokam.compare(row["term"], optimal=True).beta_optimal == row["weak-head"]
        found = tokam.cost(row["term"], to="normal-form", optimal=True)
        assert found.beta_optimal == row["normal-form"]


def test_traces_and_cuts_are_the_golden_ones() -> None:
    for row in islice(golden("traces.jsonl"), 20):
        for machine in ("iam", "jam", "kam"):
            assert [state.rule for state in tokam.trace(row["term"], machine)][1:] == row[machine]
            assert tokam.run(row["term"], machine).steps == len(row[machine])
    for row in golden("esc.jsonl"):
        assert tokam.esc.run(row["term"]).transitions == row["transitions"]


def test_huge_figures_are_ints_and_rounded_ones_are_not() -> None:
    term = tokam.family("identities", 20_000)
    found = tokam.cost(term)
    assert found.iam == 2**20_001 - 4
    assert "≈7.9606e6020" in repr(found)
    assert isinstance(tokam.cost(term, approximate=True).iam, Decimal)
    assert tokam.cost(r"70 (\y. (\x. x x) y) I").beta > 2**70


def test_terms_are_values() -> None:
    assert tokam.nf(tokam.Term("plus")(2, "3")) == tokam.Term("5") != tokam.Term("4")
    assert len({tokam.Term(r"\a. a"), tokam.Term("0010", syntax="blc")}) == 1
    bits, indices = tokam.nf("I K", print="blc"), tokam.nf("K (f 2)", print="debruijn")
    assert (str(bits), bits, indices) == ("0000110", tokam.Term("K"), tokam.nf("K (f 2)"))
    assert tokam.nf(bits(3, 4)) == tokam.Term("3")
    assert tokam.equal("1", "I", eta=True) and not tokam.equal("1", "I")
    assert tokam.decode(ROOT / "examples/factorial.lam") == "120"
    assert [step.term for step in tokam.reduce("K a b")][-1] == "a"
    assert tokam.derivation(PAPER).weights.iam == 18
    assert tokam.esc.sequent(r"\m.m").formula == "X -o X"
    assert tokam.esc.run(tokam.esc.from_lambda("K I")).status == "finished"


def test_records_go_into_pandas() -> None:
    rows = tokam.sweep({n: tokam.family("identities", n) for n in (3, 100)} | {0: tokam.Term("Ω")})
    assert "iam" not in rows[2]
    assert list(pandas.DataFrame(rows[:2]).iam) == [2**4 - 4, 2**101 - 4]
    table = pandas.DataFrame(tokam.compare(PAPER).records).set_index("machine")
    assert (table.steps["kam"], table.steps["iam"]) == (9, 18)


def test_errors_carry_the_caret() -> None:
    with pytest.raises(tokam.Error, match=r"(?s)never closed.*\^") as raised:
        tokam.trace("I\n  (K")
    assert (raised.value.line, raised.value.column) == (2, 3)
    with pytest.raises(tokam.Error, match="2 terms"):
        tokam.nf("I; K")
    with pytest.raises(tokam.Error, match="no such machine"):
        tokam.run("I", "abacus")
    with pytest.warns(tokam.InputWarning, match="times"):
        tokam.nf("mult 2 2")


def test_the_types_of_the_options_follow_the_commands() -> None:
    written = subprocess.check_output([sys.executable, ROOT / "python/write_options.py"], text=True)
    assert written == (ROOT / "python/package/tokam/_options.py").read_text()


def test_every_option_and_command_of_the_program_is_here() -> None:
    assert tokam.run(PAPER, "ham", policy="hop").steps == 9
    assert tokam.run("K I", "kam", whnf=True).whnf == "λy.λx.x"
    assert tokam.cost("I", input=ROOT / "examples/words.txt").to == "normal-form"
    assert tokam.call("check", PAPER, law=["reversibility"])[0].holds == 1
    rows = tokam.call("sweep", family="identities", members=(2, 6), step=2)
    assert [row.iam for row in rows] == [2 ** (n + 1) - 4 for n in (2, 4, 6)]
    with pytest.raises(tokam.Error, match="no such option `policy`"):
        tokam.call("nf", "I", policy="hop")
    with pytest.raises(tokam.Error, match="`seed` cannot be that"):
        tokam.run("I", "ham", seed="x")


def test_shared_options_are_accepted_everywhere() -> None:
    shared: dict[str, Any] = {"pointer_bits": 0, "to": "normal-form", "fuel": float("inf")}
    assert tokam.cost("I I", **shared).pointer_bits == 1
    assert len([*tokam.reduce("I I", **shared)]) == 2
    assert tokam.esc.run(r"\m.m", syntax="named").principal == 0
    shared = {"fragment": True, "timeout": float("inf")}
    assert "document" not in tokam.trace("I I", **shared).latex()


def test_a_report_is_data_with_advice_in_keywords() -> None:
    report = tokam.report("compare", PAPER, to="weak-head")
    assert ["", "", "λIAM", "18", "9"] in report.tables[0]["rows"]
    advice = 'For the cost of the whole answer, use `to="normal-form"`.'
    assert ("advice", advice) in report.blocks and advice in str(report)
    with pytest.raises(tokam.LimitError):
        tokam.report("nf", "Y f", fuel=20)
    assert tokam.report("compare", "Ω").blocks[0][0] == "verdict"
    with pytest.raises(tokam.Error, match='add `machine="kam"`'):
        tokam.run("I", whnf=True)


def test_limits_are_obeyed() -> None:
    with pytest.raises(tokam.LimitError) as raised:
        tokam.run("Ω", fuel=1e3)
    assert raised.value.partial and raised.value.partial.steps == 1000
    with pytest.raises(tokam.LimitError, match="time"):
        tokam.nf(ENDLESS, fuel=None, timeout=0.05)
    with pytest.raises(tokam.LimitError, match="memory"):
        tokam.nf(r"(\x. x x x) (\x. x x x)", memory=10**7)
    assert next(islice(tokam.trace("Ω", "kam"), 10_500, None)).step == 10_500


def test_a_long_call_lets_other_threads_run_and_obeys_ctrl_c() -> None:
    def interrupt() -> None:
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    # A shell starts its background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        tokam.nf(ENDLESS, fuel=None, timeout=60)
    assert tokam.decode("plus 1 1") == "2"


def test_markup_stays_text(tmp_path: Path) -> None:
    file = tmp_path / "<img>.lam"
    file.write_text("-- </script><img>\nf = I\nf f")
    shown = [tokam.cost(file, profile=True), tokam.trace(file), tokam.derivation(file)]
    shown.append(tokam.report("cost", file, profile=True))
    for result in shown:
        assert "<img" not in result._repr_html_()  # type: ignore[attr-defined]
    assert "&lt;img&gt;" in tokam.cost(file, profile=True)._repr_html_()


def test_the_notebook_runs() -> None:
    notebook = nbformat.read(ROOT / "python/papers.ipynb", as_version=4)  # type: ignore[no-untyped-call]
    NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert all(any(tag in page for page in pages) for tag in ("<iframe", "<table", "<pre"))


def test_a_fragment_has_the_chosen_steps() -> None:
    source = tokam.trace(r"(\y.\x.x y) I I").latex(fragment=True, steps=(3, 5))
    assert source.count(r"\tokamstep") == 3
    assert "document" not in source
    assert r"\newcommand\tokamstep" in tokam.latex_package()


def test_a_written_reduction_is_checked() -> None:
    right, wrong = tokam.call("verify", "K a b → (λy.a) b → a\n(λx.λy.x) y → λy.y")
    assert (right.verified, right.steps) == (True, 2)
    assert (wrong.verified, wrong.step, wrong.mistake) == (False, 1, "capture")
    assert tokam.report("verify", "I a → a").tables[0]["rows"] == [["<expr>:1", "1", "right"]]
    with pytest.raises(tokam.Error, match="2 steps written as one"):
        tokam.report("verify", "K a b → a")
