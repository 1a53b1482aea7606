// The recorded runs, and small helpers that every part of the page uses.

/** @typedef {[x: number, y: number, width: number, height: number]} Spot */

/**
 * One machine's run; `data.rs` says what each field holds.
 * @typedef {object} Run
 * @property {string} title
 * @property {[name: string, symbol: string, sentence: string][]} rules
 * @property {number[]} rule
 * @property {string} direction
 * @property {number[]} space
 * @property {string} measure
 * @property {string} backtracking
 * @property {number[][]} cells
 * @property {number[][]} pieces
 * @property {string[]} texts
 * @property {[name: string, meaning: string][]} names
 * @property {Spot[]} spots
 * @property {number[]} spot
 * @property {number[]} from
 * @property {number[]} sheets
 * @property {string[]} passages
 * @property {[passage: number, start: number, end: number][][]} marks
 * @property {number[]} mark
 * @property {string} kind
 * @property {number[]} moments
 * @property {string} waiting
 * @property {string} ending
 * @property {boolean} finished
 * @property {number} first
 * @property {boolean} is_part
 * @property {boolean} goes_on
 */

/**
 * The element that the page's markup is known to have.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function part(parent, selector, kind) {
  const element = parent.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

/**
 * A new element that holds `text` as text.
 * @param {string} tag
 * @param {string} className
 * @param {string} text
 */
export function holding(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

export const grouped = new Intl.NumberFormat("en").format;

/**
 * The step that `run` is at, at a moment of the page's clock.
 * @type {(run: Run, moment: number) => number}
 */
export const stepAt = (run, moment) => run.moments[moment] ?? moment;

/** @type {(run: Run) => number} */
export const lastStep = (run) => run.rule.length - 1;

/** @type {(run: Run, step: number) => string} */
export const directionAt = (run, step) => ({ d: "down", u: "up" })[run.direction[step]] ?? "";

/**
 * Whether `run` was cut short before a moment, which the others went on to.
 * @type {(run: Run, moment: number) => boolean}
 */
export const isLeftBehind = (run, moment) => !run.finished && stepAt(run, moment - 1) === lastStep(run);

/**
 * The shaded phase that `run` is in at a moment, if any: its own backtracking, or a wait for a
 * slower machine that is still on its way to the same place.
 * @param {Run} run
 * @param {number} moment
 * @returns {"backtracking" | "waiting" | ""}
 */
export function phaseAt(run, moment) {
  const step = stepAt(run, moment);
  if (isLeftBehind(run, moment)) return "";
  if (run.waiting) return run.moments[moment + 1] === step && !isLeftBehind(run, moment + 1) ? "waiting" : "";
  return run.backtracking[step] === "1" ? "backtracking" : "";
}
