// Colours and completion for the editor. These only guess at the syntax: the library judges it.

import { HighlightStyle, StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { tags } from "@lezer/highlight";

import { PRELUDE } from "./reference.js";

const LETTER = String.raw`(?:(?!λ)[\p{L}\p{N}_'])`;
export const NAME = `${LETTER}(?:-?${LETTER}|\\?)*`;
const [NAME_HERE, NAME_BEFORE, EVERY_NAME] = [new RegExp(`^${NAME}`, "u"), new RegExp(`${NAME}$`, "u"), new RegExp(NAME, "gu")];
/** What follows a name that is being defined: any parameters, and `=`. */
const DEFINING = new RegExp(`^(?:\\s+${NAME}){0,12}\\s*:?=(?![>αβη])`, "u");
/** What follows a binder if the next name is a binder too. */
const MORE_BINDERS = new RegExp(`^(?:\\s+${NAME}){1,24}\\s*(?:\\.|:?=|->)`, "u");
/** @type {Record<string, string>} */
const COMMENT_ENDS = { "{-": "-}", "(*": "*)", "/*": "*/" };

/** `comments` has the end of each block comment that is open. @typedef {{comments: string[], binds: boolean}} State */

/** @type {(stream: import("@codemirror/language").StringStream, state: State) => string | null} */
function token(stream, state) {
  const closer = state.comments.at(-1);
  const opener = Object.keys(COMMENT_ENDS).find((start) => stream.match(start, false));
  if (closer && stream.match(closer)) state.comments.pop();
  else if (opener && (!closer || (closer === COMMENT_ENDS[opener] && opener !== "/*"))) {
    stream.match(opener);
    state.comments.push(COMMENT_ENDS[opener]);
  } else if (closer) stream.next();
  else if (stream.match(/^(--|#|\/\/)/)) stream.skipToEnd();
  else return code(stream, state);
  return "comment";
}

/** @type {typeof token} */
function code(stream, state) {
  if (stream.eatSpace()) return null;
  const isBinder = state.binds;
  state.binds = Boolean(stream.match(/^[\\λ]/));
  if (state.binds) return "keyword";
  if (!stream.match(NAME_HERE)) return stream.next() === "." ? "keyword" : null;
  const name = stream.current();
  if (name === "let" || name === "in" || name === "import") return "keyword";
  if (isBinder || stream.match(DEFINING, false)) {
    state.binds = Boolean(stream.match(MORE_BINDERS, false));
    return isBinder ? "variableName.local" : "variableName.definition";
  }
  return /^\d+$/.test(name) ? "number" : PRELUDE.has(name) ? "variableName.standard" : "variableName";
}

/** @type {import("@codemirror/autocomplete").CompletionSource} */
function complete(context) {
  const typed = context.matchBefore(NAME_BEFORE);
  if (syntaxTree(context.state).resolveInner(context.pos, -1).name === "comment") return null;
  const from = typed?.from ?? context.pos;
  const others = `${context.state.sliceDoc(0, from)} ${context.state.sliceDoc(context.pos)}`;
  const names = new Set([...PRELUDE.keys(), ...(others.replace(/(--|#|\/\/).*/g, "").match(EVERY_NAME) ?? [])]);
  // Enter takes a completion, so none is offered unasked where the name may be whole.
  if (!context.explicit && (!typed || typed.text.length < 2 || names.has(typed.text) || /^(\d+|let|in)$/.test(typed.text))) return null;
  const start = typed?.text ?? "";
  const fitting = [...names].filter((name) => name.startsWith(start) && !/^\d+$/.test(name));
  return { from, options: fitting.map((label) => ({ label, detail: PRELUDE.get(label) })) };
}

const commentTokens = { line: "--" };

export const LANGUAGES = {
  lambda: StreamLanguage.define({
    startState: () => /** @type {State} */ ({ comments: [], binds: false }),
    token,
    languageData: { commentTokens, autocomplete: complete },
  }),
  esc: StreamLanguage.define({
    token(stream) {
      if (stream.match(/^(--|#).*/)) return "comment";
      if (stream.match(/^(->|[\\λ.!?>&→⊳⅋-])/)) return "keyword";
      if (stream.match(/^[e-h_][\d₀-₉']*/)) return "variableName.standard";
      if (stream.match(/^[m-p][\d₀-₉']*/)) return "variableName.local";
      stream.next();
      return null;
    },
    languageData: { commentTokens },
  }),
};

export const colours = syntaxHighlighting(HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.number, class: "numeral" },
  { tag: tags.local(tags.variableName), class: "binder" },
  { tag: tags.definition(tags.variableName), class: "defined" },
  { tag: tags.standard(tags.variableName), class: "standard" },
]));
