// Runs the library in a worker, so that the page stays alive and any work can be stopped.

import { element } from "./dom.js";
import { unpacked } from "./packed.js";

/** A command and its options; see `src/command/request.rs`. @typedef {{command: string} & Record<string, unknown>} Request */
/** Lines and columns count from 1, in characters. @typedef {{source: string, line: number, column: number, length: number, label: string}} Span */
/** An error or a warning. @typedef {{message: string, help: string | null, is_warning: boolean, places: Span[]}} Message */

/**
 * @typedef {object} Answer
 * @property {string} text What the program would print.
 * @property {import("./report.js").Block[]} blocks The same as data, if it is a report.
 * @property {import("./report.js").Block[]} preview What stands in for the next blocks until they come.
 * @property {Message[]} messages
 * @property {number | null} code The program's exit code; `null` while the work goes on.
 */

/** WebAssembly never gives memory back, so a worker that has grown past this is replaced. */
const MOST_KEPT = 1 << 28;

const compiled = unpacked("library").arrayBuffer().then(WebAssembly.compile).catch(() => null);
const script = URL.createObjectURL(new Blob([element("#worker").textContent ?? ""], { type: "text/javascript" }));

/** @type {(message: string) => Answer} */
const refusal = (message) => ({ text: "", blocks: [], preview: [], code: 3, messages: [{ message, help: null, is_warning: false, places: [] }] });

/** The library's name for the text in the editor. */
const PROGRAM = "<expr>";

/** @type {(span: {source: string}) => boolean} */
export const isInProgram = ({ source }) => source === PROGRAM;

/** A sentence of the library, with words in place of that name. @type {(text: string) => string} */
export const inWords = (text) => text.replaceAll(`${PROGRAM}:`, "line ").replaceAll(PROGRAM, "the program");

/** @type {(answer: Answer) => Message[]} */
export const errorsOf = ({ messages }) => messages.filter(({ is_warning }) => !is_warning);

/** Whether there is nothing to show. Exit code 2 is for a wrong request. @type {(answer: Answer) => boolean} */
export const isRefused = (answer) => answer.code === 2 || answer.text === "";

export class Engine {
  /** The first one starts while the library is being unpacked. @type {Worker | undefined} */
  worker = new Worker(script);
  /** Ends the request at hand. @type {((answer: Answer | null) => void) | undefined} */
  settle;

  /** @param {(steps: number) => void} onProgress */
  constructor(onProgress) {
    this.onProgress = onProgress;
  }

  /**
   * The answer, or `null` if the work is stopped. A request stops the one before it.
   * @param {Request} request
   * @param {(soFar: Answer) => void} onPart Called each time that more of a report is known.
   * @returns {Promise<Answer | null>}
   */
  async ask(request, onPart = () => {}) {
    const module = await compiled;
    if (!module) return refusal("this browser cannot run the library: it needs WebAssembly with SIMD");
    this.stop();
    /** @type {Answer} */
    const answer = { text: "", blocks: [], preview: [], messages: [], code: null };
    this.worker ??= new Worker(script);
    this.worker.onmessage = ({ data }) => {
      if ("steps" in data) this.onProgress(data.steps);
      else if ("message" in data) answer.messages.push(data);
      else if ("preview" in data) onPart(Object.assign(answer, { preview: data.preview.blocks }));
      else if ("report" in data) onPart(Object.assign(answer, { blocks: answer.blocks.concat(data.report.blocks), preview: [] }));
      else if ("code" in data) this.finish({ ...answer, text: data.output, code: data.code }, data.bytes > MOST_KEPT);
      else this.finish(refusal(`the browser ended the work, most likely for lack of memory (${data.failure})`), true);
    };
    this.worker.onerror = () => this.finish(refusal("the browser could not run the worker"), true);
    this.worker.postMessage({ module, request });
    return new Promise((resolve) => (this.settle = resolve));
  }

  stop() {
    if (this.settle) this.finish(null, true);
  }

  /**
   * @param {Answer | null} answer
   * @param {boolean} endsWorker
   */
  finish(answer, endsWorker) {
    if (endsWorker && this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = undefined;
    }
    this.settle?.(answer);
    this.settle = undefined;
  }
}
