// A report of the library, as elements. `src/render/report/mod.rs` says what its blocks are.

import { prose } from "./advice.js";
import { costsTable } from "./costs.js";
import { hint, make } from "./dom.js";

/** @typedef {{header: string[], rows: string[][], numbers: number[]}} Table */

/**
 * Each block has just one of these.
 * @typedef {object} Block
 * @property {{label: string, term: string, comment: string}} [answer]
 * @property {string} [heading]
 * @property {Table} [table]
 * @property {[label: string, value: string][]} [fields]
 * @property {{label: string, text: string}} [verbatim]
 */

/** @type {(table: Table, context: import("./views.js").Context) => HTMLElement} */
function plainTable({ header, rows, numbers }, context) {
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const row = (tag, cells) => make("tr", {}, cells.map((cell, i) =>
    make(tag, { class: numbers.includes(i) ? "number" : "" }, prose(cell, context))));
  return make("table", {}, make("thead", {}, row("th", header)), make("tbody", {}, rows.map((cells) => row("td", cells))));
}

/**
 * The report so far, or the text of a command that makes no report.
 * @type {import("./views.js").View["show"]}
 */
export function report({ text, blocks, preview, code }, context) {
  if (blocks.length + preview.length === 0) return [make("pre", {}, prose(text, context))];
  let goal = "normal-form";
  const shown = [...blocks, ...preview].flatMap((block) => {
    const { answer, heading, table, fields, verbatim } = block;
    if (answer) return make("p", { class: "answer" }, answer.label, make("code", {}, answer.term), make("small", {}, prose(answer.comment.replaceAll("  --", " ·"), context)));
    if (heading) {
      goal = heading.startsWith("To the weak head") ? "weak-head" : "normal-form";
      return make("h2", {}, heading);
    }
    if (table) return table.header.includes("space") ? costsTable(table, goal, context) : plainTable(table, context);
    if (fields) return make("dl", {}, fields.flatMap(([label, value]) => [make("dt", {}, label), make("dd", { class: "term" }, prose(value, context))]));
    if (verbatim) return make("p", {}, `${verbatim.label} `, make("code", {}, verbatim.text));
    // The rest are sentences: a verdict, a note, advice or an aside.
    return Object.entries(block).map(([kind, sentence]) => make("p", { class: kind }, prose(String(sentence), context)));
  });
  const isBare = code === null && preview.length === 0 && blocks.every(({ answer }) => answer);
  return [make("div", { class: "report" }, shown, isBare ? hint("Its costs are not known yet.") : [])];
}
