// The proof net, under the viewer's camera.

import { Camera } from "../../../src/render/viewer/script/camera.js";
import { part } from "../../../src/render/viewer/script/data.js";
import { element } from "../dom.js";

const ZOOM = 1.3;
const PAN = 60;

/** @type {import("../views.js").View["show"]} */
export function net({ text }) {
  const stage = part(document.importNode(/** @type {HTMLTemplateElement} */ (element("#stage")).content, true), ".stage", HTMLElement);
  const drawing = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const [, , width, height] = drawing.getAttribute("viewBox")?.split(" ") ?? [];
  const sheet = part(stage, ".sheet", SVGElement);
  Object.assign(sheet.dataset, { width, height });
  // The file's title and its white background give way to the page's.
  for (const child of [...drawing.children]) if (!child.matches("title, rect")) sheet.append(child);
  const camera = new Camera(stage);
  camera.turnTo(0);
  // The camera learns its room from an observer that was made before this one.
  const firstSight = new ResizeObserver(() => {
    camera.fit();
    firstSight.disconnect();
  });
  firstSight.observe(camera.view);

  const zoom = (/** @type {number} */ factor) => () => camera.zoom(factor, { x: camera.room.width / 2, y: camera.room.height / 2 });
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    "+": zoom(ZOOM), "=": zoom(ZOOM), "-": zoom(1 / ZOOM), "0": () => camera.fit(),
    "ArrowLeft": () => camera.pan(PAN, 0), "ArrowRight": () => camera.pan(-PAN, 0),
    "ArrowUp": () => camera.pan(0, PAN), "ArrowDown": () => camera.pan(0, -PAN),
  };
  for (const button of stage.querySelectorAll("button")) button.addEventListener("click", () => keys[button.value]?.());
  stage.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]?.();
  });
  return [stage];
}
