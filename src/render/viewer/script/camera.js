// Pan and zoom over a picture, by pointer, wheel and touch.

import { clamp, part } from "./data.js";

/** Below this scale labels are hard to read, so the camera follows the token instead of fitting. */
const LEGIBLE = 0.6;

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  /** Whether the reader has chosen the view, so that a resize must keep it. */
  chosen = false;
  /** The size of the drawing on show. */
  width = 0;
  height = 0;
  /** The size of the view, kept so that a step never waits for a layout. */
  room = { width: 0, height: 0 };
  /** @type {import("./data.js").Spot} */
  followed = [0, 0, 0, 0];
  /** @type {Map<number, {x: number, y: number}>} */
  pointers = new Map();

  /** @param {HTMLElement} stage */
  constructor(stage) {
    const view = part(stage, ".view", HTMLElement);
    this.stage = stage;
    this.view = view;
    this.layers = view.querySelectorAll(".world");
    this.sheets = [...view.querySelectorAll(".sheet")].map((sheet) => ({
      sheet,
      width: Number(sheet.getAttribute("data-width")),
      height: Number(sheet.getAttribute("data-height")),
    }));
    this.overview = part(stage, ".overview", SVGSVGElement);
    this.overview.addEventListener("pointerdown", (event) => {
      const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.overview.getScreenCTM()?.inverse());
      this.pan(this.room.width / 2 - point.x * this.scale - this.x, this.room.height / 2 - point.y * this.scale - this.y);
    });
    new ResizeObserver(() => this.resize()).observe(view);
    view.addEventListener("pointerdown", (event) => {
      view.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.pointOf(event));
    });
    view.addEventListener("pointermove", (event) => this.drag(event));
    view.addEventListener("lostpointercapture", (event) => this.pointers.delete(event.pointerId));
    view.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** (-clamp(event.deltaY, -100, 100) / 300), this.pointOf(event));
    }, { passive: false });
  }

  /**
   * Shows another of the drawings.
   * @param {number} number
   */
  turnTo(number) {
    const { sheet, width, height } = this.sheets[number];
    this.view.querySelector(".sheet:not([display])")?.setAttribute("display", "none");
    sheet.removeAttribute("display");
    [this.width, this.height] = [width, height];
    this.overview.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.overview.children[0].setAttribute("href", `#${sheet.id}`);
    if (this.room.width > 0) this.frame();
  }

  /** @param {MouseEvent} event */
  pointOf(event) {
    const { left, top } = this.view.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = this.pointOf(event);
    const other = [...this.pointers.values()].find((point) => point !== from);
    this.pointers.set(event.pointerId, to);
    if (other) {
      const apart = (/** @type {typeof to} */ p) => Math.hypot(p.x - other.x, p.y - other.y) + 1;
      this.zoom(apart(to) / apart(from), other);
    } else {
      this.pan(to.x - from.x, to.y - from.y);
    }
  }

  /** The scale of text on this screen, against that of the drawing. */
  get natural() {
    return parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;
  }

  /** The scale at which all of the picture shows, with room for the token at its edge. */
  get whole() {
    const { width, height } = this.room;
    return Math.min(width / (this.width + 30), height / (this.height + 20));
  }

  get isWholeLegible() {
    return this.whole >= Math.min(LEGIBLE * this.natural, this.room.width / 260);
  }

  resize() {
    // The overview takes room from the view, so it is the whole stage that decides on it.
    const [across, down] = [this.stage.clientWidth - 80, this.stage.clientHeight - 20];
    const isLarge = this.sheets.some(({ width, height }) => Math.min(across / width, down / height) < LEGIBLE * this.natural);
    this.overview.setAttribute("display", isLarge ? "block" : "none");
    const { width, height } = this.view.getBoundingClientRect();
    this.room = { width, height };
    if (width === 0) return;
    this.frame();
    this.follow(this.followed);
  }

  /** Chooses the scale and the place, unless the reader has. */
  frame() {
    if (this.chosen) return;
    const scale = this.isWholeLegible ? this.whole : Math.min(0.7 * this.natural, this.room.width / 260);
    this.centre(Math.min(scale, (this.sheets.length > 1 ? 1 : 1.7) * this.natural));
  }

  /** @param {number} scale */
  centre(scale) {
    this.scale = scale;
    this.x = (this.room.width - this.width * scale) / 2;
    this.y = (this.room.height - this.height * scale) / 2;
    this.apply();
  }

  fit() {
    this.chosen = !this.isWholeLegible;
    this.centre(Math.min(this.whole, 1.7 * this.natural));
  }

  /**
   * @param {number} factor
   * @param {{x: number, y: number}} [about] The point that stays still; by default the token.
   */
  zoom(factor, about) {
    const [x, y] = this.followed;
    about ??= {
      x: clamp(this.x + x * this.scale, 0, this.room.width),
      y: clamp(this.y + y * this.scale, 0, this.room.height),
    };
    const change = clamp(this.scale * factor, Math.min(this.whole / 2, 0.3), 8) / this.scale;
    this.scale *= change;
    this.pan((about.x - this.x) * (1 - change), (about.y - this.y) * (1 - change));
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.chosen = true;
    // A corner of the picture always stays in reach.
    this.x = clamp(this.x + dx, 40 - this.width * this.scale, this.room.width - 40);
    this.y = clamp(this.y + dy, 40 - this.height * this.scale, this.room.height - 40);
    this.apply();
  }

  /**
   * Brings a spot to the middle, along each axis on which it is about to leave the view.
   * @param {import("./data.js").Spot} spot
   */
  follow(spot) {
    this.followed = spot;
    /** @type {(offset: number, at: number, half: number, size: number, room: number) => number} */
    const along = (offset, at, half, size, room) => {
      const [seen, spare] = [offset + at * this.scale, room - size * this.scale];
      const edge = Math.min(half * this.scale + room / 10, room / 2);
      if ((offset >= 0 && offset <= spare) || (seen >= edge && seen <= room - edge)) return offset;
      if (spare >= 0) return spare / 2;
      return clamp(room / 2 - at * this.scale, spare - room / 8, room / 8);
    };
    this.x = along(this.x, spot[0], spot[2] / 2, this.width, this.room.width);
    this.y = along(this.y, spot[1], spot[3] / 2, this.height, this.room.height);
    this.apply();
  }

  apply() {
    const transform = `translate(${this.x} ${this.y}) scale(${this.scale})`;
    if (transform !== this.layers[0].getAttribute("transform")) {
      this.layers.forEach((layer) => layer.setAttribute("transform", transform));
    }
    const [, frame, dot] = this.overview.children;
    const seen = { x: -this.x, y: -this.y, ...this.room };
    for (const [name, value] of Object.entries(seen)) frame.setAttribute(name, String(value / this.scale));
    const token = { cx: this.followed[0], cy: this.followed[1], r: Math.max(this.width / 25, this.height / 50) };
    for (const [name, value] of Object.entries(token)) dot.setAttribute(name, String(value));
  }
}
