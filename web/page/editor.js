// The program's text, with its faults underlined.

import { holding, part } from "../../src/render/viewer/script/data.js";

export class Editor {
  input = part(document, "#editor", HTMLTextAreaElement);
  marks = part(document, "#marks", HTMLElement);
  list = part(document, "#messages", HTMLElement);

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.input.addEventListener("beforeinput", (event) => {
      if (event.inputType !== "insertText" || event.data !== "\\") return;
      event.preventDefault();
      // Unlike a change of the value, this can be undone.
      document.execCommand("insertText", false, "λ");
    });
    this.input.addEventListener("input", () => {
      this.marks.replaceChildren();
      onChange();
    });
    this.input.addEventListener("scroll", () => (this.marks.scrollTop = this.input.scrollTop));
  }

  /** @param {import("./engine.js").Message[]} messages */
  show(messages) {
    const kind = (/** @type {{is_warning: boolean}} */ message) => (message.is_warning ? "warning" : "error");
    this.list.replaceChildren(...messages.map((message) => holding("pre", kind(message), message.text.replaceAll("<expr>:", "line "))));
    // Places count characters, and a fault at the end of a line has none to underline.
    const lines = this.input.value.split("\n").map((line) => [...line, " ", "\n"]);
    const ranges = messages.flatMap((message) => message.places.slice(0, 1)
      .filter((place) => place.source === "<expr>")
      .map(({ line, column, length }) => ({ line: line - 1, start: column - 1, end: column - 1 + Math.max(length, 1), kind: kind(message) })));
    this.marks.replaceChildren(...lines.flatMap((characters, number) => {
      const pieces = [];
      let at = 0;
      for (const { start, end, kind } of ranges.filter(({ line }) => line === number).sort((a, b) => a.start - b.start)) {
        if (start < at) continue;
        pieces.push(characters.slice(at, start).join(""), holding("mark", kind, characters.slice(start, end).join("")));
        at = end;
      }
      return [...pieces, characters.slice(at).join("")];
    }));
    this.marks.scrollTop = this.input.scrollTop;
  }
}
