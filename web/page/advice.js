// Advice as buttons. The library words its advice for a shell, as in `--syntax compact`.

import { button, make } from "./dom.js";
import { viewOf } from "./place.js";
import { SETTINGS, settingInWords } from "./settings.js";

/** @typedef {[label: string, act: () => void]} Offer */

/**
 * What the page can do in place of the command or option `code`.
 * @param {string} code
 * @param {import("./views.js").Context} context
 * @returns {Offer | undefined}
 */
function offer(code, { place, menus, open, set, load }) {
  const view = viewOf(place);
  const [, flag = "", value = flag === "fuel" ? "none" : "on"] = /^--([a-z-]+)(?: ([a-z-]+))?$/.exec(code) ?? [];
  const key = flag.replaceAll("-", "_");
  const machine = /^(?:run )?-m ([a-z-]+)$/.exec(code)?.[1];
  if (view.menus[key]?.choices[value]) return [view.menus[key].choices[value], () => open(view.name, { [key]: value })];
  if (key === "fuel" && menus.length) return view.menus.length.choices[`${menus.length}0`] ? ["More steps", () => open(view.name, { length: `${menus.length}0` })] : undefined;
  if (SETTINGS[key]?.choices[value]) return [settingInWords(key, value), () => set(key, value)];
  if (place.language === "esc") return undefined;
  if (machine === "iam") return ["Step on the λIAM", () => open("Step", { machine, to: "weak-head" })];
  if (code.startsWith("tokam cost")) return ["Every digit", () => open("Answer", { show: "digits" })];
  if (code === "run -m kam --live-space") return ["The comparison", () => open("Answer", { show: "comparison" })];
  if (/^(tokam )?nf( --decode)?$/.test(code)) return ["The answer in full", () => open("Answer", { show: "answer" })];
  if (code === "--strategy linear-head") return ["Linear head reduction", () => open("Reduce", { strategy: "linear-head" })];
  if (/^(tokam )?verify$/.test(code)) return ["Check", () => open("Check")];
  if (code === "tokam esc") return ["Linear logic", () => load({ language: "esc", term: place.term, draft: place.draft })];
  return undefined;
}

/**
 * A sentence of the library. It has code between backquotes, and names a limit as in `(--fuel)`.
 * @param {string} text
 * @param {import("./views.js").Context} context
 * @returns {import("./dom.js").Child[]}
 */
export function prose(text, context) {
  return text.split(/(`[^`\n]*`|\(--(?:fuel|memory)\))/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    if (piece === "(--memory)") return "(a page has 1 GiB)";
    const code = piece.slice(1, -1);
    const offered = offer(code, context);
    if (offered) return button(...offered, { class: "offer" });
    return piece === "(--fuel)" ? "" : make("code", {}, code);
  });
}

/**
 * An error or a warning, with a button to each place that it speaks of.
 * @param {import("./engine.js").Message} message
 * @param {import("./views.js").Context} context
 */
export function explained({ message, help, is_warning, places }, context) {
  const at = (/** @type {import("./engine.js").Span} */ span) => make("p", {},
    button(`Line ${span.line}, column ${span.column}`, () => context.editor.select(context.editor.range(span)), { class: "link" }),
    span.label ? [": ", ...prose(span.label, context)] : []);
  return make("div", { class: is_warning ? "message warning" : "message error" },
    make("p", {}, make("b", {}, is_warning ? "Warning: " : "Error: "), prose(message.replace("<expr>", "the program"), context)),
    places.map(at),
    help ? make("p", {}, make("b", {}, "Help: "), prose(help, context)) : []);
}
