// The page's clock, and everything that moves it.

import { clamp, grouped, lastStep, part, phaseAt } from "./data.js";
import { Listing } from "./listing.js";
import { Panel } from "./panel.js";
import { SourceView } from "./source.js";
import { Stage } from "./stage.js";
import { Lane } from "./timeline.js";

/** @type {(selector: string) => HTMLElement} */
const element = (selector) => part(document, selector, HTMLElement);
/** @type {(selector: string) => HTMLElement[]} */
const elements = (selector) => Array.from(document.querySelectorAll(selector));

/** @type {import("./data.js").Run[]} */
const runs = JSON.parse(element("#runs").textContent ?? "");
const last = runs.length > 1 ? runs[0].moments.length - 1 : lastStep(runs[0]);
const ZOOM = 1.3;
/** In a frame, the page has no address of its own. */
const isEmbedded = parent !== window;
const stages = elements(".stage").map((root, i) => {
  const stage = new (runs[i].spots.length > 0 ? Stage : Listing)(root, runs[i]);
  part(root, "[data-zoom=in]", HTMLElement).onclick = () => stage.camera.zoom(ZOOM);
  part(root, "[data-zoom=out]", HTMLElement).onclick = () => stage.camera.zoom(1 / ZOOM);
  part(root, "[data-zoom=fit]", HTMLElement).onclick = () => stage.camera.fit();
  return stage;
});
const panels = elements(".panel").map((root, i) => new Panel(root, runs[i]));
const sources = elements(".source").map((root, i) => new SourceView(root, runs[i]));
elements(".lane").forEach((root, i) => new Lane(root, runs[i], last));
const scrub = part(document, "#scrub", HTMLInputElement);
const speed = part(document, "#speed", HTMLSelectElement);
const help = part(document, "#help", HTMLDialogElement);

let now = 0;
/** The animation frame that playing waits for, or 0. */
let playing = 0;
let settling = 0;

/** @param {number} moment */
function show(moment) {
  if ((moment < 0 && runs[0].first > 0) || (moment > last && runs[0].goes_on)) askFor(runs[0].first + moment);
  const next = clamp(moment, 0, last);
  const glide = Math.abs(next - now) === 1 && !(playing && Number(speed.value) > 3);
  if (isEmbedded && next !== now) parent.postMessage({ at: runs[0].first + next }, "*");
  now = next;
  stages.forEach((stage) => stage.show(now, glide));
  panels.forEach((panel) => panel.show(now));
  sources.forEach((source) => source.show(now));
  scrub.value = String(now);
  scrub.setAttribute("aria-valuetext", `${grouped(now)} of ${grouped(last)}`);
  element(".cursor").style.left = `${(100 * now) / Math.max(last, 1)}%`;
  for (const id of ["#first", "#back"]) element(id).ariaDisabled = String(now + runs[0].first === 0);
  for (const id of ["#forward", "#last"]) element(id).ariaDisabled = String(now === last && !runs[0].goes_on);
}

/**
 * Has whoever embeds a part of a run replace it by the part with `step`.
 * @param {number} step
 */
function askFor(step) {
  parent.postMessage({ step: Math.max(step, 0), plays: playing !== 0, speed: speed.value }, "*");
}

/**
 * Obeys the page that embeds this one.
 * @param {MessageEvent} event A `key` that was pressed there, or else a step to go to, as {@link askFor} sends it.
 */
function takeOver({ source, data }) {
  if (source !== parent || !isEmbedded) return;
  if ("key" in data) return KEYS[data.key]?.();
  speed.value = data.speed ?? speed.value;
  go(clamp(data.step - runs[0].first, 0, last));
  if (data.plays && now < last) togglePlay();
}

/**
 * On a narrow screen, and for the source, one machine is on show at a time.
 * @param {number} number
 */
function choose(number) {
  for (const kind of [".machines button", ".source", ".stage", ".panel"]) {
    elements(kind).forEach((one, i) => one.classList.toggle("chosen", i === number));
  }
  elements(".machines button").forEach((button, i) => (button.ariaPressed = String(i === number)));
  sources[number].show(now);
}

/**
 * Puts the step in the address and says it aloud. It waits for calm, since browsers ration both:
 * Safari allows 100 changes of the address in 30 seconds.
 */
function settle() {
  clearTimeout(settling);
  settling = window.setTimeout(() => {
    if (!isEmbedded) history.replaceState(null, "", `#step=${now}`);
    element("#announcer").textContent = panels.map((panel) => panel.spoken()).join(" ");
  }, 320);
}

