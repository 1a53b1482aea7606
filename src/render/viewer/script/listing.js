// The picture of a machine that rewrites its term: the term itself, with the next step marked.

import { clamp, holding, part } from "./data.js";

/** The element and the class of each piece of a listing. */
const PIECES = [["span", "before"], ["mark", "cut"], ["span", "before"], ["mark", "active"], ["span", ""]];

export class Listing {
  scale = 1;
  /** Text needs no camera: it scrolls, and its size changes. */
  camera = this;

  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Run} run
   */
  constructor(root, run) {
    this.run = run;
    this.view = part(root, ".listing", HTMLElement);
    this.text = part(this.view, "p", HTMLElement);
  }

  /** @param {number} step */
  show(step) {
    const texts = this.run.pieces.map((piece) => this.run.texts[piece[step]]);
    const pieces = PIECES.map(([tag, className], i) => {
      const piece = holding(tag, texts[3] ? className : "", "");
      // A line may break after a bracket.
      for (const word of texts[i].split(/(?<=\])/)) piece.append(word, document.createElement("wbr"));
      piece.lastChild?.remove();
      return texts[i] ? [piece, document.createElement("wbr")] : [];
    });
    this.text.replaceChildren(...pieces.flat());
    const active = this.text.querySelector(".active");
    if (active instanceof HTMLElement) this.view.scrollTop = active.offsetTop - this.view.clientHeight / 2;
  }

  /** @param {number} factor */
  zoom(factor) {
    this.scale = clamp(this.scale * factor, 0.3, 4);
    this.text.style.setProperty("--zoom", String(this.scale));
  }

  fit() {
    this.zoom(1 / this.scale);
    while (this.scale > 0.3 && this.view.scrollHeight > this.view.clientHeight) this.zoom(0.9);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.view.scrollBy(-dx, -dy);
  }
}
