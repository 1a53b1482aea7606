// Where the reader is, and its form in a link. A key never changes its meaning: links are kept.

import { SETTINGS } from "./settings.js";
import { VIEWS } from "./views.js";

/**
 * @typedef {object} Place
 * @property {string} draft Names this program among those that the browser keeps. It is not in a link.
 * @property {string} term The whole text of the program.
 * @property {"lambda" | "esc"} language
 * @property {string} view
 * @property {Record<string, Record<string, string>>} menus For each view, what the reader chose in its menus.
 * @property {Record<string, string>} settings Those that differ from the usual.
 * @property {number | null} pick Which of the program's terms is shown, from 0; by default the last.
 * @property {number} step Of the run in the Step view.
 * @property {number[]} choices The redexes or cuts that were clicked.
 */

/** @type {(place: Place) => import("./views.js").View} */
export const viewOf = ({ language, view }) => VIEWS[language].find(({ name }) => name === view) ?? VIEWS[language][0];

/** The value of each of the view's menus. A link may hold one that is no choice. @type {(place: Place) => Record<string, string>} */
export function menusOf(place) {
  const chosen = place.menus[place.view] ?? {};
  return Object.fromEntries(Object.entries(viewOf(place).menus).map(([key, { choices }]) =>
    [key, Object.hasOwn(choices, chosen[key]) ? chosen[key] : Object.keys(choices)[0]]));
}

/** A name that no draft has yet. */
export const newDraft = () => `${Date.now().toString(36)}${Math.random().toString(36).slice(1)}`;

/** @type {(text: string | null) => number[]} */
const numbers = (text) => (text?.match(/^\d{1,15}(\.\d{1,15})*$/)?.[0].split(".") ?? []).map(Number);

/**
 * Anyone may have written the link, so whatever makes no sense in it is passed over.
 * @param {string} link What follows the `#`.
 * @param {string} draft
 * @returns {Place}
 */
export function fromLink(link, draft = newDraft()) {
  const keys = new URLSearchParams(link);
  const isSetting = (/** @type {string[]} */ [key, value]) => value && Object.hasOwn(SETTINGS, key) && Object.hasOwn(SETTINGS[key].choices, value);
  const [pick] = numbers(keys.get("pick"));
  /** @type {Place} */
  const place = {
    draft,
    term: keys.get("term") ?? "",
    language: keys.get("language") === "esc" ? "esc" : "lambda",
    view: keys.get("view") ?? "",
    menus: {},
    settings: Object.fromEntries([...keys].filter(isSetting)),
    pick: pick ? pick - 1 : null,
    step: numbers(keys.get("step"))[0] ?? 0,
    choices: numbers(keys.get("choices")),
  };
  const { name, menus } = viewOf(place);
  return { ...place, view: name, menus: { [name]: Object.fromEntries([...keys].filter(([key]) => Object.hasOwn(menus, key))) } };
}

/** @param {Place} place */
export function toLink({ term, language, view, menus, settings, pick, step, choices }) {
  const progress = Object.entries({ pick: pick === null ? 0 : pick + 1, step, choices: choices.join(".") });
  const parts = [...Object.entries({ term, language, view, ...menus[view], ...settings }), ...progress.filter(([, value]) => value)];
  return new URLSearchParams(parts.map(([key, value]) => [key, String(value)])).toString();
}
