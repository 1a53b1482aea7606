// The settings. Each is an option of the commands, under the same key.

import { button, make, menu } from "./dom.js";

/** @type {(label: string, about: string) => import("./views.js").Menu} */
const toggle = (label, about) => ({ label, about, choices: { "": "when it is cheap", "on": "always" } });

/** The first choice of each is the usual one, and is not sent. @type {Record<string, import("./views.js").Menu>} */
export const SETTINGS = {
  syntax: {
    label: "Notation",
    about: "How your text is read",
    choices: { "": "names (λx y. x y)", "compact": "blackboard (λxy.xy)", "debruijn": "de Bruijn (λ λ 2 1)", "blc": "binary (0010)" },
  },
  numerals: { label: "Numerals", about: "The prelude's arithmetic needs Church's", choices: { "": "Church's", "scott": "Scott's" } },
  fixpoint: { label: "Recursion", about: "By value, Y unfolds forever and Z does not", choices: { "": "through Y", "z": "through Z" } },
  no_prelude: { label: "Prelude", about: "Without it, I and 2 are free variables", choices: { "": "on", "on": "off" } },
  fuel: { label: "Steps", about: "Where a run gives up", choices: { "": "the usual limit", "none": "no limit" } },
  optimal: toggle("Optimal count", "The fewest β-steps that any sharing achieves"),
  live_space: toggle("Live space", "The KAM's space without its garbage"),
  run: { label: "Costs", about: "Both are exact; computing them is far faster", choices: { "": "computed", "on": "from running each machine" } },
};

/** The options of each command, once the library has listed them. @type {Record<string, {key: string, values: [name: string, title: string][]}[]>} */
export const OPTIONS = {};

/** The commands that only this page has are not listed. They take the options for reading a term. */
const READING = ["syntax", "numerals", "fixpoint", "no_prelude"];

/**
 * The settings that `command` takes, as parts of a request.
 * @param {string} command
 * @param {import("./place.js").Place} place
 */
export function optionsFor(command, { settings, language }) {
  const keys = OPTIONS[command]?.map(({ key }) => key) ?? (language === "lambda" ? READING : []);
  const sent = Object.entries(settings).filter(([key]) => keys.includes(key));
  return Object.fromEntries(sent.map(([key, value]) => [key, value === "on" || value]));
}

/** @type {(key: string, value: string) => string} */
export const settingInWords = (key, value) => `${SETTINGS[key].label}: ${SETTINGS[key].choices[value]}`;

/** @typedef {(settings: Record<string, string>, set: (key: string, value: string) => void) => Node[]} Shows */

/** A menu for each setting. @type {Shows} */
export const settingsList = (settings, set) => Object.entries(SETTINGS).flatMap(([key, { label, about = "", choices }]) => {
  const scope = { class: OPTIONS["esc run"]?.some((option) => option.key === key) ? "" : "lambda" };
  return [
    make("dt", scope, make("label", { for: `set-${key}` }, label)),
    make("dd", scope, menu(choices, settings[key] ?? "", (value) => set(key, value), { id: `set-${key}` }), make("small", {}, about)),
  ];
});

/** A button to drop each setting that is in force, so that none is at work unseen. @type {Shows} */
export const chips = (settings, set) => Object.entries(settings).map(([key, value]) =>
  button(`${settingInWords(key, value)} ×`, () => set(key, ""), { "class": "chip", "aria-label": `Drop ${settingInWords(key, value)}` }));
