// One state in words: the rule that led to it, its parts, and the names that they use.

import { directionAt, grouped, holding, lastStep, part, phaseAt, stepAt } from "./data.js";

/** The parts of a state that are stacks, whose items are set apart. */
const STACKS = new Set(["log", "tape", "history", "environment", "stack", "boxes", "balancing", "token"]);
const MOST_NAMES = 12;
/** @type {Record<string, string>} */
const DIRECTIONS = { down: "▼ down", up: "▲ up" };
/** A derivation has its root at the bottom. @type {Record<string, string>} */
const IN_DERIVATION = { down: "▲ up (λIAM ↓)", up: "▼ down (λIAM ↑)" };

/**
 * The items of `a·b·c`. A dot within brackets belongs to its item.
 * @param {string} text
 */
function itemsOf(text) {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([⟨".includes(character)) - Number(")]⟩".includes(character));
    if (character === "·" && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

/**
 * The nodes that show a part of a state. Together their text is `text`.
 * @param {string} key
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function typeset(key, text) {
  if (!STACKS.has(key) || text === "ε") {
    return text.split(/(⟨[·⋆]⟩)/).map((piece, i) => (i % 2 ? holding("span", "hole", piece) : piece));
  }
  return itemsOf(text).flatMap((item, i) => [
    ...(i > 0 ? [holding("span", "joint", "·"), document.createElement("wbr")] : []),
    item === "…" ? item : holding("span", "item", item),
  ]);
}

export class Panel {
  /** The text that each part now shows, so that only changes are redrawn. @type {number[]} */
  shown = [];
  /** What all that is shown depends on. */
  state = "";

  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Run} run
   */
  constructor(root, run) {
    this.root = root;
    this.run = run;
    /** @type {Map<string, string>} */
    this.meanings = new Map();
    for (const [name, meaning] of run.names) {
      // A cell of the lazy KAM gets a second meaning when it is updated.
      const before = this.meanings.get(name);
      this.meanings.set(name, before ? `${before}; ${meaning}` : meaning);
    }
    this.cells = [...root.querySelectorAll("dd[data-key]")];
    this.field(".space-row dt").textContent = run.measure;
    this.field(".ending").textContent = run.ending;
  }

  /** @param {string} selector */
  field(selector) {
    return part(this.root, selector, HTMLElement);
  }

  /** @param {number} moment */
  show(moment) {
    const { run } = this;
    const step = stepAt(run, moment);
    const [name, symbol, sentence] = run.rules[run.rule[step]];
    const [direction, phase] = [directionAt(run, step), phaseAt(run, moment)];
    const waits = phase === "waiting" && stepAt(run, moment - 1) === step;
    if (this.state === `${step} ${phase} ${waits}`) return;
    this.state = `${step} ${phase} ${waits}`;
    this.root.dataset.direction = direction;
    this.field(".step").textContent = grouped(run.first + step);
    this.field(".rule").textContent = name;
    this.field(".symbol").textContent = symbol === name ? "" : symbol;
    this.field(".direction").textContent = (run.kind === "derivation" ? IN_DERIVATION : DIRECTIONS)[direction] ?? "";
    this.field(".phase").textContent = phase;
    this.field(".sentence").textContent = waits ? run.waiting : sentence;
    this.field(".ending").hidden = step < lastStep(run) || run.goes_on;
    this.field(".space").textContent = grouped(run.space[step] ?? 0);
    const numbers = run.cells.map((column) => column[step]);
    this.cells.forEach((cell, column) => {
      if (numbers[column] === this.shown[column]) return;
      cell.replaceChildren(...typeset(cell.getAttribute("data-key") ?? "", run.texts[numbers[column]]));
    });
    this.shown = numbers;
    this.explain(numbers.map((number) => run.texts[number]), step === lastStep(run));
  }

  /**
   * Lists the names in `texts`, then those in their meanings, as far as there is room.
   * @param {string[]} texts
   * @param {boolean} isLast Then SESAME's result is listed too, which no part of a state names.
   */
  explain(texts, isLast) {
    /** @type {Map<string, string>} */
    const found = new Map(isLast ? this.run.names.filter(([name]) => name.startsWith("GC")) : []);
    for (let next = 0; next < texts.length && found.size <= MOST_NAMES; next += 1) {
      for (const [name] of texts[next].matchAll(/\p{L}[₀-₉]+/gu)) {
        const meaning = this.meanings.get(name);
        if (meaning === undefined || found.has(name)) continue;
        found.set(name, meaning);
        texts.push(meaning);
      }
    }
    const lines = [...found].slice(0, MOST_NAMES).map(([name, meaning]) => {
      const line = holding("li", "", "");
      line.append(holding("b", "", name), ` = ${meaning}`);
      return line;
    });
    if (found.size > MOST_NAMES) lines.push(holding("li", "", "… and more"));
    this.field(".names").replaceChildren(...lines);
  }

  /** The state's heading, for a screen reader. */
  spoken() {
    const fields = [".step", ".rule", ".phase", ".sentence", ".ending"].map((s) => this.field(s));
    const words = fields.filter((field) => !field.hidden).map((f) => f.textContent);
    return `${this.run.title}, step ${words.filter(Boolean).join(". ").replaceAll("..", ".")}`;
  }
}
