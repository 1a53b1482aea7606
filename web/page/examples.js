// The examples, in an order in which each builds on those before it.

import ackermann from "../../examples/ackermann.lam";
import binary from "../../examples/binary.lam";
import combinators from "../../examples/combinators.lam";
import copy from "../../examples/copy.esc";
import exploding from "../../examples/exploding.esc";
import factorial from "../../examples/factorial.lam";
import fibonacci from "../../examples/fibonacci.lam";
import gcd from "../../examples/gcd.lam";
import identities from "../../examples/identities.lam";
import length from "../../examples/length.lam";
import numerals from "../../examples/numerals.lam";
import open from "../../examples/open.lam";
import paper from "../../examples/paper.lam";
import prime from "../../examples/prime.lam";
import sort from "../../examples/sort.lam";
import strategies from "../../examples/strategies.lam";
import stream from "../../examples/stream.lam";
import swap from "../../examples/swap.esc";
import tree from "../../examples/tree.lam";

export const FIRST_PROGRAM = factorial;

/** @type {[group: string, language: "lambda" | "esc", examples: Record<string, string>][]} */
export const EXAMPLES = [
  ["First steps", "lambda", {
    "Three β-steps": paper,
    "Numbers are functions": numerals,
    "Definitions, and several terms": combinators,
    "Free variables": open,
    "Recursion: the length of a list": length,
  }],
  ["What makes a run costly", "lambda", {
    "By name, by value or by need": strategies,
    "A token that takes exponential time": identities,
    "An infinite stream": stream,
  }],
  ["Programs", "lambda", {
    "Factorial": factorial,
    "Fibonacci numbers": fibonacci,
    "Ackermann's function": ackermann,
    "Greatest common divisor": gcd,
    "Counting in binary": binary,
    "The leaves of a tree": tree,
    "Insertion sort": sort,
    "Is 23 prime?": prime,
  }],
  ["Linear logic", "esc", {
    "Swapping a pair": swap,
    "Copying the identity": copy,
    "Boxes that double the work": exploding,
  }],
];
