"""`table`, `exec`, `check`, `verify`, `turing` and `sweep`, and the LaTeX of each result."""

import csv
import re
from decimal import Decimal
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

import pytest
from common import ENDLESS, FACTORIAL, PAPER, ROOT, golden

import tokam


def test_the_version_is_the_crates() -> None:
    assert tokam.__version__ == version("tokam")
    assert f'\nversion = "{tokam.__version__}"' in (ROOT / "Cargo.toml").read_text("utf-8")


def test_the_table_is_the_readmes() -> None:
    found = tokam.table(FACTORIAL)
    readme = (ROOT / "README.md").read_text("utf-8").replace(",", "")
    assert (found.answer, found.to, found.rows["optimal"].beta) == ("120", "normal-form", 99)
    machines = [row for row in found.rows.values() if row.machine]
    assert len(machines) == 7
    for row in machines:
        assert re.search(rf"  {row.machine} +{row.time} +{row.space}\n", readme)
        assert re.search(rf"{row.strategy} +{row.beta}  ", readme)
    assert found.frame().loc["kam", "space"] == 581
    # `compare` keeps its own meaning.
    assert tokam.compare(FACTORIAL).beta == 14
    assert tokam.compare(FACTORIAL, to="normal-form").machines["kam"].space == 41_881


def test_the_table_has_the_golden_figures() -> None:
    for row in islice(golden("costs.jsonl"), 60):
        rows = tokam.table(row["term"], to="weak-head").rows
        for machine in ("kam", "jam", "iam"):
            time = int(row[machine])
            shown = time if time < 2**64 else Decimal(f"{Decimal(time):.4e}")
            assert (rows[machine].beta, rows[machine].time) == (row["beta"], shown)
        assert rows["iam"].space == int(row["iam_space"])


def test_the_table_says_what_is_not_plain() -> None:
    huge = tokam.table(tokam.family("identities", 100)).rows["iam"].time
    assert isinstance(huge, Decimal) and huge == Decimal(f"{2**101:.4e}")
    endless = tokam.table("Ω")
    assert (endless.answer, endless.rows) == (None, {}) and "never ends" in str(endless.verdict)
    assert endless.frame().empty
    lazy = tokam.table("K I Ω").rows
    assert (lazy["cek"].time, lazy["cek"].note, lazy["kam"].beta) == (None, "never ends", 2)
    assert "`Z`" in tokam.table(r"let f = \b. b I (\x. f x) in f true").rows["cek"].note
    cut = tokam.table("I I I I I I", fuel=30, run=True).rows["iam"]
    assert cut.time is None and "≥ 30" in cut.note
    short = tokam.table(FACTORIAL, fuel=50)
    assert (short.to, short.rows["kam"].note) == ("weak-head", "only to the first λ")
    with pytest.raises(tokam.Error, match="several terms"):
        tokam.table("Ω; Ω")


def test_exec_takes_and_gives_any_bytes(tmp_path: Path) -> None:
    reverse, data = ROOT / "examples/reverse.lam", bytes(range(256))
    assert tokam.exec("I", data) == data and tokam.exec("I") == b""
    (tmp_path / "input").write_bytes(b"stressed")
    assert tokam.exec(reverse, tmp_path / "input") == tokam.exec(reverse, b"stressed")
    assert tokam.exec(reverse, b"stressed").strip() == b"desserts"
    assert tokam.exec("snd", b"0110", bits=True) == b"110"
    with pytest.raises(tokam.LimitError) as raised:
        tokam.exec(r"\input. Y (pair (fst input))", b"y", fuel=10_000)
    assert raised.value.partial and set(raised.value.partial.output) == set(b"y")
    with pytest.raises(tokam.Error, match="no list of bytes"):
        tokam.exec("K 3")
    with pytest.raises(TypeError, match="encode"):
        tokam.exec("I", "text")  # type: ignore[arg-type]
    words = ROOT / "examples/words.txt"
    assert tokam.cost(reverse, input=words.read_bytes()) == tokam.cost(reverse, input=words)


def test_check_gives_each_verdict() -> None:
    found = tokam.check(PAPER)
    assert (found.fails, found.undecided) == (0, 0) and found.holds > 20
    assert tokam.check("Ω", law=["balance"], fuel=100).undecided == 1

    # The closed terms of up to 7 nodes, by the recurrence for those with `free` variables in scope.
    def terms(size: int, free: int) -> int:
        splits = (terms(left, free) * terms(size - 1 - left, free) for left in range(1, size - 1))
        return free if size == 1 else terms(size - 1, free + 1) + sum(splits)

    searched = tokam.check(all_up_to=7, law=["balance"])
    assert searched.terms == searched.holds == sum(terms(size, 0) for size in range(1, 8))
    with pytest.raises(tokam.Error, match="give a term"):
        tokam.check()
    with pytest.raises(tokam.Error, match="does not go with"):
        tokam.check("I", random=5)
    with pytest.raises(tokam.LimitError):
        tokam.check(random=10**9, timeout=0.05)


def test_verify_is_true_only_if_all_is_right() -> None:
    assert tokam.verify("I a → a\nK a b → (λy.a) b")
    mixed = tokam.verify("I a → a\nK a b → b")
    assert not mixed and mixed.line == 2 and [it.verified for it in mixed.results] == [True, False]
    assert not tokam.verify("K (I a) → K a", strategy="normal")
    assert not tokam.verify("I a")
    for saved in (ROOT / "tests/types/saved").iterdir():
        assert tokam.verify(saved)
    derivation = tokam.derivation(PAPER)
    assert tokam.verify(derivation).iam == 18
    derivation.weights["iam"] += 1
    forged = tokam.verify(derivation)
    assert not forged and forged.error
    with pytest.raises(tokam.Error, match="cannot read"):
        tokam.verify(Path("no such file"))


