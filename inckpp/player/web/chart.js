// SE against the step. The line is drawn only as far as the run has been played.

import { clamp, html, pointerAt, svg } from "./dom.js";

const EDGE = { left: 8, right: 10, top: 8, bottom: 6 };
const LOG_FROM_RATIO = 8;

export class Chart {
  /** @param {AlgorithmRuns[]} panels @param {(position: number) => void} jump */
  constructor(panels, jump) {
    this.panels = panels;
    // A sum of squares is no SE, so beside medoids k-means gets its figure but no line.
    this.means = panels.every(({ means }) => means);
    this.charted = panels.map(({ means }) => means === this.means);
    this.title = html("span");
    this.values = html("span", { class: "values" });
    /** @type {SVGSVGElement} */
    this.picture = svg("svg", {
      "aria-hidden": true,
      onclick: (/** @type {MouseEvent} */ event) => jump(this.#stopAt(event)),
    });
    this.element = html(
      "div",
      { class: "chart" },
      html("header", {}, this.title, this.values),
      html("div", { class: "area" }, this.picture),
    );
  }

  /** @param {Stop[]} stops @param {number} position */
  draw(stops, position) {
    this.last = Math.max(stops.length - 1, 1);
    const known = stops
      .flatMap(({ frames }) => frames.filter((_, index) => this.charted[index]).map(({ se }) => se))
      .filter((se) => se !== undefined);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    const logarithmic = low > 0 && high / low > LOG_FROM_RATIO;
    const rise = (/** @type {number} */ se) =>
      logarithmic ? Math.log(se / low) / Math.log(high / low) : se / (high || 1);
    this.title.replaceChildren(
      html("b", {}, this.means ? "Sum of squares" : "SE"),
      ` by step${logarithmic ? " (log scale)" : ""}`,
    );
    this.values.replaceChildren(...stops[position].frames.map((frame, index) => this.#value(frame, index)));

    const { clientWidth: width, clientHeight: height } = this.picture;
    const x = (/** @type {number} */ stop) =>
      EDGE.left + (stop / this.last) * (width - EDGE.left - EDGE.right);
    const y = (/** @type {number} */ se) =>
      height - EDGE.bottom - rise(se) * (height - EDGE.top - EDGE.bottom);
    const series = this.panels.map((panel, index) => {
      const played = stops.slice(0, position + 1).map(({ frames }, stop) => ({ ...frames[index], stop }));
      const points = played.filter(({ se }) => se !== undefined && this.charted[index]);
      // SE over a sample is a smaller sum, so it gets a line of its own.
      const lines = [true, false].map((sampled) => {
        const part = points.filter(({ onSample }) => onSample === sampled);
        return svg("polyline", {
          class: sampled ? "sampled" : null,
          points: part.map(({ stop, se }) => [x(stop), y(se)]).join(" "),
        });
      });
      const dots = (stops.length > 40 ? points.slice(-1) : points).map(({ stop, se }) =>
        svg("circle", { cx: x(stop), cy: y(se), r: stop === position ? 5 : 2.5 }),
      );
      const style = this.panels.length > 1 ? `color:${panel.colour}` : null;
      return svg("g", { class: "series", style }, lines, dots);
    });
    const base = height - EDGE.bottom;
    const guides = svg("path", { class: "guides", d: `M0 ${base}H${width}M${x(position)} 0V${base}` });
    this.picture.replaceChildren(guides, ...series);
  }

  /** @param {Frame} frame @param {number} index */
  #value({ seText, onSample }, index) {
    const { title, colour } = this.panels[index];
    const several = this.panels.length > 1;
    return html(
      "span",
      {},
      several && [html("i", { class: "swatch", style: `background:${colour}` }), `${title} `],
      !this.charted[index] && "sum of squares ",
      onSample && seText && "on the sample ",
      html("b", {}, seText ?? "–"),
    );
  }

  /** @param {MouseEvent} event */
  #stopAt(event) {
    const [x] = pointerAt(event, this.picture);
    return Math.round(
      this.last * clamp((x - EDGE.left) / (this.picture.clientWidth - EDGE.left - EDGE.right), 0, 1),
    );
  }
}
