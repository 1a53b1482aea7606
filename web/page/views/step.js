// A run in the viewer: the page that `--format html` writes, in a frame. They talk by messages.

import { make } from "../dom.js";

/** The frame on show, if it is of the present program. */
const frame = () => /** @type {HTMLIFrameElement | null} */ (document.querySelector("#view:not(.stale) iframe"))?.contentWindow;

/** Whether the viewer was playing, and how fast, when it asked for another part of the run. */
let playback = {};

/** @type {import("../views.js").View["show"]} */
export function viewer({ text }, { place }) {
  const made = make("iframe", { title: "The run, step by step", sandbox: "allow-scripts allow-forms", srcdoc: text });
  const start = { ...playback, step: place.step };
  playback = {};
  made.addEventListener("load", () => made.contentWindow?.postMessage(start, "*"));
  return [made];
}

/**
 * Follows the viewer's steps, fetches the parts of a run that it asks for, and passes it the arrow keys.
 * @param {import("../views.js").Context} context
 * @param {(step: number) => void} onStep
 */
export function followViewer(context, onStep) {
  addEventListener("message", ({ source, data }) => {
    if (!source || source !== frame()) return;
    if ("at" in data) return onStep(data.at);
    playback = data;
    context.move({ step: data.step });
  });
  addEventListener("keydown", (event) => {
    const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
    const isTyping = target instanceof HTMLElement && (target.isContentEditable || target.matches("input"));
    if (!frame() || isTyping || ctrlKey || metaKey || altKey || !(shiftKey ? /^Arrow/ : /^Arrow(Left|Right)/).test(key)) return;
    event.preventDefault();
    frame()?.postMessage({ key: shiftKey ? `Shift ${key}` : key }, "*");
  });
}
