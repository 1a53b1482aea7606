// The user's own text, with the token's place marked; and under it, a line of the prelude.

import { directionAt, holding, stepAt } from "./data.js";

export class SourceView {
  shown = -1;

  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Run} run
   */
  constructor(root, run) {
    this.root = root;
    this.run = run;
    this.texts = [...root.querySelectorAll("pre")];
    this.passages = run.passages.map((passage) => new TextEncoder().encode(passage));
    root.hidden = run.marks.length === 0;
    const lines = (run.passages[run.marks[0]?.[0][0]] ?? "").split("\n");
    root.style.setProperty("--lines", String(lines.reduce((sum, line) => sum + Math.ceil((line.length + 1) / 80), 0)));
    root.style.setProperty("--prelude", String(Number(run.marks.some((marks) => marks.length > 1))));
  }

  /** @param {number} moment */
  show(moment) {
    const step = stepAt(this.run, moment);
    const number = this.run.mark[step];
    this.root.dataset.direction = directionAt(this.run, step);
    if (number === undefined || number === this.shown || !this.root.classList.contains("chosen")) return;
    this.shown = number;
    this.texts.forEach((text, line) => {
      const place = this.run.marks[number][line];
      if (!place) return text.replaceChildren();
      const [passage, start, end] = place;
      const [before, marked, after] = [[0, start], [start, end], [end]]
        .map((range) => new TextDecoder().decode(this.passages[passage].subarray(...range)));
      const mark = holding("mark", "", marked);
      text.replaceChildren(before, mark, after);
      const top = mark.offsetTop - text.scrollTop;
      if (top < 0 || top > text.clientHeight - 18) text.scrollTop = mark.offsetTop - text.clientHeight / 3;
      text.scrollLeft = mark.offsetLeft - text.clientWidth / 2;
    });
  }
}
