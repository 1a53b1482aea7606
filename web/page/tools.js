// The row of views, and the menus and buttons of the view that is open.

import { clamp, grouped } from "../../src/render/viewer/script/data.js";
import { button, download, element, make, menu, refill } from "./dom.js";
import { menusOf, viewOf } from "./place.js";
import { MOST_IN_STEP, VIEWS } from "./views.js";

/** @param {import("./views.js").Context} context */
function goToStep(context) {
  const input = make("input", { "type": "number", "min": "0", "placeholder": "Go to step", "aria-label": "Go to step" });
  input.addEventListener("change", () => {
    const [wanted, most] = [Math.floor(input.valueAsNumber), context.menus.machine === "three" ? MOST_IN_STEP : 1e14];
    if (Number.isNaN(wanted)) return;
    input.value = "";
    // The arrow keys go on from there.
    element("#view").focus();
    context.move({ step: clamp(wanted, 0, most) });
    if (wanted > most && most === MOST_IN_STEP) context.say(`Three machines go only to step ${grouped(most)}; one alone goes on.`);
  });
  return input;
}

/** @param {import("./views.js").Context} context */
export function showTools(context) {
  const { place, open } = context;
  const [view, chosen] = [viewOf(place), menusOf(place)];
  refill("#views", VIEWS[place.language].map(({ name, about }) =>
    button(name, () => open(name), { "id": `view-${name}`, "title": about, "aria-pressed": String(name === view.name) })));
  element("#about").textContent = view.about;
  const menus = Object.entries(view.menus).filter(([, { isIdle }]) => !isIdle?.(chosen)).map(([key, { label, choices }]) =>
    menu(choices, chosen[key], (value) => open(view.name, { [key]: value }), { "id": `menu-${key}`, "aria-label": label }));
  const downloads = view.downloads.map(([label, file, changes]) => button(`↓ ${label}`, async () => {
    const text = await context.errand(file, { ...view.request(context), ...changes });
    if (text) download(file, text);
  }, { title: `Download ${file}` }));
  refill("#tools", [...menus, ...(view.name === "Step" ? [goToStep(context)] : []), ...downloads]);
  document.body.dataset.view = view.name;
}
