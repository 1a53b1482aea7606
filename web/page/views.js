// What each view asks of the library, and how it shows the answer.

import { clamp } from "../../src/render/viewer/script/data.js";
import { make } from "./dom.js";
import { report } from "./report.js";
import { cuts, redexes } from "./views/hand.js";
import { net } from "./views/net.js";
import { viewer } from "./views/step.js";
import { why } from "./views/why.js";

/** @typedef {import("./place.js").Place} Place */

/**
 * @typedef {object} Menu
 * @property {string} label
 * @property {Record<string, string>} choices The label of each value. The first is the default.
 * @property {string} [about]
 * @property {(menus: Record<string, string>) => boolean} [isIdle] Whether the other menus leave it nothing to do.
 */

/**
 * What a view may know and do.
 * @typedef {object} Context
 * @property {Place} place
 * @property {Record<string, string>} menus The value of each of the view's menus.
 * @property {import("./editor.js").Editor} editor
 * @property {(change: Partial<Place>) => void} move Goes on in the same view.
 * @property {(view: string, menus?: Record<string, string>) => void} open
 * @property {(key: string, value: string) => void} set Changes a setting.
 * @property {(program: Pick<Place, "term" | "language"> & Partial<Place>) => void} load Puts another program in the editor.
 * @property {import("./errands.js").Errands["run"]} errand
 * @property {(text: string) => void} say Shows a passing remark.
 */

/**
 * @typedef {object} View
 * @property {string} name Links hold it.
 * @property {string} about
 * @property {Record<string, Menu>} menus Links hold their keys and values.
 * @property {(context: Context) => import("./engine.js").Request} request
 * @property {(answer: import("./engine.js").Answer, context: Context) => Node[]} show
 * @property {[label: string, file: string, request: object][]} downloads Each changes the request.
 */

/** The library names its machines when the page starts. @type {Menu} */
export const MACHINE = { label: "Machine", choices: {} };
const ENGINE = { label: "Machine", choices: { sesame: "SESAME", bam: "BAM", good: "The good strategy" } };
const GOALS = { "weak-head": "to the first λ", "normal-form": "to the whole answer" };
const FIRST_LAMBDA = { label: "How far", choices: GOALS };
const WHOLE_ANSWER = { label: "How far", choices: { "normal-form": GOALS["normal-form"], "weak-head": GOALS["weak-head"] } };
/** @type {Record<string, string>} */
export const STRATEGIES = {
  "normal": "Normal order", "applicative": "Applicative order", "value": "By value", "need": "By need",
  "weak-head": "Weak head", "head": "Head", "linear-head": "Linear head",
};
/** @type {Menu} */
const LENGTH = {
  label: "How many steps",
  choices: { 100: "up to 100 steps", 1000: "up to 1,000 steps", 10000: "up to 10,000 steps" },
  isIdle: ({ strategy }) => strategy === "hand",
};
/** The page wraps the answer, so it has room for more than a line. */
const ANSWER_WIDTH = 200;
/** A figure and a page have the first steps of a run. */
const FIGURE = { format: "latex", shown_step: null, fuel: 200 };
const PAGE = { shown_step: null, fuel: 10_000 };
/** Three machines side by side are recorded from their start, so they go only so far. */
export const MOST_IN_STEP = 100_000;

