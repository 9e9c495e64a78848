// A lesson's picture. It shows states that Python worked out, and computes no clustering of its own.

import { clamp, DIRECTIONS, html, pointerAt, refill, svg } from "../../player/web/dom.js";
import { squaredPaper } from "../../player/web/plot/paper.js";
import { fitted } from "../../player/web/plot/transform.js";
import { emphasised } from "./prose.js";

const MARGIN = 26; // pixels around the points, for the ticks
const ARROW_GAP = 15;
const HOVER_REACH = 24;
const SHORTEST_LABELLED = 48; // a shorter line has no room for its length

/** @param {Place} a @param {Place} b */
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @template Item @param {Item[]} items @param {(item: Item) => number} cost */
const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best));
/** @param {State} state @param {number} handle */
const handleAt = (state, handle) => state.points[state.handles[handle]];
/** @param {string} text @param {Place} place */
const words = (text, [x, y], kind = "") => svg("text", { x, y, class: kind }, text);

export class ScenePicture {
  /** @param {Scene} scene @param {{ colours: string[], neutral: string }} palette */
  constructor(scene, palette) {
    this.scene = scene;
    this.palette = palette;
    this.drawing = svg("g", { role: "img" });
    this.centres = svg("g", { "aria-hidden": true });
    this.grips = svg("g");
    const layers = svg("svg", {}, this.drawing, this.centres, this.grips);
    layers.addEventListener("pointermove", (event) => this.#point(event));
    layers.addEventListener("pointerdown", (event) => this.#point(event));
    layers.addEventListener(
      "pointerleave",
      (event) => event.pointerType === "mouse" && this.readout.replaceChildren(),
    );
    this.readout = html("p", { class: "readout" });
    this.caption = html("p", { class: "caption", "aria-live": "polite" });
    this.paper = html("div", { class: "sheet" }, layers, this.readout);
    this.element = html("div", { class: "scene" }, this.paper, this.caption);
    new ResizeObserver(() => this.#draw()).observe(this.paper);
    const state = scene.states[scene.first];
    const handles = scene.states.length > 1 ? state.handles : [];
    this.grips.replaceChildren(...handles.map((_, handle) => this.#grip(handle)));
    this.drawing.setAttribute("aria-label", scene.description);
    this.#show(state);
  }

  /** @param {State} state */
  #show(state) {
    if (state === this.state) return;
    /** @type {State} */
    this.state = state;
    refill(this.caption, emphasised(state.caption));
    this.readout.replaceChildren();
    this.#draw();
  }

  /** @param {number} handle */
  #grip(handle) {
    const grip = svg("circle", { class: "grip", tabindex: 0, role: "application" });
    grip.addEventListener("pointerdown", (event) => grip.setPointerCapture(event.pointerId));
    grip.addEventListener("pointermove", (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      const pointer = pointerAt(event, this.paper);
      this.#move(handle, (place) => apart(this.screen.pixel(place), pointer));
    });
    grip.addEventListener("keydown", (event) => {
      if (!DIRECTIONS[event.key]) return;
      event.preventDefault();
      const [[x, y], [right, down]] = [handleAt(this.state, handle), DIRECTIONS[event.key]];
      this.#move(handle, (place) => {
        const ahead = (place[0] - x) * right - (place[1] - y) * down;
        const aside = Math.abs((place[1] - y) * right - (place[0] - x) * down);
        return ahead > 0 ? ahead + 2 * aside : Number.POSITIVE_INFINITY;
      });
    });
    // Chromium ignores touch-action on a shape, and would scroll the page in place of dragging.
    grip.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    return grip;
  }

  /**
   * Go to the state that has this handle at the cheapest place, and the others where they belong.
   * @param {number} handle
   * @param {(place: Place) => number} cost
   */
  #move(handle, cost) {
    const { states, one_at_a_time: oneAtATime } = this.scene;
    const others = (oneAtATime ? states[0] : this.state).handles;
    const open = states.filter(({ handles }) =>
      handles.every((row, one) => one === handle || row === others[one]),
    );
    this.#show(least([this.state, ...open], (state) => cost(handleAt(state, handle))));
  }

