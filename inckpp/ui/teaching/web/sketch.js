// A sheet on which clicks and strokes make clusters. After each, the whole drawing goes to Python.

import { dot, freshContext, html, icon, keyboardCursor, pointerAt } from "../../../player/web/dom.js";
import { saveFile } from "../../../player/web/files.js";
import { Outbox } from "../../../player/web/outbox.js";
import { fitted } from "../../../player/web/plot/transform.js";
import { classAt, spray } from "./brush.js";
import { Versions } from "./versions.js";

const SIZES = [5, 10, 20, 50, 100, 200, 500, 1000, 2000];
const HINT = "Click for a round class, drag for a long one, or start on a class to add to it.";
const UNSTORED =
  "This browser stores nothing for the page, so a reload would lose the drawing. CSV saves it.";

/** @param {number} count @param {string} one @param {string} several */
function counted(count, one, several) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : several}`;
}

class Sketch {
  /** @param {HTMLElement | ShadowRoot} parent @param {PadData} data */
  constructor(parent, data) {
    this.data = data;
    this.outbox = new Outbox(parent);
    this.versions = new Versions({ strokes: data.strokes, generated: data.generated });
    this.isStored = true;
    /**
     * Where the brush last touched the sheet, during a stroke.
     * @type {Place | null}
     */
    this.last = null;
    this.canvas = html("canvas", {
      tabindex: 0,
      role: "application",
      "aria-label": "Drawing sheet. Arrow keys move the brush, and Enter adds points.",
    });
    this.brush = html("div", { class: "brush", hidden: "" });
    this.status = html("p", { role: "status" });
    const sheet = html(
      "div",
      { class: "sheet", style: `--ratio:${data.size[0] / data.size[1]}` },
      this.canvas,
      this.brush,
    );
    const onkeydown = (/** @type {KeyboardEvent} */ event) =>
      (event.ctrlKey || event.metaKey) && event.key === "z" && this.#undo();
    parent.append(html("div", { class: "sketch", onkeydown }, this.#tools(), sheet, this.status));
    this.#listen();
    this.resizes = new ResizeObserver(() => this.#draw());
    this.resizes.observe(this.canvas);
  }

  /**
   * The browser's strokes are the drawing. Only a new sheet from the generator replaces them.
   * @param {Mounting<PadData>} mounting
   */
  update(mounting) {
    const { versions, outbox } = this;
    const { strokes, edition } = mounting.data;
    this.data = mounting.data;
    outbox.update(mounting);
    if (edition && edition !== versions.edition) {
      versions.edition = edition;
      versions.add({ strokes, generated: true });
      this.last = null;
      this.isStored = versions.store();
    }
    // The server may know nothing of them, as after a reload. If it refuses them, they are not sent again.
    const isSettled = !this.last && !outbox.waiting && this.restored !== versions.current;
    if (isSettled && JSON.stringify(strokes) !== JSON.stringify(this.#strokes)) {
      /** @type {import("./versions.js").Version} */
      this.restored = versions.current;
      outbox.post({ ...versions.current, restored: true });
    }
    this.#draw();
  }

  #tools() {
    const slider = (/** @type {Attributes} */ attributes) =>
      html("input", { type: "range", oninput: () => this.#draw(), ...attributes });
    /** @type {(onclick: () => void, ...label: Child[]) => HTMLElement} */
    const button = (onclick, ...label) => html("button", { type: "button", onclick }, label);
    const choose = (/** @type {boolean} */ outliers) => () => {
      this.outliers = outliers;
      this.#draw();
    };
    const clear = () => {
      if (this.#strokes.length) this.versions.add({ strokes: [], generated: false });
      this.#finish();
    };
    this.outliers = false;
    this.size = slider({ min: 0, max: SIZES.length - 1, value: 4, "aria-label": "Points a click" });
    this.spread = slider({ min: 0.5, max: 10, step: 0.5, value: 3.5, "aria-label": "Brush width" });
    this.sizeText = html("span", { class: "count" });
    this.modes = [button(choose(false), "Class"), button(choose(true), "Outlier")];
    this.undo = button(() => this.#undo(), icon("undo"), "Undo");
    return html(
      "div",
      { class: "tools" },
      html("div", { class: "choices", role: "group", "aria-label": "Brush" }, this.modes),
      html("label", {}, this.sizeText, this.size),
      html("label", {}, "Width", this.spread),
      html(
        "div",
        {},
        this.undo,
        button(clear, "Clear"),
        button(() => this.#saveTable(), icon("download"), "CSV"),
      ),
    );
  }

  #listen() {
    const { canvas } = this;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      canvas.setPointerCapture(event.pointerId);
      this.#begin(...pointerAt(event, canvas));
    });
    canvas.addEventListener(
      "pointermove",
      (event) => event.isPrimary && this.#move(...pointerAt(event, canvas)),
    );
    canvas.addEventListener("lostpointercapture", () => this.last && this.#finish());
    canvas.addEventListener("pointerleave", () => this.brush.setAttribute("hidden", ""));
    /** @type {(x: number, y: number) => void} */
    const press = (x, y) => {
      this.#begin(x, y);
      if (this.last) this.#finish();
    };
    keyboardCursor(canvas, { move: (x, y) => this.#move(x, y), press });
  }

  get #screen() {
    return fitted(this.canvas, [0, 0, ...this.data.size], 0);
  }

  get #strokes() {
    return this.versions.current.strokes;
  }

  get #count() {
    return this.#strokes.reduce((sum, { points }) => sum + points.length, 0);
  }

  #saveTable() {
    const rows = this.#strokes.flatMap(({ name, points }) => points.map(([x, y]) => `${x},${y},${name}\n`));
    saveFile(new Blob(["x,y,class\n", ...rows], { type: "text/csv" }), "drawing.csv");
  }

  /** @param {number} x @param {number} y */
  #begin(x, y) {
    const { colours, outlier, mostPoints } = this.data;
    const place = this.#screen.value([x, y]);
    const name = this.outliers ? outlier : classAt(place, this.#strokes, Object.keys(colours));
    if (!name || this.#count >= mostPoints) {
      const most = name
        ? `${mostPoints.toLocaleString("en")} points`
        : `${Object.keys(colours).length} classes`;
      this.status.textContent = `The sheet holds at most ${most}. Undo or clear to make room.`;
      return;
    }
    this.versions.add({ strokes: [...this.#strokes, { name, points: [] }], generated: false });
    this.#dab(place, 1);
  }

  /** @param {number} x @param {number} y */
  #move(x, y) {
    const width = `${this.outliers ? 10 : 4 * this.spread.valueAsNumber * this.#screen.scale}px`;
    Object.assign(this.brush.style, { left: `${x}px`, top: `${y}px`, width });
    this.brush.hidden = false;
    if (!this.last || this.outliers) return;
    // Dabs are evenly spaced, however fast the hand moves.
    const to = this.#screen
      .value([x, y])
      .map((value, axis) => Math.max(0, Math.min(value, this.data.size[axis])));
    const spacing = Math.max(this.spread.valueAsNumber, 2);
    const left = () => Math.hypot(to[0] - this.last[0], to[1] - this.last[1]);
    while (left() >= spacing) {
      const part = spacing / left();
      this.#dab(
        this.last.map((value, axis) => value + part * (to[axis] - value)),
        0.3,
      );
    }
  }

  /** @param {Place} place @param {number} strength */
  #dab(place, strength) {
    const wanted = this.outliers ? 1 : Math.ceil(strength * SIZES[this.size.valueAsNumber]);
    const count = Math.min(wanted, this.data.mostPoints - this.#count);
    this.#strokes
      .at(-1)
      .points.push(...spray(place, count, this.outliers ? 0 : this.spread.valueAsNumber, this.data));
    this.last = place;
    this.#draw();
  }

  #undo() {
    if (this.versions.all.length === 1) return;
    this.versions.all.pop();
    this.#finish();
  }

  #finish() {
    this.last = null;
    this.isStored = this.versions.store();
    this.#draw();
    this.outbox.post(this.versions.current);
  }

  #draw() {
    const { colours, neutral } = this.data;
    const context = freshContext(this.canvas);
    const screen = this.#screen;
    for (const { name, points } of this.#strokes) {
      context.fillStyle = colours[name] ?? neutral;
      context.globalAlpha = name in colours ? 0.75 : 1;
      for (const point of points) dot(context, screen.pixel(point), name in colours ? 2.4 : 3.4);
    }
    const classes = new Set(this.#strokes.map(({ name }) => name).filter((name) => name in colours)).size;
    const tally = `${counted(this.#count, "point", "points")}, ${counted(classes, "class", "classes")}.`;
    this.status.replaceChildren(html("b", {}, tally), ` ${this.isStored ? HINT : UNSTORED}`);
    this.sizeText.textContent = `${SIZES[this.size.valueAsNumber].toLocaleString("en")} points`;
    this.size.setAttribute("aria-valuetext", this.sizeText.textContent);
    this.size.disabled = this.spread.disabled = this.outliers;
    this.modes[0].setAttribute("aria-pressed", String(!this.outliers));
    this.modes[1].setAttribute("aria-pressed", String(this.outliers));
    this.undo.setAttribute("aria-disabled", String(this.versions.all.length === 1));
  }
}

/** @type {WeakMap<Node, Sketch>} */
const sketches = new WeakMap();

/** @param {Mounting<PadData>} mounting */
export function mount(mounting) {
  const { parentElement, data } = mounting;
  if (!sketches.has(parentElement)) sketches.set(parentElement, new Sketch(parentElement, data));
  const sketch = sketches.get(parentElement);
  sketch.update(mounting);
  return () => sketch.canvas.isConnected || sketch.resizes.disconnect();
}
