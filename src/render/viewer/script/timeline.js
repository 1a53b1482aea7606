// Space over time, with the phases shaded: one lane for each machine.

import { grouped, holding, isLeftBehind, part, phaseAt, stepAt } from "./data.js";

export class Lane {
  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Run} run
   * @param {number} last The last moment of the page's clock.
   */
  constructor(root, run, last) {
    this.run = run;
    this.last = last;
    this.chart = part(root, "svg", SVGSVGElement);
    this.most = run.space.reduce((most, space) => Math.max(most, space), 0);
    const steps = run.first > 0 || run.goes_on ? `steps ${grouped(run.first)} to ${grouped(run.first + last)}` : "time";
    const range = `${run.measure} over ${steps}, up to ${grouped(this.most)}`;
    const name = part(root, ".lane-name", HTMLElement);
    if (run.moments.length === 0) name.append(range);
    else name.append(run.title, holding("span", "", ` ${run.measure} ≤ ${grouped(this.most)}`));
    this.chart.setAttribute("aria-label", `${run.title}: ${range}`);
    new ResizeObserver(() => this.draw()).observe(this.chart);
  }

  /** Draws at most one column for each pixel, with the least and the most space within it. */
  draw() {
    const { run, last } = this;
    const { width, height } = this.chart.getBoundingClientRect();
    const columns = Math.max(1, Math.min(last + 1, Math.floor(width)));
    const x = (/** @type {number} */ moment) =>
      Math.max(0, Math.min(width, ((moment - 0.5) / Math.max(last, 1)) * width)).toFixed(1);
    const y = (/** @type {number} */ space) =>
      (height - 1 - (space / Math.max(this.most, 1)) * (height - 5)).toFixed(1);
    let [line, shade] = ["", ""];
    let [wasShaded, end] = [false, 0];
    for (let column = 0; column < columns; column += 1) {
      const [from, to] = [column, column + 1].map((c) => Math.floor((c * (last + 1)) / columns));
      if (isLeftBehind(run, from)) break;
      end = to;
      let [least, most, shaded] = [Infinity, 0, 0];
      for (let moment = from; moment < to; moment += 1) {
        const space = run.space[stepAt(run, moment)] ?? 0;
        [least, most] = [Math.min(least, space), Math.max(most, space)];
        shaded += Number(phaseAt(run, moment) !== "");
      }
      line += `${column > 0 ? "L" : "M"}${x(from)} ${y(least)}V${y(most)}H${x(to)}`;
      if (2 * shaded >= to - from !== wasShaded) {
        shade += wasShaded ? `H${x(from)}V0z` : `M${x(from)} 0V${height}`;
        wasShaded = !wasShaded;
      }
    }
    if (wasShaded) shade += `H${x(end)}V0z`;
    const paths = { ".shade": shade, ".curve": line, ".area": `${line}V${height}H0z` };
    for (const [selector, path] of Object.entries(paths)) {
      part(this.chart, selector, SVGPathElement).setAttribute("d", path);
    }
  }
}
