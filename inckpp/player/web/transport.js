// The controls under the picture, and the keys that do the same.

import { html, icon, iconButton } from "./dom.js";

const SPEEDS = [0.5, 1, 2, 4, 10];
const STEP_MILLISECONDS = 1600;
const VIEWS = { regions: "Regions", lines: "Lines to the centres", classes: "Colour by true class" };

/**
 * Does this element, such as a text field or a slider, need the arrow keys itself?
 * @param {Element} element
 */
function keepsArrows(element) {
  if (element.matches?.('[role="combobox"]')) return element.getAttribute("aria-expanded") === "true";
  const owners =
    "input:not([type=checkbox]), textarea, [role=slider], [role=radio], [role=tab], [role=grid], [role=menu], [role=listbox]";
  return Boolean(element.closest?.(owners));
}

export class Transport {
  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.timer = 0;
    this.player = player;
    this.playing = false;
    this.back = iconButton("back", "Back", () => this.go(player.position - 1));
    this.play = iconButton("play", "Play", () => this.toggle());
    this.next = html(
      "button",
      { type: "button", class: "primary", onclick: () => this.go(player.position + 1) },
      "Next",
      icon("next"),
    );
    /** @type {HTMLInputElement} */
    this.scrub = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Step",
      oninput: () => this.go(this.scrub.valueAsNumber),
    });
    this.counter = html("span", { class: "counter" });
    this.stepSizes = ["Each centre", "Every move"].map((label, index) =>
      html("button", { type: "button", onclick: () => player.setStepSize(index === 1) }, label),
    );
    this.speed = html(
      "select",
      { "aria-label": "Speed", title: "Speed", onchange: () => this.playing && this.#schedule() },
      SPEEDS.map((speed) => html("option", { value: speed, selected: speed === 1 ? "" : null }, `${speed}×`)),
    );
    this.views = Object.fromEntries(
      Object.entries(VIEWS).map(([name, text]) => [name, this.#view(name, text)]),
    );
    this.download = html(
      "button",
      {
        type: "button",
        class: "download",
        "aria-label": "Download",
        title: "Save this run as one HTML file that plays offline",
        onclick: () => player.download(),
      },
      icon("download"),
      html("span", {}, "Download"),
    );
    const enlarge = () =>
      document.fullscreenElement ? document.exitFullscreen() : player.element.requestFullscreen();
    /** @type {HTMLElement} */
    this.element = html(
      "div",
      { class: "transport", role: "group", "aria-label": "Player controls" },
      html("div", { class: "steering" }, this.back, this.play, this.next, this.scrub, this.counter),
      html(
        "div",
        { class: "options" },
        html("div", { class: "choices", role: "group", "aria-label": "Size of a step" }, this.stepSizes),
        this.speed,
        this.#menu(),
        this.download,
        document.fullscreenEnabled && iconButton("expand", "Full screen", enlarge),
      ),
    );
  }

  /**
   * Offer only the views that this animation can show.
   * @param {Recording} animation
   * @param {boolean} canDownload
   */
  offer({ faithful, classes }, canDownload) {
    this.download.hidden = !canDownload;
    this.views.regions.hidden = !faithful;
    this.views.classes.hidden = !classes.length;
  }

  update() {
    const { position, stops, everyMove } = this.player;
    const last = stops.length - 1;
    Object.assign(this.scrub, { max: last, value: position });
    this.scrub.setAttribute("aria-valuetext", `Step ${position + 1} of ${last + 1}`);
    this.counter.textContent = `${position + 1} / ${last + 1}`;
    // Not `disabled`, which would throw a keyboard user's focus off the button at the last step.
    this.back.setAttribute("aria-disabled", String(position === 0));
    this.next.setAttribute("aria-disabled", String(position === last));
    this.stepSizes[0].setAttribute("aria-pressed", String(!everyMove));
    this.stepSizes[1].setAttribute("aria-pressed", String(everyMove));
  }

  /** @param {number} position */
  go(position) {
    this.pause();
    this.player.go(position);
  }

  toggle() {
    if (this.playing) return this.pause();
    this.playing = true;
    this.#label("pause", "Pause");
    this.#advance(this.player.atEnd ? 0 : this.player.position + 1);
  }

  pause() {
    if (!this.playing) return;
    clearTimeout(this.timer);
    this.playing = false;
    this.#label("play", "Play");
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const path = /** @type {Element[]} */ (event.composedPath());
    if (this.player.layout.inert) return;
    if (!this.player.animation || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
      return;
    // Our sliders would take a remote's Page Down for a tenth of their range.
    const isRemote = path[0] === this.player.slider.input && event.key.startsWith("Page");
    if (path[0] !== this.scrub && !isRemote && keepsArrows(path[0])) return;
    const { position, stops, element } = this.player;
    /** @type {Record<string, number>} */
    const targets = { ArrowLeft: position - 1, ArrowRight: position + 1 };
    // These keys also scroll a page, so they step only from inside. A presenter's remote sends the first two.
    const inside = path.includes(element) || this.player.options.alone || Boolean(document.fullscreenElement);
    if (inside)
      Object.assign(targets, {
        PageUp: position - 1,
        PageDown: position + 1,
        Home: 0,
        End: stops.length - 1,
      });
    if (event.key in targets) this.go(targets[event.key]);
    else if (event.key === " " && inside && !path[0].matches("button, select, summary, [type=checkbox]"))
      this.toggle();
    else return;
    event.preventDefault();
  }

  /** @param {string} name @param {string} text */
  #view(name, text) {
    const { player } = this;
    const onchange = () => {
      if (box.checked) player.shown.add(name);
      else player.shown.delete(name);
      player.redrawSoon();
    };
    const checked = player.shown.has(name) ? "" : null;
    const box = html("input", { type: "checkbox", checked, onchange });
    return html("label", {}, box, text);
  }

  #menu() {
    const { player } = this;
    const close = () => menu.removeAttribute("open");
    const saveAll = () => {
      close();
      player.saveAllSteps();
    };
    /** @type {HTMLElement} */
    const menu = html(
      "details",
      { class: "menu", onkeydown: (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && close() },
      html("summary", {}, "View"),
      html(
        "div",
        {},
        Object.values(this.views),
        html("button", { type: "button", onclick: () => player.saveStep() }, "Save as a picture"),
        html("button", { type: "button", onclick: saveAll }, "Save all steps as pictures"),
      ),
    );
    const closeFromOutside = (/** @type {Event} */ event) => event.composedPath().includes(menu) || close();
    document.addEventListener("pointerdown", closeFromOutside, { signal: this.player.listeners.signal });
    return menu;
  }

  /** @param {number} position */
  #advance(position) {
    this.player.go(position);
    this.#schedule();
    if (this.player.atEnd) this.pause();
  }

  #schedule() {
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.#advance(this.player.position + 1),
      STEP_MILLISECONDS / Number(this.speed.value),
    );
  }

  /** @param {"play" | "pause"} name @param {string} label */
  #label(name, label) {
    this.play.replaceChildren(icon(name));
    this.play.setAttribute("aria-label", label);
    this.play.title = label;
  }
}
