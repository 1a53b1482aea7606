// The program's text, with its faults underlined and its costs as heat.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, invertedEffects, isolateHistory, undo } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";

import { LANGUAGES, colours } from "./language.js";

/** @typedef {import("./place.js").Place} Place */
/** A piece of the text, with its warmth from 0 to 1. @typedef {{from: number, to: number, warmth: number, title: string}} Heat */

/**
 * Goes with a change that puts another program in the editor, so that undoing the change brings back
 * the settings and the view too.
 * @type {import("@codemirror/state").StateEffectType<{from: Place, to: Place}>}
 */
const swap = StateEffect.define();

/** @type {import("@codemirror/state").StateEffectType<import("@codemirror/view").DecorationSet>} */
const setHeat = StateEffect.define();
const heat = StateField.define({
  create: () => Decoration.none,
  update: (marks, change) => change.effects.find((effect) => effect.is(setHeat))?.value ?? marks.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** @param {import("@codemirror/state").ChangeSet} changes */
function removed(changes) {
  let length = 0;
  changes.iterChangedRanges((from, to) => (length += to - from));
  return length;
}

const backslashGivesLambda = EditorView.inputHandler.of((view, _from, _to, text) => {
  if (text === "\\") view.dispatch(view.state.replaceSelection("λ"), { userEvent: "input.type" });
  return text === "\\";
});

export class Editor {
  language = new Compartment();

  /**
   * @param {HTMLElement} parent
   * @param {(replacesAll: boolean) => void} onEdit
   * @param {(place: Place) => void} onSwap Another program has come, or come back.
   */
  constructor(parent, onEdit, onSwap) {
    this.view = new EditorView({
      parent,
      extensions: [
        this.language.of([]), colours, heat, backslashGivesLambda,
        lineNumbers(), history(), bracketMatching(), autocompletion({ icons: false }),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder("Type a term, such as (\\x. x x) I"),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "messages", "tabindex": "0" }),
        invertedEffects.of(({ effects }) => effects.flatMap((it) => (it.is(swap) ? [swap.of({ from: it.value.to, to: it.value.from })] : []))),
        EditorView.updateListener.of(({ transactions, docChanged, changes, startState: { doc } }) => {
          const swapped = transactions.flatMap(({ effects }) => effects).find((effect) => effect.is(swap));
          if (swapped) onSwap(swapped.value.to);
          else if (docChanged) onEdit(doc.length > 1 && removed(changes) === doc.length);
        }),
      ],
    });
  }

  /** Half of a surrogate pair is no character, and the library would refuse the whole request. */
  get text() {
    return this.view.state.doc.toString().replace(/\p{Surrogate}/gu, "\uFFFD");
  }

  /**
   * Replaces the program, in a way that can be undone if there was one.
   * @param {Place} to
   * @param {Place} [from]
   */
  load(to, from) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: to.term },
      selection: { anchor: 0 },
      scrollIntoView: Boolean(from),
      effects: swap.of({ from: from ?? to, to }),
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(Boolean(from))],
    });
  }

  undo() {
    undo(this.view);
  }

  /** @param {Place["language"]} language */
  speak(language) {
    this.view.dispatch({ effects: this.language.reconfigure(LANGUAGES[language]) });
  }

  /**
   * The offset of the library's line and column. It counts characters, where JavaScript counts
   * some twice.
   * @param {number} line
   * @param {number} column May lie past the end of the line.
   */
  offset(line, column) {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    let at = 0;
    for (let passed = 1; passed < column; passed++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
    return Math.min(from + at, doc.length);
  }

  /** @param {import("./engine.js").Span} span */
  range({ line, column, length }) {
    return { from: this.offset(line, column), to: this.offset(line, column + length) };
  }

  /** @param {{from: number, to: number}} range */
  select({ from, to }) {
    const end = this.view.state.doc.length;
    this.view.dispatch({ selection: { anchor: Math.min(from, end), head: Math.min(to, end) }, scrollIntoView: true });
    this.view.focus();
  }

  /** @param {import("./engine.js").Message[]} messages Only places in this text. */
  underline(messages) {
    const marks = messages.flatMap(({ message, is_warning, places }) => places.map((span, i) => ({
      ...this.range(span),
      severity: /** @type {"hint" | "warning" | "error"} */ (i > 0 ? "hint" : is_warning ? "warning" : "error"),
      message: (i > 0 && span.label) || message,
    })));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** @param {Heat[]} pieces */
  warm(pieces) {
    const marks = pieces.map(({ from, to, warmth, title }) =>
      Decoration.mark({ class: "heat", attributes: { title, style: `--warmth: ${warmth.toFixed(3)}` } }).range(from, to));
    this.view.dispatch({ effects: setHeat.of(Decoration.set(marks, true)) });
  }
}