  /** @param {PointerEvent} event */
  #point(event) {
    const { points, medoids, labels, distances } = this.state;
    const { names } = this.scene;
    if (!names.length) return;
    const pointer = pointerAt(event, this.paper);
    const away = (/** @type {number} */ row) => apart(this.screen.pixel(points[row]), pointer);
    const row = least([...points.keys()], away);
    const medoid = medoids[labels[row]];
    const [across, up] = points[row].map((value, axis) => Math.abs(value - points[medoid][axis]));
    const text =
      row === medoid
        ? `${names[row]} is a medoid, so its distance is 0`
        : `${names[row]} to ${names[medoid]}: √(${across}² + ${up}²) = ${distances[row]}`;
    this.readout.textContent = away(row) < HOVER_REACH ? text : "";
  }

  /** Equal scales on both axes, and everything in view. */
  #fit() {
    const { grid, ball } = this.scene;
    const corners = grid ? [[0, 0], grid] : [...this.state.points];
    if (ball) corners.push(...[-1, 1].map((side) => [ball[0] + side * ball[2], ball[1] + side * ball[2]]));
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const values = corners.map((corner) => corner[axis]);
      return [Math.min(...values), Math.max(...values)];
    });
    return fitted(this.paper, [left, bottom, right, top], grid ? MARGIN : 1.5 * MARGIN);
  }

  #draw() {
    if (!this.paper.clientWidth) return;
    this.screen = this.#fit();
    const { pixel: place, scale } = this.screen;
    const { grid, ball, tags, names, lengths } = this.scene;
    const { colours, neutral } = this.palette;
    const { points, medoids, labels, distances, mean, arrows, handles } = this.state;
    const spots = points.map(place);
    const roomy = this.paper.clientWidth / 11 / Math.sqrt(points.length);
    const radius = names.length ? clamp(scale / 3, 8, 12) : clamp(roomy, 1.5, grid ? 7 : 4.5);
    // A letter needs a ground near the paper's colour, in either theme.
    const tint = (/** @type {number} */ label) =>
      names.length ? `color-mix(in srgb, ${colours[label]} 50%, var(--paper))` : (colours[label] ?? neutral);
    const lines = labels.map((label, row) => {
      const [from, to] = [spots[row], spots[medoids[label]]];
      // A line through another point would seem to end there, and so to be shorter than its label says.
      const blocked = lengths && spots.some((spot) => liesBetween(spot, from, to, radius / 2));
      const bow = blocked ? (3.5 * radius) / apart(from, to) : 0;
      const aside = [bow * (to[1] - from[1]), bow * (from[0] - to[0])];
      /** @type {(share: number, out: number) => Place} */
      const at = (share, out) =>
        from.map((start, axis) => start + share * (to[axis] - start) + out * aside[axis]);
      const along = at(0.42, 0.5); // lines crowd at the medoid
      return [
        svg("path", { class: "spoke", d: `M${from}Q${at(0.5, 1)} ${to}`, stroke: colours[label] }),
        lengths && apart(from, to) > SHORTEST_LABELLED && words(`${distances[row]}`, along, "length"),
      ];
    });
    // One path for each colour, since thousands of elements would be slow.
    const dots = [...new Set(labels.length ? labels : [undefined])].map((label) => {
      const d = spots.map((spot, row) => (labels[row] === label ? `M${spot}h0` : "")).join("");
      return svg("path", { class: "dots", d, stroke: tint(label), "stroke-width": 2 * radius });
    });
    const [cx, cy] = ball ? place(ball) : [];
    this.drawing.replaceChildren(
      svg(
        "g",
        {},
        grid && squaredPaper(this.screen, [...place([0, grid[1]]), ...place([grid[0], 0])]),
        ball && svg("circle", { class: "ball", cx, cy, r: ball[2] * scale }),
        lines.map(([line]) => line),
        dots,
        arrows.map(([from, to]) => arrow(place(from), place(to), names.length > 0)),
        lines.map(([, length]) => length),
        tags.map(([text, ...spot]) => words(text, [place(spot)[0], place(spot)[1] - 15])),
      ),
    );
    const size = names.length ? 1.5 * radius + 2 : clamp(this.paper.clientWidth / 40, 9, 13);
    const diamond = (/** @type {number} */ row) =>
      `M${spots[row]}m0 ${-size}l${size} ${size} ${-size} ${size} ${-size} ${-size}z`;
    this.centres.replaceChildren(
      ...medoids.map((row) =>
        svg("path", { class: "medoid", d: diamond(row), fill: tint(labels[row] ?? 0) }),
      ),
      ...names.map((name, row) => words(name, spots[row], "name")),
    );
    if (mean) this.centres.append(svg("path", { class: "mean", d: `M${place(mean)}m-9 0h18m-9 -9v18` }));
    [...this.grips.children].forEach((grip, handle) => {
      const row = handles[handle];
      const name = medoids.includes(row) && names.length ? `Medoid ${names[row]}` : "Point";
      grip.setAttribute("r", String(names.length ? size + 3 : HOVER_REACH)); // clear of the neighbours' letters
      grip.setAttribute("cx", String(spots[row][0]));
      grip.setAttribute("cy", String(spots[row][1]));
      grip.setAttribute("aria-label", `${name} at ${points[row].join(", ")}. The arrow keys move it.`);
    });
  }
}

/**
 * Whether a spot is within `reach` of the line from one place to another, and is neither of its ends.
 * @param {Place} spot
 * @param {Place} from
 * @param {Place} to
 * @param {number} reach
 */
function liesBetween(spot, from, to, reach) {
  const [before, after, length] = [apart(from, spot), apart(spot, to), apart(from, to)];
  const area = (spot[0] - from[0]) * (to[1] - from[1]) - (spot[1] - from[1]) * (to[0] - from[0]);
  return Math.max(before, after) < length && Math.abs(area) < reach * length;
}

/**
 * An arrow that stops short of its goal. Among lines to medoids it is `bowed`, so as not to lie on one.
 * @param {Place} from
 * @param {Place} to
 * @param {boolean} bowed
 */
function arrow(from, to, bowed) {
  const length = apart(from, to);
  if (length < 2 * ARROW_GAP) return null;
  /** @type {(rise: number, run: number) => number} */
  const degrees = (rise, run) => (Math.atan2(rise, run) * 180) / Math.PI;
  const bow = bowed ? 30 + length / 12 : 0;
  const turn = degrees(bow, length / 2);
  const back = ARROW_GAP / Math.hypot(bow, length / 2);
  const tip = [length - (back * length) / 2, -back * bow];
  return svg(
    "g",
    { class: "arrow", transform: `translate(${from}) rotate(${degrees(to[1] - from[1], to[0] - from[0])})` },
    svg("path", { d: `M0 0Q${length / 2} ${-bow} ${tip}`, "stroke-dasharray": "5 5" }),
    svg("path", { d: "M-8 -5L0 0L-8 5", transform: `translate(${tip}) rotate(${turn})` }),
  );
}
