// One panel's picture, and what a pointer or the keyboard can do in it.

import { freshContext, html, iconButton, keyboardCursor, pointerAt, refill, svg } from "../dom.js";
import { drawCloud } from "./cloud.js";
import { drawMarks } from "./marks.js";
import { squaredPaper } from "./paper.js";
import { followGestures } from "./view.js";

const HOVER_PIXELS = 16;
const MOST_SWATCHES = 3;
const PAPER_INSET = { left: 48, bottom: 38 }; // pixels, for the ticks and the axes' titles

/**
 * @param {Frame} frame
 * @param {string[]} fadedColours
 * @param {number} opacity
 * @param {boolean} byClass
 */
function keyEntries({ glow, faded }, fadedColours, opacity, byClass) {
  const pale = fadedColours
    .slice(0, MOST_SWATCHES)
    .map((colour) => html("i", { class: "swatch", style: `background:${colour};opacity:${opacity}` }));
  /** @type {(swatches: Child, text: string) => Node} */
  const entry = (swatches, text) => html("div", {}, swatches, html("span", {}, text));
  return [
    byClass && entry(null, "colours are true classes"),
    glow && entry(html("i", { class: "swatch glow" }), glow),
    faded && pale.length > 0 && entry(pale, faded),
  ];
}

export class Plot {
  /**
   * @param {Recording} animation
   * @param {import("./view.js").View} view
   * @param {Set<string>} shown
   * @param {(row: number) => void} [pick] Called with the row of a point that the user chose.
   */
  constructor(animation, view, shown, pick) {
    this.animation = animation;
    this.view = view;
    this.shown = shown;
    this.pick = pick;
    this.paper = svg("svg", { class: "paper", "aria-hidden": true });
    this.canvas = html("canvas", { role: pick ? "application" : "img", tabindex: pick && 0 });
    this.marks = svg("svg", { class: "marks", "aria-hidden": true });
    this.tip = html("div", { class: "tip", role: "status", hidden: "" });
    this.reset = html("button", { type: "button", onclick: () => view.zoomBy(0, this.canvas) }, "Reset zoom");
    this.key = html("div", { class: "key" });
    this.axes = ["across", "up"].map((way, axis) =>
      html("span", { class: `axis ${way}` }, animation.axes[axis]),
    );
    this.element = html(
      "div",
      { class: pick ? "plot pickable" : "plot" },
      this.paper,
      this.canvas,
      this.marks,
      this.key,
      this.axes,
      html(
        "div",
        { class: "zoom" },
        this.reset,
        iconButton("plus", "Zoom in", () => view.zoomBy(1.6, this.canvas)),
        iconButton("minus", "Zoom out", () => view.zoomBy(1 / 1.6, this.canvas)),
      ),
      this.tip,
    );
    this.#listen();
  }

  /** @param {Panel} panel @param {ShownFrame} frame @param {boolean} animate */
  show(panel, frame, animate) {
    if (frame === this.frame) return;
    this.panel = panel;
    /** @type {ShownFrame} */
    this.frame = frame;
    this.draw(animate);
  }

  /** @param {boolean} animate */
  draw(animate) {
    const { animation, panel, frame, shown } = this;
    const screen = this.view.over(this.canvas);
    if (!screen.width || !screen.height) return;
    const at = (/** @type {number} */ point) => [screen.x(animation.x[point]), screen.y(animation.y[point])];
    // Light text means a dark ground, into which a faint dot sinks sooner.
    const faint = Number(getComputedStyle(this.canvas).color.match(/\d+/)) > 127 ? 0.55 : 0.35;
    this.drawing = { animation, panel, frame, screen, at, shown, animate, faint };
    const fadedColours = drawCloud(freshContext(this.canvas), this.drawing);
    const byClass = shown.has("classes") && animation.classes.length > 0;
    refill(this.key, keyEntries(frame, fadedColours, faint, byClass));
    const area = [PAPER_INSET.left, 0, screen.width, screen.height - PAPER_INSET.bottom];
    refill(this.paper, animation.ruler && squaredPaper(screen, area, animation.ruler));
    drawMarks(this.marks, this.drawing, [this.key, ...this.axes]);
    const keys = this.pick ? " Arrow keys move among the points, and Enter chooses one." : "";
    this.canvas.setAttribute("aria-label", `${this.panel.title}: scatter plot. ${frame.title}.${keys}`);
    this.element.classList.toggle("zoomed", this.view.zoom > 1);
    this.reset.hidden = this.view.zoom === 1;
    this.tip.hidden = true;
  }

  #listen() {
    const { canvas, pick, animation } = this;
    /** @type {(x: number, y: number) => void} */
    const hover = (x, y) => this.#describe(this.#nearest(x, y));
    /** @type {typeof hover} */
    const tap = pick ? (x, y) => pick(animation.rows[this.#nearest(x, y)]) : hover;
    followGestures(canvas, this.view, tap);
    canvas.addEventListener("pointermove", (event) => event.buttons || hover(...pointerAt(event, canvas)));
    canvas.addEventListener("mouseleave", () => this.#describe(null));
    if (pick) keyboardCursor(canvas, { move: hover, press: tap });
    else
      canvas.addEventListener("dblclick", (event) =>
        this.view.zoomBy(2.5, canvas, ...pointerAt(event, canvas)),
      );
  }

  /** @param {number} x @param {number} y */
  #nearest(x, y) {
    const screen = this.view.over(this.canvas);
    let best = null;
    let least = this.pick ? Number.POSITIVE_INFINITY : HOVER_PIXELS ** 2;
    for (let point = 0; point < this.animation.count; point++) {
      const gap = (screen.x(this.animation.x[point]) - x) ** 2 + (screen.y(this.animation.y[point]) - y) ** 2;
      if (gap < least) [best, least] = [point, gap];
    }
    return best;
  }

  /** @param {number | null} point */
  #describe(point) {
    const { animation, tip } = this;
    tip.hidden = point === null;
    if (point === null) return;
    const screen = this.view.over(this.canvas);
    const [x, y] = [screen.x(animation.x[point]), screen.y(animation.y[point])];
    const name = animation.names?.[point] ?? `Row ${animation.numbers[point].toLocaleString("en")}`;
    const text = [name, animation.classNames[animation.classes?.[point]]].filter(Boolean).join(" · ");
    tip.replaceChildren(html("span", { class: x > screen.width / 2 ? "leftwards" : null }, text));
    Object.assign(tip.style, { left: `${x}px`, top: `${y}px` });
  }
}
