"""The options of each command. `write_options.py` writes this file."""

from collections.abc import Sequence
from os import PathLike
from typing import Literal

from ._calls import Options


class CompareOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Run every machine, each to its end or to a limit
    run: bool
    #: However long it takes, count the fewest β-steps that sharing can achieve
    optimal: bool
    #: Run the term as a program on the bytes of FILE, to the end of its output
    input: str | bytes | PathLike[str]
    #: Input and output are lists of bits, written 0 and 1, and not of bytes
    bits: bool
    #: How far to evaluate: to the first λ, or to the whole answer, also of an open term [default:
    #: weak-head; in the text of `compare`, normal-form if there is one]
    to: Literal["weak-head", "normal-form"]
    #: However long it takes, find the KAM's live space and the Space KAM's exact figures
    live_space: bool


class CostOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Give huge figures to five digits, which is much faster
    approximate: bool
    #: Say which definitions and places take the KAM's time, and the λIAM's
    profile: bool
    #: However long it takes, count the fewest β-steps that sharing can achieve
    optimal: bool
    #: Run the term as a program on the bytes of FILE, to the end of its output
    input: str | bytes | PathLike[str]
    #: Input and output are lists of bits, written 0 and 1, and not of bytes
    bits: bool
    #: How far to evaluate: to the first λ, or to the whole answer, also of an open term [default:
    #: weak-head; in the text of `compare`, normal-form if there is one]
    to: Literal["weak-head", "normal-form"]
    #: However long it takes, find the KAM's live space and the Space KAM's exact figures
    live_space: bool


class RunOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: How many abstractions the λIAM may go under, or auto: as many as it takes to find the head
    depth: int | str
    #: Start from the final state with the direction flipped, and so retrace the run
    backwards: bool
    #: How far to evaluate: to the first λ, or to the whole answer, also of an open term [default:
    #: weak-head; in the text of `compare`, normal-form if there is one]
    to: Literal["weak-head", "normal-form"]
    #: However long it takes, find the KAM's live space and the Space KAM's exact figures
    live_space: bool
    #: What the HAM does at a variable [default: jump; mix if there is a seed]
    policy: Literal["jump", "hop", "mix"]
    #: The seed for `--policy mix` [default: 0]
    seed: int | str
    #: With `-m kam`, also show the weak head normal form
    whnf: bool


class TraceOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: How many abstractions the λIAM may go under, or auto: as many as it takes to find the head
    depth: int | str
    #: Start from the final state with the direction flipped, and so retrace the run
    backwards: bool
    #: How far to evaluate: to the first λ, or to the whole answer, also of an open term [default:
    #: weak-head; in the text of `compare`, normal-form if there is one]
    to: Literal["weak-head", "normal-form"]
    #: However long it takes, find the KAM's live space and the Space KAM's exact figures
    live_space: bool
    #: What the HAM does at a variable [default: jump; mix if there is a seed]
    policy: Literal["jump", "hop", "mix"]
    #: The seed for `--policy mix` [default: 0]
    seed: int | str
    #: Show only these steps, such as 10..20 or 500..
    steps: tuple[int, int]
    #: Show only these parts of a state, such as subterm,log,tape
    columns: Sequence[str]


class NfOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: How to compute it
    via: Literal["need", "interaction", "sesame"]


class EqualOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Ask only whether they are the same up to the names of bound variables
    alpha: bool
    #: Ask whether they are βη-equivalent
    eta: bool


class ReduceOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Go on from the β-normal form with η-steps; the default strategy is then `normal`
    eta: bool
    #: Also show the last term with its explicit substitutions carried out
    unfold: bool
    #: Show only these steps, such as 10..20 or 500..
    steps: tuple[int, int]


class TypeOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Number each ⋆ in the order that the token reaches it
    visits: bool
    #: Show the N judgements nearest to the conclusion, or all; JSON always has all
    rules: int | str
    #: Give a name to each type longer than N characters [default: 36, or less in a narrow figure]
    type_width: int | str
    #: Show only these weights: the KAM's time, the λIAM's time, its space [default: all]
    weights: Sequence[Literal["kam", "iam", "space", "none"]]
    #: Also check the derivation, as `verify` would
    verify: bool
    #: Which run to explain: to the first λ, or to the whole answer, also of an open term [default:
    #: weak-head]
    to: Literal["weak-head", "normal-form"]


class ExecOptions(Options, total=False):
    #: Use no character outside ASCII
    ascii: bool
    #: Input and output are lists of bits, written 0 and 1, and not of bytes
    bits: bool
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str


class CheckOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Test only this law; may be repeated
    law: Sequence[str]
    #: Test the laws about open terms at each depth from 0 to K
    depth: int | str
    #: Test every closed term of at most SIZE nodes
    all_up_to: int | str
    #: Leave out the abstractions, which take no transition
    computing: bool
    #: Test N random terms that compute
    random: int | str
    #: The same seed gives the same random terms
    seed: int | str
    #: About how many nodes the largest random terms have
    size: int | str
    #: Test only part I of N equal parts; I may count from 0 or from 1
    shard: str


class VerifyOptions(Options, total=False):
    #: How terms are written
    print: Literal["named", "debruijn", "blc"]
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Also demand that each step of a reduction be this strategy's
    strategy: str


class TuringOptions(Options, total=False):
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Add the machine's steps to the result, as a Church numeral
    count_steps: bool
    #: How the term is written
    print: Literal["named", "debruijn", "blc"]


class SweepOptions(CostOptions, total=False):
    #: Member 0 is TERM; member n+1 is the swept term, with member n in place of its variable `t`
    from_: str
    #: The family is a Turing machine in the busy-beaver notation, on a tape of n ones
    turing: bool
    #: The free variable that stands for the parameter
    parameter: str
    #: The figures in a table, CSV or plot, by their names in CSV: beta,iam_space
    series: Sequence[str]


class EscCheckOptions(Options, total=False):
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: Test only this law; may be repeated
    law: Sequence[str]
    #: Test N random typed proofs
    random: int | str
    #: The same seed gives the same random proofs
    seed: int | str
    #: Test only part I of N equal parts, for `tokam check --merge`
    shard: str


class EscRunOptions(Options, total=False):
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: With `-m good`, which redex to take; `basic` stops at an answer [default: leftmost]
    choose: Literal["leftmost", "random", "basic"]
    #: With `-m good`, take random redexes, drawn with this seed
    seed: int | str


class EscTraceOptions(Options, total=False):
    #: Use no character outside ASCII
    ascii: bool
    #: Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    width: int | str
    #: With `-m good`, which redex to take; `basic` stops at an answer [default: leftmost]
    choose: Literal["leftmost", "random", "basic"]
    #: With `-m good`, take random redexes, drawn with this seed
    seed: int | str
    #: Show only these steps, such as 10..20 or 500..
    steps: tuple[int, int]
    #: Show only these parts of a state, such as subterm,log,tape
    columns: Sequence[str]