/** @type {Record<Place["language"], View[]>} */
export const VIEWS = {
  lambda: [
    {
      name: "Answer",
      about: "What the term evaluates to, and exactly what that costs on each machine.",
      menus: {
        show: { label: "What to show", choices: { comparison: "The comparison", digits: "Every digit", answer: "The answer in full" } },
        to: { ...WHOLE_ANSWER, isIdle: ({ show }) => show === "answer" },
      },
      request({ menus: { show, to }, place }) {
        if (show === "answer") return { command: "nf", decode: true };
        if (show === "digits") return { command: "cost", to };
        // Left to itself, `compare` goes to the whole answer, and falls back on the first λ if there is none.
        return { command: "compare", width: ANSWER_WIDTH, to: to === "weak-head" || place.settings.run ? to : null };
      },
      show: (answer, context) => (context.menus.show === "answer" ? [make("p", { class: "term" }, answer.text)] : report(answer, context)),
      downloads: [
        ["LaTeX", "costs.tex", { command: "compare", decode: null, format: "latex" }],
        ["Tree as SVG", "term.svg", { command: "print", decode: null, to: null, format: "svg" }],
      ],
    },
    {
      name: "Why",
      about: "Where in your program a machine spends its time.",
      menus: { machine: { label: "Machine", choices: { kam: "KAM", iam: "λIAM" } }, to: WHOLE_ANSWER },
      request: ({ menus: { to } }) => ({ command: "cost", profile: true, approximate: true, format: "json", safe_numbers: true, to }),
      show: why,
      downloads: [],
    },
    {
      name: "Step",
      about: "A machine's run, one transition at a time. The keys ← and → step through it.",
      menus: { machine: MACHINE, to: FIRST_LAMBDA },
      request({ menus: { machine, to }, place: { step, settings } }) {
        const page = { format: "html", to, width: null };
        if (machine === "three") return { command: "compare", ...page, run: null, fuel: clamp(step + 2000, 10_000, MOST_IN_STEP) };
        // As in the comparison, the CEK recurses through Z: with Y it would never end.
        return { command: "trace", ...page, machine, shown_step: step, fixpoint: machine === "cek" ? "z" : settings.fixpoint || null };
      },
      show: viewer,
      downloads: [["LaTeX", "run.tex", { ...FIGURE, command: "trace" }], ["Page", "run.html", PAGE]],
    },
    {
      name: "Reduce",
      about: "The term rewritten, one β-step at a time.",
      menus: { strategy: { label: "Strategy", choices: { hand: "By hand", ...STRATEGIES } }, length: LENGTH },
      request: ({ menus: { strategy, length }, place: { choices } }) =>
        strategy === "hand" ? { command: "redexes", choices } : { command: "reduce", strategy, fuel: length },
      show: (answer, context) => (context.menus.strategy === "hand" ? redexes : report)(answer, context),
      downloads: [],
    },
    {
      name: "Check",
      about: "Checks each step of a reduction that you write, and explains a wrong one.",
      menus: { order: { label: "Strategy", choices: { any: "Any redex", ...STRATEGIES } } },
      request: ({ menus: { order } }) => ({ command: "verify", strategy: order === "any" ? null : order }),
      show: report,
      downloads: [],
    },
    {
      name: "Derivation",
      about: "The term's type derivation, whose weights are the exact time and space of its run.",
      menus: { system: { label: "Types", choices: { tree: "Tree types", sequence: "Sequence types" } }, to: FIRST_LAMBDA },
      request: ({ menus }) => ({ command: "type", ...menus }),
      show: report,
      downloads: [["LaTeX", "derivation.tex", { format: "latex" }]],
    },
    {
      name: "Net",
      about: "The term as a proof net of linear logic. Drag to move it; scroll or pinch to zoom.",
      menus: {},
      request: () => ({ command: "net", format: "svg" }),
      show: net,
      downloads: [["SVG", "net.svg", {}], ["LaTeX", "net.tex", { format: "latex" }]],
    },
  ],
  esc: [
    {
      name: "Answer",
      about: "The proof with its cuts eliminated, and the transitions that this takes.",
      menus: { machine: ENGINE },
      request: ({ menus }) => ({ command: "esc run", ...menus }),
      show: report,
      downloads: [],
    },
    {
      name: "Step",
      about: "Cut elimination, one transition at a time. The keys ← and → step through it.",
      menus: { machine: ENGINE },
      request: ({ menus, place }) => ({ command: "esc trace", format: "html", ...menus, width: null, shown_step: place.step }),
      show: viewer,
      downloads: [["LaTeX", "run.tex", FIGURE], ["Page", "run.html", PAGE]],
    },
    {
      name: "Cuts",
      about: "Eliminate the cuts yourself, in any order.",
      menus: {},
      request: ({ place: { choices } }) => ({ command: "esc cuts", choices }),
      show: cuts,
      downloads: [],
    },
    {
      name: "Type",
      about: "The sequent that the term proves, and its proof.",
      menus: {},
      request: () => ({ command: "esc type", proof: true }),
      show: report,
      downloads: [["LaTeX", "proof.tex", { format: "latex" }]],
    },
  ],
};
