// The profile: which definitions take the time, and heat on the words of the program.

import { button, hint, make } from "../dom.js";
import { isInProgram } from "../engine.js";
import { magnitude, percent, written } from "../figures.js";
import { NAME } from "../language.js";

/** @typedef {{kam: string, iam: string}} Time */
/** @typedef {Time & {name: string | null, source: string | null, with_calls?: Time}} Definition */
/** @typedef {Time & {source: string, line: number, column: number, end_line: number, end_column: number}} Span */
/** @typedef {{from: number, to: number, line: number, share: number}} Word */

const MOST_DEFINITIONS = 30;
const MOST_LISTED_WORDS = 8;
/** Placing a word takes a pass over its line, which may be the whole program. */
const MOST_SPANS = 5000;
const FIRST_WORD = new RegExp(`^([\\s(]*)([\\\\λ]?${NAME}|.)`, "u");

/**
 * The time of each node, moved to the node's first word. Nodes lie within each other and words do
 * not, so the words' shares add up to the whole.
 * @param {(Span & {share: number})[]} spans
 * @param {import("../editor.js").Editor} editor
 * @returns {Word[]} In the order of the text.
 */
function wordsOf(spans, editor) {
  const { text } = editor;
  /** @type {Map<number, Word>} */
  const words = new Map();
  for (const { line, column, end_line, end_column, share } of spans) {
    const start = editor.offset(line, column);
    const [, before, first] = FIRST_WORD.exec(text.slice(start, Math.min(editor.offset(end_line, end_column), start + 200))) ?? [];
    if (!first) continue;
    const from = start + before.length;
    const word = words.get(from) ?? { from, to: Infinity, line: line + before.split("\n").length - 1, share: 0 };
    words.set(from, { ...word, to: Math.min(word.to, from + first.length), share: word.share + share });
  }
  const sorted = [...words.values()].sort((a, b) => a.from - b.from);
  return sorted.map((word, i) => ({ ...word, to: Math.min(word.to, sorted[i + 1]?.from ?? Infinity) }));
}

/** @type {(share: number) => HTMLElement} */
const shareCell = (share) => make("td", { class: "share" },
  make("span", { class: "number" }, percent(share)), make("span", { class: "bar", style: `--length: ${share}` }));

/** @type {(titles: string[][], rows: HTMLElement[][]) => HTMLElement} */
const table = (titles, rows) => make("table", { class: "costs" },
  make("thead", {}, make("tr", {}, titles.map(([title, about]) => make("th", { scope: "col" }, title, about ? make("small", {}, about) : [])))),
  make("tbody", {}, rows.map((cells) => make("tr", {}, cells))));

/** @type {import("../views.js").View["show"]} */
export function why({ text }, { menus, editor }) {
  /** @type {Time & {profile?: {definitions: Definition[], spans: Span[]}}} */
  const cost = JSON.parse(text);
  // Without a profile, the library's message says why.
  editor.warm([]);
  if (!cost.profile) return [];
  const [key, machine] = menus.machine === "iam" ? /** @type {const} */ (["iam", "λIAM"]) : /** @type {const} */ (["kam", "KAM"]);
  const shareOf = (/** @type {Time} */ time) => 10 ** (magnitude(time[key]) - magnitude(cost[key]));
  /** @type {<T extends Time>(rows: T[]) => (T & {share: number})[]} */
  const ranked = (rows) => rows.map((row) => ({ ...row, share: shareOf(row) })).sort((a, b) => b.share - a.share);
  const heading = make("h2", {}, `The ${machine} takes ${written(cost[key])} transition${String(cost[key]) === "1" ? "" : "s"}`);
  if (magnitude(cost[key]) < 0) return [heading, hint("The term is at its goal already.")];

  const spans = ranked(cost.profile.spans).filter((span) => isInProgram(span) && span.share > 0);
  const words = wordsOf(spans.slice(0, MOST_SPANS), editor).sort((a, b) => b.share - a.share);
  const most = words[0]?.share ?? 1;
  editor.warm(words.map((word) => ({ ...word, warmth: word.share / most, title: `${percent(word.share)} of the ${machine}'s time` })));

  const definitions = ranked(cost.profile.definitions);
  const hasCalls = definitions.some(({ with_calls }) => with_calls);
  const more = definitions.length - MOST_DEFINITIONS;
  const { text: program } = editor;
  return [make("div", { class: "report" },
    heading,
    make("p", {}, "The warmer a word of your program, the more of that time is spent at it: ", make("span", { class: "legend" }, make("span", {}, "0%"), make("span", {}, percent(most)))),
    table(
      [["Definition"], ["Own time", "in the code that is written in it"], ...(hasCalls ? [["With calls", "and in the definitions that it uses"]] : [])],
      definitions.slice(0, MOST_DEFINITIONS).map(({ name, share, with_calls }) => [
        make("th", { scope: "row" }, name === null ? "the term itself" : make("code", {}, name)),
        shareCell(share),
        ...(hasCalls ? [shareCell(with_calls ? shareOf(with_calls) : share)] : []),
      ])),
    more > 0 ? hint(`${more} more definitions take less.`) : [],
    table([["Warmest words"], ["Time", "at the word, and at the applications that start with it"]], words.slice(0, MOST_LISTED_WORDS).map((word) => [
      make("th", { scope: "row" }, button([make("code", {}, program.slice(word.from, word.to)), ` in line ${word.line}`], () => editor.select(word), { class: "link" })),
      shareCell(word.share),
    ])),
    hint("A numeral or a name of the prelude has all the time of its code.", spans.length > MOST_SPANS ? ` Only the ${written(MOST_SPANS)} costliest nodes give heat.` : ""))];
}
