// Starts the playground, if the browser has what it needs. Until it has started, the page says that it cannot.

import { unpacked } from "./packed.js";

const missing = ["WebAssembly", "Worker", "DecompressionStream", "ResizeObserver"].filter((name) => !(name in window));
if (missing.length > 0) document.querySelector("#unfit")?.prepend(`This browser lacks ${missing.join(" and ")}. `);
else unpacked("script").text().then((text) => document.body.append(Object.assign(document.createElement("script"), { type: "module", text })));
