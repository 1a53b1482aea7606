// Asks the library for the open view, and shows what comes: the result, its parts, or why there is none.

import reduction from "../../examples/reduction.lam";
import { grouped } from "../../src/render/viewer/script/data.js";
import { explained } from "./advice.js";
import { button, element, hint, make, menu, refill } from "./dom.js";
import { Engine, errorsOf, isInProgram, isRefused } from "./engine.js";
import { menusOf, viewOf } from "./place.js";
import { optionsFor } from "./settings.js";

/** @typedef {import("./engine.js").Answer} Answer */

/** A part of a report waits so many milliseconds for the rest, so that quick results do not flicker. */
const PATIENCE = 150;

const area = element("#view");

export class Result {
  engine = new Engine((steps) => {
    this.context.say(`Working: ${grouped(steps)} steps`);
    element("#stop").hidden = false;
  });
  /** The term that the view is of, if the program has several. @type {number | null} */
  term = null;
  /** The text that the view has a result of, if it has one. @type {string | null} */
  shownText = null;
  /** Whether the view shows parts of the work at hand. */
  isPartial = false;
  patience = 0;

  /**
   * @param {import("./views.js").Context} context
   * @param {Promise<void>} ready Until then, the library's options and machines are not known.
   */
  constructor(context, ready) {
    this.ready = ready;
    this.context = context;
    element("#stop").addEventListener("click", () => {
      const { isPartial } = this;
      this.dim();
      this.rest([isPartial ? "Stopped: these are the results so far. " : "Stopped. ", button("Start again", () => this.refresh())]);
      area.classList.toggle("stale", !isPartial);
      area.focus();
    });
  }

  get isOfEarlierText() {
    return this.shownText !== null && this.shownText !== this.context.place.term;
  }

  /**
   * A request about the program, with the settings that its command takes.
   * @param {import("./engine.js").Request} request
   */
  whole(request) {
    const { place } = this.context;
    const letter = parseFloat(getComputedStyle(document.documentElement).fontSize) * Number(getComputedStyle(area).getPropertyValue("--pre")) * 0.61;
    const width = Math.max(40, Math.floor((area.clientWidth - 40) / letter));
    return { inputs: [{ expression: place.term }], shown_term: this.term, width, ...optionsFor(request.command, place), ...request };
  }

  /** Stops the work, and dims a result that is no longer true. */
  dim() {
    this.engine.stop();
    clearTimeout(this.patience);
    this.isPartial = false;
    area.classList.add("stale");
    area.setAttribute("aria-busy", "true");
  }

  clear() {
    area.replaceChildren();
    this.shownText = null;
    this.context.editor.warm([]);
  }

  /** The work has ended. @param {import("./dom.js").Child[]} banner */
  rest(banner) {
    clearTimeout(this.patience);
    element("#stop").hidden = true;
    if (element("#status").textContent?.startsWith("Working")) this.context.say("");
    element("#banner").replaceChildren(...banner);
    area.setAttribute("aria-busy", "false");
  }

  /** @param {Node[]} nodes */
  put(nodes) {
    const hadFocus = area.contains(document.activeElement);
    area.classList.remove("stale");
    area.replaceChildren(...nodes);
    this.shownText = this.context.place.term;
    element("#banner").replaceChildren();
    const next = area.querySelector("iframe, .fire, .cut");
    if (hadFocus) (next instanceof HTMLElement ? next : area).focus();
  }

  /** Shows the messages that are about a place in the text. @param {import("./engine.js").Message[]} messages */
  mark(messages) {
    const here = messages.map((message) => ({ ...message, places: message.places.filter(isInProgram) }));
    const shown = here.filter(({ places, is_warning }) => places.length > 0 || is_warning);
    this.context.editor.underline(shown);
    element("#messages").replaceChildren(...shown.map((message) => explained(message, this.context)));
  }

