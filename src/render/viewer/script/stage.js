// The token on its picture, with an arrow for its last move.

import { Camera } from "./camera.js";
import { directionAt, part, phaseAt, stepAt } from "./data.js";

/** @typedef {import("./data.js").Spot} Spot */

/** The rules that take the token off the edges of the picture. */
const FAR = new Set(["var", "var2", "var3", "bt2", "jmp", "hop"]);
/** How far the ring stands from what it surrounds. */
const RING = 5;

/**
 * Where a line from the middle of a spot towards a point leaves the ring around it.
 * @param {Spot} spot
 * @param {number} toX
 * @param {number} toY
 * @param {number} gap
 */
function rim([x, y, width, height], toX, toY, gap) {
  const [dx, dy] = [toX - x, toY - y];
  // Between an ellipse and a rectangle, as the ring is.
  const share = ((dx / (width / 2 + gap)) ** 4 + (dy / (height / 2 + gap)) ** 4) ** -0.25;
  return `${x + dx * Math.min(share, 1)} ${y + dy * Math.min(share, 1)}`;
}

/**
 * An arrow between two spots: straight along an edge, or else bowed so as to cross few others.
 * @param {Spot} from
 * @param {Spot} to
 * @param {Spot[] | null} obstacles
 */
function arrow(from, to, obstacles) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  if (length < 1) return "";
  const [midX, midY] = [from[0] + dx / 2, from[1] + dy / 2];
  const unit = Math.min(30 + length / 8, 90) / length;
  // The right comes first, since the direction is marked on the left.
  const side = dy < 0 || (dy === 0 && dx < 0) ? -unit : unit;
  const bows = obstacles ? [1, -1, 1.8, -1.8, 2.8, -2.8] : [0];
  const controls = bows.map((bow) => [midX + dy * bow * side, midY - dx * bow * side]);
  const near = (obstacles ?? []).filter((spot) =>
    spot !== from && spot !== to && Math.abs(spot[1] - midY) < Math.abs(dy) / 2 + 150
      && Math.abs(spot[0] - midX) < (Math.abs(dx) + spot[2]) / 2 + 150);
  const crossings = controls.map(([x, y]) => {
    let count = 0;
    for (let t = 0.02; t < 1; t += 0.02) {
      const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
      const [px, py] = [a * from[0] + b * x + c * to[0], a * from[1] + b * y + c * to[1]];
      count += Number(near.some((s) => Math.abs(s[0] - px) < s[2] / 2 + 3 && Math.abs(s[1] - py) < s[3] / 2 + 3));
    }
    return count;
  });
  const [x, y] = controls[crossings.indexOf(Math.min(...crossings))];
  return `M${rim(from, x, y, 1)}Q${x} ${y} ${rim(to, x, y, RING + 4)}`;
}

export class Stage {
  /** The number of the drawing on show. */
  sheet = -1;

  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Run} run
   */
  constructor(root, run) {
    this.root = root;
    this.run = run;
    this.camera = new Camera(root);
    this.token = part(root, ".token", SVGGElement);
    this.ring = part(this.token, "rect", SVGRectElement);
    this.pointer = part(root, ".pointer", SVGPathElement);
    this.move = part(root, ".move", SVGPathElement);
  }

  /**
   * @param {number} moment
   * @param {boolean} glide Whether the token has time to be seen moving.
   */
  show(moment, glide) {
    const { run } = this;
    const step = stepAt(run, moment);
    const spot = run.spots[run.spot[step]];
    const direction = directionAt(run, step);
    const sheet = run.sheets.findLastIndex((first) => first <= run.spot[step]);
    if (sheet !== this.sheet) this.camera.turnTo(sheet);
    glide &&= sheet === this.sheet;
    this.sheet = sheet;
    this.root.dataset.direction = direction;
    const [width, height] = [spot[2] + 2 * RING, spot[3] + 2 * RING];
    this.root.classList.toggle("shaded", phaseAt(run, moment) !== "");
    this.token.dataset.direction = direction;
    this.token.classList.toggle("gliding", glide);
    this.token.style.transform = `translate(${spot[0]}px, ${spot[1]}px)`;
    const ring = { x: -width / 2, y: -height / 2, width, height, rx: height / 2 };
    for (const [name, value] of Object.entries(ring)) this.ring.setAttribute(name, String(value));
    // A derivation is upside down, and on a wire there is room only inside the ring.
    const tip = (direction === "down") !== (run.kind === "derivation") ? 1 : -1;
    const triangle = run.kind === "net"
      ? `M-5 ${-3.5 * tip}h10l-5 ${9 * tip}z`
      : `M${-width / 2 - 20} ${-7 * tip}h16l-8 ${15 * tip}z`;
    this.pointer.setAttribute("d", direction ? triangle : "");
    const from = run.spots[run.from[step]];
    const far = FAR.has(run.rules[run.rule[step]][0]);
    const straight = !far && (Math.abs(spot[1] - from[1]) > 1 || run.kind === "net");
    // Between neighbouring wires an arrow would only hide the link.
    const hidden = run.kind === "net" && Math.hypot(spot[0] - from[0], spot[1] - from[1]) < 45;
    this.move.setAttribute("d", hidden ? "" : arrow(from, spot, straight ? null : run.spots.slice(run.sheets[sheet], run.sheets[sheet + 1])));
    this.move.classList.toggle("far", far);
    this.camera.follow(spot);
  }
}