function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
  element("#play").textContent = "Play";
  settle();
}

/** @param {number} moment */
function go(moment) {
  pause();
  show(moment);
}

function togglePlay() {
  if (playing) return pause();
  // The first step comes at once, unless the run has to start again.
  const isAtEnd = () => now === last && !runs[0].goes_on;
  let owed = isAtEnd() ? 0 : 1;
  if (isAtEnd()) show(-runs[0].first);
  let before = performance.now();
  const tick = () => {
    const time = performance.now();
    owed += (Math.min(time - before, 250) / 1000) * Number(speed.value);
    before = time;
    const wanted = now + Math.floor(owed);
    if (owed >= 1) show(wanted);
    owed %= 1;
    if (isAtEnd() || wanted > last) pause();
    else playing = requestAnimationFrame(tick);
  };
  playing = requestAnimationFrame(tick);
  element("#play").textContent = "Pause";
}

/**
 * Goes to the nearest moment in one direction at which some machine enters or leaves a phase.
 * @param {1 | -1} way
 */
function goToPhase(way) {
  const changes = (/** @type {number} */ moment) =>
    runs.some((run) => phaseAt(run, moment) !== phaseAt(run, moment - 1));
  let moment = now + way;
  while (moment > 0 && moment < last && !changes(moment)) moment += way;
  go(moment);
}

function followAddress() {
  const step = /^#step=(\d+)$/.exec(location.hash)?.[1];
  if (playing) pause();
  clearTimeout(settling);
  show(Number(step ?? 0));
}

async function copyLink() {
  pause();
  history.replaceState(null, "", `#step=${now}`);
  const button = element("#link");
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
  } catch {
    button.textContent = "See the address bar";
  }
  setTimeout(() => (button.textContent = "Link"), 2000);
}

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  element("#theme").textContent = dark ? "Light" : "Dark";
}

/** @type {(act: (camera: Stage["camera"] | Listing) => void) => () => void} */
const onCameras = (act) => () => stages.forEach((stage) => act(stage.camera));

/** @type {Record<string, (() => void) | undefined>} */
const KEYS = {
  "ArrowLeft": () => go(now - 1),
  "ArrowRight": () => go(now + 1),
  "PageUp": () => go(now - 1),
  "PageDown": () => go(now + 1),
  "Home": () => go(-runs[0].first),
  "End": () => go(2 ** 52),
  " ": togglePlay,
  "[": () => goToPhase(-1),
  "]": () => goToPhase(1),
  "+": onCameras((camera) => camera.zoom(ZOOM)),
  "=": onCameras((camera) => camera.zoom(ZOOM)),
  "-": onCameras((camera) => camera.zoom(1 / ZOOM)),
  "0": onCameras((camera) => camera.fit()),
  "Shift ArrowLeft": onCameras((camera) => camera.pan(60, 0)),
  "Shift ArrowRight": onCameras((camera) => camera.pan(-60, 0)),
  "Shift ArrowUp": onCameras((camera) => camera.pan(0, 60)),
  "Shift ArrowDown": onCameras((camera) => camera.pan(0, -60)),
  "?": () => help.showModal(),
};

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const taken = target === speed || (key === " " && target instanceof HTMLButtonElement);
  if (taken || help.open || event.ctrlKey || event.metaKey || event.altKey) return;
  const act = KEYS[event.shiftKey && key.startsWith("Arrow") ? `Shift ${key}` : key];
  if (!act) return;
  event.preventDefault();
  act();
});

const BUTTONS = {
  "#first": () => go(-runs[0].first),
  "#back": () => go(now - 1),
  "#play": togglePlay,
  "#forward": () => go(now + 1),
  "#last": () => go(2 ** 52),
  "#link": copyLink,
  "#theme": () => setTheme(document.documentElement.dataset.theme !== "dark"),
  "#help-open": () => help.showModal(),
};
for (const [id, act] of Object.entries(BUTTONS)) element(id).addEventListener("click", act);
scrub.max = String(last);
scrub.addEventListener("input", () => go(scrub.valueAsNumber));
addEventListener("hashchange", followAddress);
addEventListener("message", takeOver);
elements(".machines button").forEach((button, i) => button.addEventListener("click", () => choose(i)));
document.body.classList.toggle("embedded", isEmbedded);
choose(0);

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
setTheme(prefersDark.matches);

element(".legend").hidden = runs.length === 1 && !runs[0].backtracking.includes("1");
element(".meaning").textContent =
  runs.length > 1 ? "backtracking, and what a jump or a hop skips" : "backtracking";
followAddress();
