// Makes elements. Text always goes in as text, never as markup.

import { part } from "../../src/render/viewer/script/data.js";

/** @typedef {Node | string} Child */

/** @type {(selector: string) => HTMLElement} */
export const element = (selector) => part(document, selector, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Child | Child[])[]} children A long list must come as a list: a call takes only so many arguments.
 */
export function make(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children.flat()) made.append(child);
  return made;
}

/** @type {(label: Child | Child[], act: () => void, attributes?: Record<string, string>) => HTMLButtonElement} */
export function button(label, act, attributes = {}) {
  const made = make("button", attributes, label);
  made.addEventListener("click", (event) => {
    event.stopPropagation();
    act();
  });
  return made;
}

/**
 * A menu with the value and the label of each choice.
 * @type {(choices: Record<string, string>, chosen: string, act: (value: string) => void, attributes?: Record<string, string>) => HTMLSelectElement}
 */
export function menu(choices, chosen, act, attributes = {}) {
  const made = make("select", attributes, Object.entries(choices).map(([value, label]) => new Option(label, value, false, value === chosen)));
  made.addEventListener("change", () => act(made.value));
  return made;
}

/**
 * Replaces the children of an element. If the keyboard was on one, it goes to the new one with the same id.
 * @type {(selector: string, children: Node[]) => void}
 */
export function refill(selector, children) {
  const parent = element(selector);
  const focused = parent.contains(document.activeElement) && document.activeElement?.id;
  parent.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

/** @type {(...children: (Child | Child[])[]) => HTMLElement} */
export const hint = (...children) => make("p", { class: "hint" }, ...children);

/** @type {(file: string, text: string) => void} */
export function download(file, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
