// The machines' costs, as a table with bars. Each machine and column is explained where it stands.

import { prose } from "./advice.js";
import { button, hint, make } from "./dom.js";
import { magnitude, powerOfTen } from "./figures.js";
import { machineNamed, marked, meaning } from "./reference.js";

const MEASURES = /** @type {const} */ ([["time", "Time", "transitions"], ["space", "Space", "bits at the peak"]]);
/** A scale has at most so many notches. */
const NOTCHES = 12;

/**
 * @param {import("./report.js").Table} table That of `compare` or of `cost`.
 * @param {string} goal How far its runs go.
 * @param {import("./views.js").Context} context
 * @returns {HTMLElement[]}
 */
export function costsTable({ header, rows }, goal, context) {
  // The column with no title says why figures are missing.
  const lines = rows.map((cells) => Object.fromEntries(header.map((title, i) => [title || "reason", cells[i]])));
  const scales = MEASURES.map(([key]) => {
    const decades = Math.max(1, ...lines.map((line) => magnitude(line[key])).filter(Number.isFinite));
    const notch = 10 ** Math.max(0, Math.ceil(Math.log10(decades / NOTCHES)));
    return { key, notch, end: Math.ceil(decades / notch) * notch };
  });

  /** @param {Record<string, string>} line */
  const figures = (line) => scales.map(({ key, notch, end }, i) => make("td", { class: key },
    make("span", { class: "number" }, line[key]),
    make("span", { class: line[key].includes("≥") ? "bar unfinished" : "bar", style: `--length: ${Math.max(magnitude(line[key]) / end || 0, 0)}; --notch: ${notch / end}` }),
    i === 0 && line.reason ? make("small", {}, prose(line.reason, context)) : []));

  /** @param {Record<string, string>} line */
  function machineRow(line) {
    const machine = machineNamed(line.machine) ?? "";
    const step = () => context.open("Step", { machine, to: goal });
    const name = button(line.machine, step, { class: "link", title: `Step through the ${line.machine}'s run` });
    const cells = line.time ? figures(line) : make("td", { colspan: "2", class: "reason" }, prose(line.reason ?? "", context));
    const row = make("tr", { class: "machine" }, make("th", { scope: "row" }, name, make("small", {}, marked(meaning(line.machine)))), cells);
    // A reader who has just selected a figure wants to copy it.
    row.addEventListener("click", () => getSelection()?.isCollapsed === false || step());
    return row;
  }

  /** @param {Record<string, string>} line */
  function strategyRow({ strategy, "β-steps": beta, machine, reason }) {
    const count = beta ? [`: ${beta} β-step${beta === "1" ? "" : "s"}`] : machine ? [] : [": ", ...prose(reason, context)];
    return make("tr", { class: "strategy" }, make("th", { colspan: "3", scope: "rowgroup" }, make("b", {}, strategy, count), " ", make("small", {}, marked(meaning(strategy)))));
  }

  const titles = MEASURES.map(([, title, unit]) => make("th", { scope: "col" }, title, make("small", {}, `${unit}, log scale`)));
  const table = make("table", { class: "costs" }, make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Machine"), titles)));
  for (const line of lines) {
    if (line.strategy || table.tBodies.length === 0) table.createTBody().append(...(line.strategy ? [strategyRow(line)] : []));
    if (line.machine) table.lastElementChild?.append(machineRow(line));
  }
  const [time, space] = scales.map(({ notch }) => (notch === 1 ? 10 : powerOfTen(notch)));
  return [table, hint(`Each notch of a bar multiplies ${time === space ? `by ${time}` : `time by ${time}, and space by ${space}`}. Click a machine to watch it run.`)];
}
