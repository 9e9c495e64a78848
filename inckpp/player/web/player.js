// The player: it shows the frames that Python recorded, and computes no clustering of its own.

import { linkedStep, linkStep } from "./address.js";
import { nearestStop, panelsAt, timeline, unpack } from "./animation.js";
import { Chart } from "./chart.js";
import { clamp, html, pageTop, refill } from "./dom.js";
import { pageWith, saveFile, zipped } from "./files.js";
import { glossary, Notes } from "./notes.js";
import { pictureOf } from "./plot/picture.js";
import { Plot } from "./plot/plot.js";
import { View } from "./plot/view.js";
import { Slider } from "./slider.js";
import { Transport } from "./transport.js";

const END = { phase: Number.POSITIVE_INFINITY, move: 0 };
const LINK_MILLISECONDS = 300; // browsers limit how often the address may change

export class Player {
  /**
   * @param {ParentNode} parent
   * @param {PlayerOptions} options
   * @param {import("./outbox.js").Outbox} [outbox] The way to the server, if there is one.
   */
  constructor(parent, { everyMove = false, view = [] }, outbox = undefined) {
    this.outbox = outbox;
    /**
     * Where Back or Forward led. It holds until the visitor acts, since that address's run may be yet to
     * come.
     * @type {{ step: LinkedStep | null } | null}
     */
    this.returning = null;
    this.everyMove = everyMove;
    this.shown = new Set(view);
    this.listeners = new AbortController();
    this.transport = new Transport(this);
    this.slider = new Slider(() => this.#arrange(false), outbox);
    this.title = html("p", { class: "title" });
    this.sections = html("div", { class: "panels" });
    this.side = html("div", { class: "side" });
    this.footnote = html("p", { class: "footnote" });
    this.layout = html(
      "div",
      { class: "layout", hidden: "" },
      html("div", { class: "top" }, this.title, this.slider.element),
      this.sections,
      this.transport.element,
      this.side,
      this.footnote,
    );
    this.saving = html("div", { class: "saving", role: "status", hidden: "" });
    /** @type {HTMLElement} */
    this.element = html("div", { class: "player", tabindex: -1 }, this.layout, this.saving);
    parent.append(this.element);

    this.resizes = new ResizeObserver(() => this.redrawSoon());
    this.resizes.observe(this.side);
    const { signal } = this.listeners;
    document.addEventListener("keydown", (event) => this.transport.onKey(event), { signal });
    addEventListener("popstate", () => this.#return({ step: linkedStep() }), { signal });
    addEventListener("resize", () => this.redrawSoon(), { signal });
    for (const action of ["pointerdown", "keydown"])
      addEventListener(action, () => this.#return(null), { signal, capture: true });
    // On a timer, since Streamlit drops the step whenever it writes the rest of the address.
    this.linking = setInterval(() => this.#writeLink(), LINK_MILLISECONDS);
  }

  /** Streamlit also asks for this when one update overtakes another, and then the player must go on. */
  close() {
    if (this.element.isConnected) return;
    this.transport.pause();
    this.resizes.disconnect();
    this.listeners.abort();
    clearInterval(this.linking);
  }

  get atEnd() {
    return this.position === this.stops.length - 1;
  }

  /**
   * Show an animation. Another run on the same data keeps the zoom and the step.
   * @param {PlayerOptions} options
   */
  async load(options) {
    const { animation: packed, atEnd, pickable, stretch } = options;
    const isNew = packed !== this.options?.animation;
    this.options = options;
    this.path = location.pathname;
    this.title.textContent = options.title;
    this.#fitWindow();
    const moved = this.slider.follow(stretch);
    if (!isNew) return moved && this.animation && this.#arrange(false);
    const animation = await unpack(packed);
    if (packed !== this.options.animation) return;

    const isFirst = !this.animation;
    const sameData = animation.dataKey === this.animation?.dataKey;
    const wasPicking = this.plots?.[0].canvas.matches(":focus");
    if (!sameData) {
      this.transport.pause();
      this.view = new View(animation, () => this.redrawSoon());
    }
    if (!sameData || pickable) this.place = atEnd ? END : { phase: 0, move: 0 };
    this.animation = animation;
    this.#build();
    this.#arrange(sameData && !this.slider.held);
    if (isFirst || this.returning) this.#follow(this.returning ? this.returning.step : linkedStep());
    if (this.awaitsDownload) this.download();
    if (wasPicking) this.plots[0].canvas.focus({ preventScroll: true });
  }

  /** @param {number} wanted */
  go(wanted) {
    this.returning = null;
    const position = clamp(wanted, 0, this.stops.length - 1);
    if (position === this.position) return;
    const forwards = position === this.position + 1;
    /** @type {number} */
    this.position = position;
    this.place = this.atEnd ? END : this.stops[position];
    this.#draw(forwards);
  }

  /** @param {boolean} everyMove */
  setStepSize(everyMove) {
    if (everyMove === this.everyMove) return;
    this.everyMove = everyMove;
    this.place = { phase: this.place.phase, move: Number.POSITIVE_INFINITY };
    this.#arrange(false);
  }

  async saveStep() {
    saveFile(await this.#picture(), `step-${this.position + 1}.png`);
  }

  /** Draw each step in turn, and save their pictures in one archive. */
  async saveAllSteps() {
    const { stops, position, saving, layout } = this;
    const [count, stop] = [html("span"), html("button", { type: "button", onclick: () => finish() }, "Stop")];
    const finish = () => {
      saving.hidden = true;
      layout.inert = false;
    };
    this.transport.pause();
    saving.replaceChildren(count, stop);
    saving.hidden = false;
    layout.inert = true;
    stop.focus();
    const files = new Map();
    try {
      for (let step = 1; step <= stops.length && !saving.hidden && stops === this.stops; step++) {
        count.textContent = `Saving step ${step} of ${stops.length}`;
        this.position = step - 1;
        this.#draw(false);
        const number = String(step).padStart(String(stops.length).length, "0");
        files.set(`step-${number}.png`, await this.#picture());
      }
      if (files.size === stops.length) saveFile(await zipped(files), "steps.zip");
    } finally {
      finish();
      if (stops === this.stops) this.position = position;
      this.#draw(false);
      this.element.focus({ preventScroll: true });
    }
  }

  /** Save the run at the λ on screen. On large data that run may still be on its way. */
  download() {
    const { animation, page, fileName } = this.options;
    const { stops, value: stretch } = this.slider;
    this.awaitsDownload = Boolean(stops) && nearestStop(stops, stretch).run === null;
    if (this.awaitsDownload) return this.slider.send();
    const name = stops ? `${fileName}-stretch-${stretch}` : fileName;
    saveFile(pageWith(page, { animation, stretch }), `${name}.html`);
  }

  #picture() {
    return pictureOf(this.plots, [this.options.title, this.slider.text].filter(Boolean).join(", "));
  }

  redrawSoon() {
    cancelAnimationFrame(this.redraw);
    this.redraw = requestAnimationFrame(() => {
      if (!this.animation) return;
      this.#fitWindow();
      for (const plot of this.plots) plot.draw(false);
      this.chart.draw(this.stops, this.position);
    });
  }

  get #isLinked() {
    return this.options.linked && this.stops && this.element.isConnected && this.path === location.pathname;
  }

  /** @param {{ step: LinkedStep | null } | null} returning */
  #return(returning) {
    this.returning = returning;
    if (returning) this.#follow(returning.step);
  }

  /** @param {LinkedStep | null} step */
  #follow(step) {
    if (!step || !this.#isLinked) return;
    if (!this.outbox && step.stretch) this.slider.set(step.stretch);
    const { returning } = this;
    this.everyMove = step.everyMove;
    this.#arrange(false);
    this.go(step.position);
    this.returning = returning;
  }

  #writeLink() {
    if (!this.#isLinked) return;
    if (this.returning) return linkStep(this.returning.step);
    const { everyMove, position, slider, options } = this;
    // With a server, λ is in the query.
    const stretch = this.outbox || slider.value === options.stretch ? 0 : slider.value;
    const asOpened = !everyMove && !stretch && (options.atEnd ? this.atEnd : position === 0);
    linkStep(asOpened ? null : { everyMove, position, stretch });
  }

  #fitWindow() {
    if (!document.fullscreenElement) this.element.style.setProperty("--top", `${pageTop(this.element)}px`);
  }

  /**
   * A click before the last step leads there first.
   * @param {number} row
   */
  #pick(row) {
    if (this.atEnd) this.outbox.post({ picked: row });
    else this.go(this.stops.length - 1);
  }

  #build() {
    const pick = this.options.pickable ? this.#pick.bind(this) : undefined;
    for (const plot of this.plots ?? []) this.resizes.unobserve(plot.element);
    const { animation, view, shown } = this;
    const { panels } = animation;
    const pair = panels.length > 1;
    this.plots = panels.map((_, index) => new Plot(animation, view, shown, index ? undefined : pick));
    for (const plot of this.plots) this.resizes.observe(plot.element);
    this.notes = panels.map((panel) => new Notes(animation, panel, pair));
    this.chart = new Chart(panels, (position) => this.transport.go(position));
    const sections = panels.map(({ title }, index) => {
      const { heading, story, code } = this.notes[index];
      return html(
        "section",
        {
          class: "panel",
          "aria-label": pair && index && title === panels[0].title ? `${title} again` : title,
        },
        pair && heading,
        this.plots[index].element,
        pair && [story, code],
      );
    });
    const [{ story, shares, code }] = this.notes;
    this.sections.replaceChildren(...sections);
    this.side.replaceChildren(
      ...(pair ? this.notes.map((notes) => notes.shares) : [story, shares, code]),
      this.chart.element,
    );
    refill(this.footnote, this.options.compact ? animation.note : glossary(animation, this.options.alone));
    this.slider.offer(panels.find((panel) => panel.slider)?.slider);
    this.transport.offer(animation, Boolean(this.options.page));
    this.layout.style.setProperty("--rows", String(animation.tableRows));
    this.layout.classList.toggle("pair", pair);
    this.layout.classList.toggle("compact", Boolean(this.options.compact));
    this.layout.hidden = false;
  }

