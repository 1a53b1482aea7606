// The drawer under the editor: the syntax, the prelude, the glossary and the settings.

import { element, refill } from "./dom.js";
import { glossaryList, preludeList } from "./reference.js";
import { chips, settingsList } from "./settings.js";

export class Drawer {
  handles = [...element("#handles").querySelectorAll("[aria-controls]")];

  /** @param {import("./views.js").Context} context */
  constructor(context) {
    this.context = context;
    element("#prelude dl").append(...preludeList());
    element("#glossary dl").append(...glossaryList());
    for (const handle of this.handles) handle.addEventListener("click", () => this.toggle(handle));
  }

  /** One part is open at a time. @param {Element} chosen */
  toggle(chosen) {
    for (const handle of this.handles) {
      const isOpen = handle === chosen && handle.getAttribute("aria-expanded") === "false";
      handle.setAttribute("aria-expanded", String(isOpen));
      element(`#${handle.getAttribute("aria-controls")}`).hidden = !isOpen;
    }
  }

  show() {
    const { place: { settings, language }, set } = this.context;
    document.body.dataset.language = language;
    refill("#settings dl", settingsList(settings, set));
    element("#chips").replaceChildren(...chips(settings, set));
  }
}