def test_the_busy_beavers_take_their_known_steps() -> None:
    for machine, steps in [("1RB1LB_1LA1RZ", 6), ("1RB1RZ_1LB0RC_1LC1LA", 21)]:
        counting = tokam.turing(machine, count_steps=True)
        assert tokam.decode(counting(r"\l h r steps. steps")) == str(steps)
        assert tokam.sweep(machine, [0], turing=True)[0].turing_steps == steps
    # It walks over the ones, and halts on the first blank.
    walking = tokam.turing("1RZ1RA", "111", count_steps=True)
    assert tokam.decode(walking(r"\l h r steps. steps")) == "4"


@pytest.mark.parametrize(
    "family, options",
    [("counter", {}), ("sigma", {}), ("n 2 I", {"to": "normal-form"}), ("t I", {"from_": "I"})],
)
def test_a_sweep_has_every_series_of_the_program(family: str, options: dict[str, Any]) -> None:
    asked = {"expression" if " " in family else "family": family, "members": (2, 9), **options}
    lines = [*csv.DictReader(str(tokam.report("sweep", format="csv", **asked)).splitlines())]
    series = [key for key in lines[0] if key not in ("n", "status")]
    rows = tokam.sweep(family, range(2, 10), series=series, **options)
    assert [*csv.DictReader(rows.frame().to_csv(index=False).splitlines())] == lines
    whole = tokam.call("sweep", fit=True, series=series, **asked)
    assert rows.fit() == whole[-1]["fit"]
    assert rows.svg() == str(tokam.report("sweep", format="svg", series=series, **asked))


def test_a_sweep_keeps_its_parameters(tmp_path: Path) -> None:
    (tmp_path / "terms.lam").write_text("f = I I\nf\nf I")
    assert [(row.n, row.beta) for row in tokam.sweep(tmp_path / "terms.lam")] == [(1, 1), (2, 2)]
    rows = tokam.sweep("identities", range(5, 50, 3))
    assert [(row.n, row.iam) for row in rows] == [(n, 2 ** (n + 1) - 4) for n in range(5, 50, 3)]
    assert eval(rows.fit().iam.formula, {"n": 500}) == 2**501 - 4
    assert rows[2:].fit().iam["from"] == 11
    assert tokam.fit({n: n * n for n in range(3, 15)}).formula == "n**2"
    assert [row.n for row in tokam.sweep(["I", "K"])] == [0, 1]
    assert tokam.sweep([]) == tokam.sweep("n I", []) == []
    stopped = tokam.sweep({1: "I I", 2: ENDLESS, 3: "Ω"}, fuel=1000)
    assert stopped[1:] == [{"n": 2, "status": "fuel"}, {"n": 3, "status": "fuel", "diverges": True}]
    assert "not drawn" in stopped.svg()
    with pytest.raises(tokam.Error, match="equally far apart"):
        tokam.sweep("identities", [1, 2, 4]).fit()
    with pytest.raises(tokam.Error, match="whole numbers"):
        tokam.sweep({"a": "I"}).svg()
    with pytest.raises(tokam.Error, match="parameters up to"):
        tokam.sweep({2**64 - 2: "I", 2**64 - 1: "I"}).svg(linear=True)
    with pytest.raises(tokam.Error, match="no series `lam`"):
        tokam.sweep("identities", [1], series=["lam"])
    with pytest.raises(tokam.Error, match="never closed"):
        tokam.sweep(["I", "(I", "K"])
    with pytest.raises(TypeError, match="members"):
        tokam.sweep("n I")


def test_every_result_has_its_latex() -> None:
    rows, proof = tokam.sweep("identities", range(1, 12)), tokam.esc.family("sigma", 2)
    results: list[tuple[Any, str]] = [
        (tokam.table(FACTORIAL), "377,836"),
        (tokam.compare(PAPER), " 18 "),
        (tokam.cost(FACTORIAL, to="normal-form", profile=True), "377,836"),
        (tokam.run(PAPER), " 18 "),
        (tokam.check(PAPER, law=["jam-iam"]), "jam-iam"),
        (tokam.check(all_up_to=6, law=["balance"]), " 62 "),
        (tokam.verify("I a → b"), "wrong"),
        (tokam.verify(tokam.derivation(PAPER)), " 18 "),
        (tokam.reduce("K a b"), r"\lambda"),
        (tokam.trace(PAPER), r"\tokamstep"),
        (tokam.derivation(PAPER), r"\infer"),
        (tokam.nf("K"), r"\node"),
        (rows, "addplot"),
        (rows.fit(), "n - 3"),
        (tokam.esc.run(proof), "principal"),
        (tokam.esc.trace(proof), r"\tokamstep"),
        (tokam.esc.sequent(r"\m.m"), r"\infer"),
        (tokam.esc.check(proof), "sub-term"),
        (tokam.report("cost", PAPER), " 18 "),
    ]
    for result, figure in results:
        whole, fragment = result.latex(), result.latex(fragment=True)
        assert r"\documentclass" in whole and r"\documentclass" not in fragment
        assert figure in whole.replace("{,}", ",") and figure in fragment.replace("{,}", ",")
    # The figure of `compare` stops where its record did.
    assert "5,861" not in tokam.compare(FACTORIAL).latex().replace("{,}", ",")
