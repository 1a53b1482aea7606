// The glossary and the prelude, read from the files that the manual and the library use.

import glossary from "../../docs/glossary.md";
import prelude from "../../src/term/read/prelude.lam";
import { make } from "./dom.js";

/** The cells of each row of the glossary's tables, but for their headers. */
const rows = [...glossary.matchAll(/^\| (.*) \|$(?!\r?\n\|-)/gm)].map(([, row]) => row.split(" | "));

/** Each name of the prelude, with its term. */
export const PRELUDE = new Map([...prelude.matchAll(/^(\S+) = (.*)$/gm)].map(([, name, term]) => [name, term]));

/** @type {(word: string) => string[]} */
const entry = (word) => rows.find(([name]) => name.toLowerCase() === word.toLowerCase()) ?? [];

/** What a word of the glossary means, or the idea of a machine. @type {(word: string) => string} */
export const meaning = (word) => entry(word).at(-1) ?? "";

/** The name by which a request asks for a machine. @type {(title: string) => string | undefined} */
export const machineNamed = (title) => entry(title)[2]?.replaceAll("`", "");

/** The glossary has `code` and *stress*. @type {(text: string) => import("./dom.js").Child[]} */
export const marked = (text) => text.split(/(`[^`]*`|\*[^*]*\*)/).map((piece, i) =>
  i % 2 === 0 ? piece : make(piece[0] === "`" ? "code" : "i", {}, piece.slice(1, -1)));

export const glossaryList = () => rows.flatMap(([name, ...more]) =>
  [make("dt", {}, name), make("dd", {}, marked(more.length > 1 ? `${more[0]}. ${more[2]}` : more[0]))]);

export const preludeList = () => [...PRELUDE].flatMap(([name, term]) =>
  [make("dt", {}, make("code", {}, name)), make("dd", {}, make("code", {}, term))]);
