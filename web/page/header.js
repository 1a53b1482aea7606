// The top of the page: which program is open, and ways to take it elsewhere.

import { part } from "../../src/render/viewer/script/data.js";
import { download, element, make } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { drafts, resume } from "./keeper.js";

/** The characters of a draft that name it in the menu. */
const TITLE_LENGTH = 44;

/** @type {(term: string) => string} */
function titleOf(term) {
  const start = [...term.slice(0, 400).replace(/^\s*--/, "").trim().replace(/\s+/g, " ")];
  return start.slice(0, TITLE_LENGTH).join("") + (start.length > TITLE_LENGTH ? "…" : "");
}

export class Header {
  programs = part(document, "#programs", HTMLSelectElement);
  language = part(document, "#language", HTMLSelectElement);
  /** What each choice of the menu of programs loads. @type {Parameters<import("./views.js").Context["load"]>[0][]} */
  choices = [];

  /**
   * @param {import("./views.js").Context} context
   * @param {import("./keeper.js").Keeper} keeper
   */
  constructor(context, keeper) {
    this.context = context;
    this.keeper = keeper;
    // Other tabs add drafts too, so the menu is made when the reader comes to it.
    this.programs.addEventListener("focus", () => {
      keeper.write();
      this.fill();
    });
    this.fill();
    this.programs.addEventListener("change", () => {
      const choice = this.choices[this.programs.selectedIndex - 1];
      if (choice) context.load(choice.draft ? resume(/** @type {import("./place.js").Place} */ (choice)) : choice);
    });
    this.language.addEventListener("change", () => {
      const { term, draft } = context.place;
      context.load({ term, draft, language: this.language.value === "esc" ? "esc" : "lambda" });
    });
    element("#undo").addEventListener("click", () => {
      context.editor.undo();
      this.programs.focus();
    });
    element("#forget").addEventListener("click", () => {
      keeper.write();
      keeper.forget(context.place);
      this.programs.focus();
      this.show();
      context.say("The browser no longer keeps this program.");
    });
    element("#save").addEventListener("click", () => download(context.place.language === "esc" ? "proof.esc" : "program.lam", context.place.term));
    element("#link").addEventListener("click", async () => {
      keeper.keep(context.place);
      keeper.write();
      if (!keeper.isLinked) return context.say("No link can hold this program. Download it instead.");
      const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
      context.say(isCopied ? "The link is copied." : "The link is in the address bar.");
    });
  }

  fill() {
    const examples = EXAMPLES.map(([label, language, terms]) =>
      ({ label, programs: Object.entries(terms).map(([title, term]) => ({ title, program: { term, language } })) }));
    const own = { label: "Your programs", programs: drafts().map((program) => ({ title: titleOf(program.term), program })) };
    const groups = [...examples, own].filter(({ programs }) => programs.length > 0);
    this.choices = groups.flatMap(({ programs }) => programs.map(({ program }) => program));
    this.programs.replaceChildren(new Option("Examples…", ""), ...groups.map(({ label, programs }) =>
      make("optgroup", { label }, programs.map(({ title }) => new Option(title)))));
    this.name();
  }

  /** The menu names the program for as long as it is unchanged. */
  name() {
    this.programs.selectedIndex = 1 + this.choices.findIndex(({ term }) => term === this.context.place.term);
  }

  show() {
    this.name();
    this.language.value = this.context.place.language;
    element("#undo").hidden = true;
    element("#forget").hidden = !this.keeper.has(this.context.place);
  }

  offerUndo() {
    element("#undo").hidden = false;
  }

  /** Says that work could be lost. This stays on the page. @param {string} trouble */
  warn(trouble) {
    element("#trouble").textContent = trouble;
  }
}
