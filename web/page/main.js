// The playground. All its state is one `Place`, and every change of that asks the library anew.

import { element } from "./dom.js";
import { Drawer } from "./drawer.js";
import { Editor } from "./editor.js";
import { Errands } from "./errands.js";
import { Header } from "./header.js";
import { Keeper, arrive } from "./keeper.js";
import { fromLink, viewOf } from "./place.js";
import { Result } from "./result.js";
import { OPTIONS } from "./settings.js";
import { showTools } from "./tools.js";
import { MACHINE } from "./views.js";
import { followViewer } from "./views/step.js";

/** How long typing must pause before the work starts, in milliseconds. */
const CALM = 120;

/** @type {(text: string) => void} */
const say = (text) => void (element("#status").textContent = text);
const keeper = new Keeper((trouble) => header.warn(trouble));
let typing = 0;

/** @type {import("./views.js").Context} */
const context = {
  place: fromLink(""),
  menus: {},
  editor: new Editor(element("#editor"), edited, swapped),
  say,
  async errand(what, request) {
    await ready;
    return errands.run(what, result.whole({ ...request, width: null }));
  },
  move(change) {
    Object.assign(context.place, change);
    keeper.keep(context.place);
    result.refresh();
  },
  open(view, chosen = {}) {
    const { place } = context;
    // A step belongs to one machine's run.
    if (view === "Step" && Object.entries(chosen).some(([key, value]) => value !== (place.menus.Step?.[key] ?? ""))) place.step = 0;
    if (view !== place.view) result.clear();
    Object.assign(place, { view, menus: { ...place.menus, [view]: { ...place.menus[view], ...chosen } } });
    show();
  },
  set(key, value) {
    const settings = Object.fromEntries(Object.entries({ ...context.place.settings, [key]: value }).filter(([, it]) => it));
    Object.assign(context.place, { settings, step: 0, choices: [] });
    show();
  },
  load(program) {
    const { view, menus, language } = context.place;
    const next = { ...fromLink(""), view, menus: program.language === language ? menus : {}, ...program };
    context.editor.load({ ...next, view: viewOf(next).name }, context.place);
    header.offerUndo();
  },
};

const errands = new Errands(say);
const ready = errands.engine.ask({ command: "options" }).then((answer) => {
  Object.assign(OPTIONS, JSON.parse(answer?.text || "{}"));
  const machines = OPTIONS.trace?.find(({ key }) => key === "machine")?.values ?? [];
  Object.assign(MACHINE.choices, Object.fromEntries(machines), { cek: "CEK, recursing through Z", three: "λIAM, λJAM and KAM" });
});
const result = new Result(context, ready);
const header = new Header(context, keeper);
const drawer = new Drawer(context);

/** Shows the place anew, and keeps it. */
function show() {
  keeper.keep(context.place);
  showTools(context);
  drawer.show();
  header.show();
  result.refresh();
}

/** @param {boolean} replacesAll */
function edited(replacesAll) {
  const term = context.editor.text;
  if (replacesAll) keeper.branch(context.place, term);
  Object.assign(context.place, { term, step: 0, choices: [] });
  keeper.keep(context.place, true);
  header.show();
  result.dim();
  clearTimeout(typing);
  typing = window.setTimeout(() => result.refresh(), CALM);
}

/** @param {import("./place.js").Place} place */
function swapped(place) {
  context.place = Object.assign(place, { term: context.editor.text });
  context.editor.speak(place.language);
  result.clear();
  show();
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => (document.documentElement.dataset.theme = prefersDark.matches ? "dark" : "light");
prefersDark.addEventListener("change", followTheme);
followTheme();

element("#unfit").remove();
followViewer(context, (step) => keeper.keep(Object.assign(context.place, { step })));

// The program comes first: the reader may start typing before the library is ready.
context.editor.load(arrive());
addEventListener("hashchange", () => {
  keeper.leave();
  context.editor.load(arrive(), context.place);
});
ready.then(() => {
  showTools(context);
  drawer.show();
});
