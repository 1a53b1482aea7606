// Reductions and cuts that the reader makes by hand. The library replays the choices at each click.

import { grouped } from "../../../src/render/viewer/script/data.js";
import { button, hint, make } from "../dom.js";

/** @typedef {import("../views.js").Context} Context */

/** A choice follows those that the view was drawn for, however often it is made. @type {(choice: number, context: Context) => () => void} */
const choosing = (choice, { place: { choices }, move }) => () => move({ choices: [...choices, choice] });

/** @type {(steps: import("../dom.js").Child[][], context: Context) => Node[]} */
const stepsSoFar = (steps, { place: { choices }, move }) => choices.length === 0 ? [] : [
  make("p", {}, button("Undo", () => move({ choices: choices.slice(0, -1) })), " ", button("Start again", () => move({ choices: [] }))),
  make("ol", { class: "term", start: "0" }, steps.map((step) => make("li", {}, step))),
];

/** @type {import("../views.js").View["show"]} */
export function redexes({ text }, context) {
  /** A redex reaches to the next `null` that is not an inner one's. @type {{taken: string[], pieces: (string | null | {redex: number} | {name: string, unfold: number})[]}} */
  const { taken, pieces } = JSON.parse(text);
  const term = make("p", { class: "term current" });
  /** @type {HTMLElement} */
  let open = term;
  for (const piece of pieces) {
    if (piece === null) open = open.parentElement ?? term;
    else if (typeof piece === "string") open.append(piece);
    else if ("name" in piece) open.append(button(piece.name, choosing(piece.unfold, context), { class: "folded", title: "Unfold" }));
    else {
      const fire = button("β", choosing(piece.redex, context), { "class": "fire", "aria-label": "Contract the β-redex that starts here" });
      open = open.appendChild(make("span", { class: "redex" }, fire));
      open.addEventListener("click", (event) => {
        event.stopPropagation();
        fire.click();
      });
    }
  }
  const steps = `After ${grouped(taken.length)} β-step${taken.length === 1 ? "" : "s"}`;
  const next = term.querySelector(".fire") ? "click a redex to contract it, or a name to unfold it"
    : term.querySelector(".folded") ? "no redex shows; click a name to unfold it" : "no redex shows";
  return [...stepsSoFar(taken.map((line) => [line]), context), hint(`${steps}: ${next}.`), term];
}

/** @type {import("../views.js").View["show"]} */
export function cuts({ text }, context) {
  /** Its term has braces around what the step changes. @typedef {{rule: string, good: boolean, term: string}} Redex */
  /** @type {{taken: Redex[], term: string, redexes: Redex[], more: number}} */
  const { taken, term, redexes, more } = JSON.parse(text);
  const described = (/** @type {Redex} */ redex) => [
    make("b", {}, redex.good ? `${redex.rule} (good) ` : `${redex.rule} `),
    ...redex.term.split(/[{}]/).map((piece, i) => (i % 2 ? make("mark", {}, piece) : piece)),
  ];
  const choices = redexes.map((redex, number) => button(described(redex), choosing(number, context), { class: "cut term" }));
  const next = redexes.length === 0 ? "No cut can fire." : `Click a step to fire it${more > 0 ? `; ${grouped(more)} more are not listed` : ""}.`;
  return [...stepsSoFar(taken.map(described), context), make("p", { class: "term current" }, term), hint(next), ...choices];
}