  /**
   * Lay out the runs for the current λ and step size, and stay at the same place in them.
   * @param {boolean} animate
   */
  #arrange(animate) {
    const { phase, move } = this.place;
    this.panels = panelsAt(this.animation, this.slider.value);
    this.stops = timeline(this.panels, this.everyMove);
    this.position = this.stops.findLastIndex(
      (stop) => stop.phase < phase || (stop.phase === phase && stop.move <= move),
    );
    this.#draw(animate);
  }

  /** @param {boolean} animate */
  #draw(animate) {
    const moving = animate && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const { frames } = this.stops[this.position];
    this.transport.update();
    // A screen reader could not keep up with a playing animation, so it is told only the end.
    const quietly = this.slider.held || !this.saving.hidden || (this.transport.playing && !this.atEnd);
    frames.forEach((frame, index) => {
      const isOver = this.atEnd && frames.length > 1;
      const rival = isOver ? { panel: this.panels[1 - index], frame: frames[1 - index] } : null;
      this.notes[index].show(this.panels[index], frame, quietly, rival);
    });
    frames.forEach((frame, index) => {
      this.plots[index].show(this.panels[index], frame, moving);
    });
    this.chart.draw(this.stops, this.position);
  }
}

/**
 * Play one animation, with no server.
 * @param {ParentNode} parent
 * @param {PlayerOptions} options
 */
export function playIn(parent, options) {
  return new Player(parent, options).load(options);
}
