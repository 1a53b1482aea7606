// Work that the reader asks for beside the view, such as a download. It has a worker of its own.

import { element } from "./dom.js";
import { Engine, errorsOf, inWords, isRefused } from "./engine.js";

export class Errands {
  engine = new Engine(() => (element("#cancel").hidden = false));

  /** @param {(text: string) => void} say */
  constructor(say) {
    this.say = say;
    element("#cancel").addEventListener("click", () => this.engine.stop());
  }

  /**
   * The text that the library writes, unless it refuses or the reader cancels.
   * @param {string} what Names that text for the reader.
   * @param {import("./engine.js").Request} request
   */
  async run(what, request) {
    element("#cancel").textContent = `Stop making ${what}`;
    const answer = await this.engine.ask(request);
    element("#cancel").hidden = true;
    if (!answer || !isRefused(answer)) return answer?.text;
    this.say(inWords(`Could not make ${what}: ${errorsOf(answer)[0]?.message}.`));
    return undefined;
  }
}
