// A player, and the buttons that choose which of some recorded runs it shows.

import { html, refill } from "../../player/web/dom.js";
import { Player } from "../../player/web/player.js";
import { emphasised } from "./prose.js";

/** @typedef {(name: string) => Promise<PackedRun>} FetchRun */

export class Gallery {
  /**
   * @param {SeriesEntry[]} allSeries
   * @param {FetchRun} fetchRun
   * @param {Partial<PlayerOptions>} options For every run.
   */
  constructor(allSeries, fetchRun, options) {
    this.allSeries = allSeries;
    this.fetchRun = fetchRun;
    this.options = options;
    /** @type {Player | null} */
    this.player = null;
    this.picker = html("div", { class: "picker" });
    this.status = html("p", { class: "loading", role: "status" });
    this.stage = html("div");
    this.remarks = html("ul", { class: "remarks" });
    this.element = html("div", { class: "gallery" }, this.picker, this.status, this.stage, this.remarks);
  }

  /**
   * Show the run of that name, or the first if there is none.
   * @param {string} [name]
   */
  async show(name) {
    const series =
      this.allSeries.find(({ runs }) => runs.some((run) => run.name === name)) ?? this.allSeries[0];
    const run = series.runs.find((one) => one.name === name) ?? series.runs[0];
    this.run = run;
    this.#offer(series, run);
    this.element.setAttribute("aria-busy", "true");
    this.status.textContent = this.player ? "" : "Loading the run…";
    let packed;
    try {
      packed = await this.fetchRun(run.name);
    } catch (error) {
      if (run === this.run) this.status.textContent = error.message;
      return;
    }
    if (run !== this.run || !this.element.isConnected) return;
    this.status.textContent = "";
    refill(
      this.remarks,
      series.remarks.map((remark) => html("li", {}, remark)),
    );
    const { everyMove, view } = series;
    const { stretch, atEnd } = run;
    const options = { ...this.options, ...packed, stretch, atEnd, everyMove, view };
    const isFirst = !this.player;
    this.player ??= new Player(this.stage, options);
    await this.player.load(options);
    if (atEnd && !isFirst) this.player.go(Number.POSITIVE_INFINITY);
    this.element.setAttribute("aria-busy", "false");
  }

  /** Call it once the element has left the page. */
  close() {
    this.player?.close();
  }

  /** @param {SeriesEntry} series @param {RunEntry} run */
  #offer(series, run) {
    const buttons = () => [...this.picker.querySelectorAll("button")];
    const focused = buttons().findIndex((button) => button.matches(":focus"));
    /** @type {(target: RunEntry, label: string, attributes?: Attributes) => Node} */
    const button = (target, label, attributes = {}) =>
      html(
        "button",
        { type: "button", onclick: () => this.show(target.name), ...attributes },
        emphasised(label),
      );
    const { runs, again, heading, aside } = series;
    const place = runs.indexOf(run);
    const titles = this.allSeries.map((one) =>
      button(one.runs[0], one.title, { "aria-pressed": one === series }),
    );
    const each = runs.map((one) => button(one, one.label, { "aria-pressed": one === run }));
    refill(
      this.picker,
      titles.length > 1 && html("div", { class: "choices", role: "group", "aria-label": "Data" }, titles),
      again && button(runs[(place + 1) % runs.length], again),
      again && html("span", {}, `${place + 1} of ${runs.length}.`, place > 0 && aside && ` ${aside}`),
      place > 0 && aside && button(runs[0], "Back to the first", { class: "plain" }),
      heading && [
        html("span", {}, heading),
        html("div", { class: "each", role: "group", "aria-label": heading }, each),
      ],
    );
    if (focused >= 0) (buttons()[focused] ?? buttons()[0]).focus({ preventScroll: true });
  }
}
