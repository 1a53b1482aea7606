// Advice as buttons. The library words its advice for a shell, as in `--syntax compact`.

import { button, make } from "./dom.js";
import { inWords } from "./engine.js";
import { viewOf } from "./place.js";
import { SETTINGS, settingInWords } from "./settings.js";
import { STRATEGIES } from "./views.js";

/** @typedef {import("./views.js").Context} Context */
/** A button's label and what it does, or else plain words. @typedef {[label: string, act: () => void] | string} Offer */

const COMMAND_LINE = "tokam's command line";

/**
 * What the page has in place of an option: a choice in a menu of the view, or a setting.
 * @type {(key: string, value: string | undefined, context: Context) => Offer | undefined}
 */
function offerOption(key, value, { place, menus, open, set }) {
  const view = viewOf(place);
  /** @type {(key: string, value: string, label?: string) => Offer} */
  const choice = (key, value, label = view.menus[key].choices[value]) => [label, () => open(view.name, { [key]: value })];
  if (value && view.menus[key]?.choices[value]) return choice(key, value);
  if (key === "approximate") return choice("show", "comparison");
  if (key === "strategy") return value ? [STRATEGIES[value], () => open("Reduce", { strategy: value })] : "strategy";
  if (key === "syntax" && !value) return `the setting "${SETTINGS.syntax.label}"`;
  if (key === "memory") return `${COMMAND_LINE}, as a page has only 1 GiB`;
  if (key === "fuel" && menus.length) return view.menus.length.choices[`${menus.length}0`] ? choice("length", `${menus.length}0`, "More steps") : COMMAND_LINE;
  if (key === "fuel" && (menus.machine === "three" || place.settings.fuel)) return COMMAND_LINE;
  const wanted = value ?? (key === "fuel" ? "none" : "on");
  return SETTINGS[key]?.choices[wanted] ? [settingInWords(key, wanted), () => set(key, wanted)] : undefined;
}

/** @type {(code: string, context: Context) => Offer | undefined} */
function offer(code, context) {
  const { place: { term, draft }, open, load } = context;
  const [, flag, value] = /^--?([a-z-]+)(?: ([a-z-]+))?$/.exec(code) ?? [];
  if (flag) return offerOption(flag === "m" ? "machine" : flag.replaceAll("-", "_"), value, context);
  const to = code.endsWith("--to normal-form") ? "normal-form" : "weak-head";
  // A bare name may be the reader's own variable, so `cost` or `nf` alone never becomes a button.
  switch (code.replace(" --to normal-form", "")) {
    case "tokam cost": return ["Every digit", () => open("Answer", { show: "digits", to })];
    case "tokam nf":
    case "tokam nf --decode": return ["The answer in full", () => open("Answer", { show: "answer" })];
    case "tokam verify": return ["Check", () => open("Check")];
    case "tokam esc": return ["Linear logic", () => load({ language: "esc", term, draft })];
    case "run -m iam": return ["Step on the λIAM", () => open("Step", { machine: "iam", to })];
    case "run -m kam --live-space": return ["The comparison", () => open("Answer", { show: "comparison" })];
    case "esc from-lambda": return ["Translate", async () => {
      const proof = await context.errand("a proof", { command: "esc from-lambda", shown_term: null });
      if (proof) load({ language: "esc", term: proof });
    }];
    default: return to === "normal-form" ? ["The comparison", () => open("Answer", { show: "comparison", to })] : undefined;
  }
}

/**
 * A sentence of the library. It has code between backquotes, and names a limit as in `(--fuel)`.
 * @param {string} text
 * @param {Context} context
 * @returns {import("./dom.js").Child[]}
 */
export function prose(text, context) {
  return text.split(/(`[^`\n]*`|\(--(?:fuel|memory)\))/).map((piece, i) => {
    if (i % 2 === 0) return inWords(piece);
    const code = piece.slice(1, -1);
    const offered = offer(code, context);
    const isLimit = piece.startsWith("(");
    if (Array.isArray(offered)) return button(isLimit ? "Go further" : offered[0], offered[1], { class: "offer" });
    // A limit that the page cannot lift needs no name.
    return isLimit ? "" : offered ?? make("code", {}, code);
  });
}

/**
 * An error or a warning, with a button to each place that it speaks of.
 * @param {import("./engine.js").Message} message
 * @param {Context} context
 */
export function explained({ message, help, is_warning, places }, context) {
  const at = (/** @type {import("./engine.js").Span} */ span) => make("p", {},
    button(`Line ${span.line}, column ${span.column}`, () => context.editor.select(context.editor.range(span)), { class: "link" }),
    span.label ? [": ", ...prose(span.label, context)] : []);
  return make("div", { class: is_warning ? "message warning" : "message error" },
    make("p", {}, make("b", {}, is_warning ? "Warning: " : "Error: "), prose(message, context)),
    places.map(at),
    help ? make("p", {}, make("b", {}, "Help: "), prose(help, context)) : []);
}
