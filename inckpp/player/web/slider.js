// INCKM's λ. Python ran it ahead at every stop, so the picture follows the thumb; the server is told afterwards.

import { nearestStop } from "./animation.js";
import { html } from "./dom.js";

const SEND_MILLISECONDS = 250; // so that a held arrow key leaves one entry in the history, not fifty

/**
 * The page's Plotly charts mark λ with a shape named "cursor". Redrawing them would be far too slow.
 * @param {number} stretch
 */
function moveCursors(stretch) {
  /** @type {NodeListOf<any>} Plotly keeps its state on the element. */
  const plots = document.querySelectorAll(".js-plotly-plot");
  for (const plot of plots) {
    for (const [index, { name, xref, x0 }] of (plot.layout?.shapes ?? []).entries()) {
      const line = name === "cursor" && plot.querySelector(`.shapelayer path[data-index="${index}"]`);
      const axis = line && plot._fullLayout?.[xref.replace("x", "xaxis")];
      if (axis) line.style.translate = `${axis.l2p(stretch) - axis.l2p(x0)}px`;
    }
  }
}

/**
 * The first and last λ of each unbroken range of good stops.
 * @param {StretchStop[]} stops
 */
function goodRanges(stops) {
  /** @type {number[][]} */
  const ranges = [];
  stops.forEach(({ stretch, good }, index) => {
    if (good && stops[index - 1]?.good) ranges.at(-1)[1] = stretch;
    else if (good) ranges.push([stretch, stretch]);
  });
  return ranges;
}

export class Slider {
  /** @param {() => void} changed @param {import("./outbox.js").Outbox} [outbox] */
  constructor(changed, outbox) {
    this.outbox = outbox;
    this.isUnsent = false;
    this.timer = 0;
    this.input = html("input", {
      type: "range",
      "aria-label": "INCKM's stretch factor, λ",
      onpointerdown: () => this.#hold(true),
      onpointerup: () => this.#hold(false),
      onpointercancel: () => this.#hold(false),
      onblur: () => this.send(),
      oninput: () => {
        clearTimeout(this.timer);
        this.isUnsent = true;
        this.set(this.input.valueAsNumber);
        changed();
        moveCursors(this.value);
        if (!this.held) this.timer = setTimeout(() => this.send(), SEND_MILLISECONDS);
      },
    });
    this.output = html("b");
    this.count = html("span", { class: "count" });
    this.legend = html("span", { class: "legend" });
    this.track = html("div", { class: "track" });
    const help = "INCKM adds centres only at candidates. A larger λ admits points farther from the middle.";
    this.element = html(
      "div",
      { class: "stretch", hidden: "" },
      html("p", {}, html("span", { title: help }, "Stretch factor ", this.output), this.count, this.legend),
      html("div", { class: "rail" }, this.track, this.input),
    );
  }

  get text() {
    return this.stops && `λ = ${this.value}`;
  }

  /**
   * Take the given λ, unless the thumb has moved since. Says whether it did.
   * @param {number | null} stretch
   */
  follow(stretch) {
    const isAhead = this.outbox ? this.isUnsent || this.outbox.waiting : stretch === this.given;
    this.given = stretch;
    if (isAhead || stretch === this.value) return false;
    this.set(stretch);
    return true;
  }

  /** Tell the server where the thumb is. */
  send() {
    clearTimeout(this.timer);
    const isNews = this.isUnsent && (this.value !== this.given || this.outbox?.waiting);
    this.isUnsent = false;
    if (isNews) this.outbox?.post({ stretch: this.value });
  }

  /** @param {StretchSlider | undefined} slider */
  offer(slider) {
    this.stops = slider?.stops;
    const isWhole = this.stops?.every(({ run }) => run !== null);
    this.element.hidden = !slider || this.stops.length < 2 || !(isWhole || this.outbox);
    if (!slider) return;
    const [min, max] = [this.stops[0].stretch, this.stops.at(-1).stretch];
    Object.assign(this.input, { min, max, step: slider.step });
    /** @type {(kind: string, range: number[], margin: number, text?: string) => Node} */
    const band = (kind, [first, last], margin, text) => {
      const [left, width] = [first - margin - min, last - first + 2 * margin].map(
        (part) => part / (max - min),
      );
      return html("i", { class: kind, style: `left:${100 * left}%;width:${100 * width}%` }, text);
    };
    const ranges = isWhole ? goodRanges(this.stops) : [];
    this.track.replaceChildren(
      band("advised", slider.advised, 0, "advised"),
      ...ranges.map((range) => band("good", range, slider.step / 2)),
    );
    this.legend.replaceChildren(
      ...(ranges.length ? [html("i", { class: "swatch" }), `INCKM ${slider.good}`] : []),
    );
    this.set(this.value);
  }

  /** @param {number} stretch */
  set(stretch) {
    this.value = stretch;
    if (!this.stops) return;
    const stop = nearestStop(this.stops, stretch);
    this.input.value = String(stop.stretch);
    this.input.setAttribute("aria-valuetext", `${stop.stretch}${stop.good ? ", in a marked range" : ""}`);
    this.output.textContent = `λ = ${stop.stretch}`;
    this.count.textContent = this.count.title = `Candidates: ${stop.count}`;
  }

  /** @param {boolean} held */
  #hold(held) {
    this.held = held;
    if (!held) this.send();
  }
}