  async refresh() {
    const { context } = this;
    this.dim();
    context.say("");
    await this.ready;
    context.menus = menusOf(context.place);
    this.term = null;
    const isCheck = context.place.view === "Check";
    if (context.place.term.trim() === "") return this.invite(isCheck);
    // Reading is quick, so faults show at once, however long the work takes.
    const read = isCheck ? undefined : await this.engine.ask(this.whole({ command: "terms", proofs: context.place.language === "esc" }));
    if (read === null) return;
    this.offerTerms(read?.text ?? "");
    if (read) this.mark(read.messages);
    if (read && errorsOf(read).length > 0 && (read.text === "" || this.isOfEarlierText)) return this.refuse(read);
    const answer = await this.askView();
    if (!answer) return;
    this.mark(answer.messages);
    if (answer.messages.some(({ message }) => message.startsWith("there is no reduction"))) return this.invite(isCheck);
    if (isRefused(answer)) return this.refuse(answer);
    this.rest([]);
    const unplaced = errorsOf(answer).filter(({ places }) => places.length === 0);
    this.put([...unplaced.map((message) => explained(message, context)), ...viewOf(context.place).show(answer, context)]);
  }

  /** Shows the parts of a slow report as they come, and gives the whole answer. */
  async askView() {
    const { context } = this;
    const view = viewOf(context.place);
    const start = performance.now();
    const showPart = (/** @type {Answer} */ soFar) => {
      if (view.name !== "Answer") return;
      clearTimeout(this.patience);
      this.patience = window.setTimeout(() => {
        this.put(view.show(soFar, context));
        this.isPartial = true;
      }, Math.max(start + PATIENCE - performance.now(), 0));
    };
    const ask = () => this.engine.ask(this.whole(view.request(context)), showPart);
    const answer = await ask();
    // A term with free variables goes to its whole answer, unless the reader has chosen how far.
    const mayGoFurther = context.menus.to === "weak-head" && !context.place.menus[view.name]?.to;
    const isAdvised = answer && mayGoFurther && isRefused(answer) && answer.messages.some(({ help }) => help?.includes("`--to normal-form`"));
    if (isAdvised) context.menus.to = "normal-form";
    const goal = document.querySelector("#menu-to");
    if (answer && goal instanceof HTMLSelectElement) goal.value = context.menus.to;
    return isAdvised ? ask() : answer;
  }

  /** There is nothing to work on yet. @param {boolean} wantsReduction */
  invite(wantsReduction) {
    this.offerTerms("");
    this.mark([]);
    this.instead(wantsReduction ? [
      hint("There is no reduction here yet. Write terms with ", make("code", {}, "->"), " between them, and each step is checked as you type."),
      button("Load an example", () => this.context.load({ language: "lambda", term: reduction })),
    ] : [hint("There is no term yet. Type one, or choose an example.")]);
  }

  /**
   * While a line is half typed, the last result stays. Any other refusal takes its place.
   * @param {Answer} answer
   */
  refuse(answer) {
    const errors = errorsOf(answer);
    const isInText = errors.every(({ places }) => places.some(isInProgram));
    if (!isInText) this.instead(errors.map((message) => explained(message, this.context)));
    else if (this.isOfEarlierText) this.rest(["This result is of an earlier text. See the error under the program."]);
    else this.instead([hint("No result: see the error under the program.")]);
  }

  /** @param {Node[]} nodes Say why there is no result. */
  instead(nodes) {
    this.rest([]);
    this.context.editor.warm([]);
    this.put([make("div", { class: "no-result" }, nodes)]);
    this.shownText = null;
  }

  /** @param {string} lines What the command `terms` wrote. */
  offerTerms(lines) {
    /** @type {{place: string, text: string}[]} */
    const terms = lines.split("\n").filter(Boolean).map((line) => JSON.parse(line));
    const { place, move } = this.context;
    this.term = terms.length > 0 ? Math.min(place.pick ?? Infinity, terms.length - 1) : null;
    const labels = Object.fromEntries(terms.map(({ place, text }, i) => [i, `Line ${place.split(":").at(-1)}: ${text}`]));
    const pick = menu(labels, String(this.term), (value) => move({ pick: Number(value), step: 0, choices: [] }), { "id": "pick", "aria-label": "Which term" });
    refill("#terms", terms.length > 1 ? [pick] : []);
  }
}
