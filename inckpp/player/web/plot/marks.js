// What lies over the points: medoids, their trails, the candidate ball and labels.

import { clamp, html, svg } from "../dom.js";
import { boxAround, Labels } from "./labels.js";

const GLIDE = { duration: 450, easing: "ease-in-out" };
const BALL_LABEL_ANGLES = [-1.57, 1.57, -1.2, 1.2, -0.6, 0.6, -2, 2, 0, 3];
const MOST_NAMED = 40;
const MOST_TAGGED = 12;

/** @param {Place} place */
function translation([x, y]) {
  return `translate(${x}px,${y}px)`;
}

/** @param {number} size */
function diamondPath(size) {
  return `M0 ${-size}L${size} 0L0 ${size}L${-size} 0Z`;
}

/** @param {number} size */
function crossPath(size) {
  const [a, b] = [0.3 * size, 0.9 * size];
  return `M${-a} ${-b}H${a}V${-a}H${b}V${a}H${a}V${b}H${-a}V${a}H${-b}V${-a}H${-a}Z`;
}

/**
 * Dark pixels on white, as a square image.
 * @param {number[]} pixels
 */
function imageAddress(pixels) {
  const side = Math.sqrt(pixels.length);
  const canvas = html("canvas", { width: side, height: side });
  const colours = Uint8ClampedArray.from(pixels.flatMap((ink) => [255 - ink, 255 - ink, 255 - ink, 255]));
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(new ImageData(colours, side), 0, 0);
  return canvas.toDataURL();
}

/**
 * The corners of the convex hull of some boxes, with a margin.
 * @param {Box[]} boxes
 * @param {number} margin
 */
function hullOf(boxes, margin) {
  const corners = boxes
    .flatMap(([left, top, right, bottom]) =>
      [left - margin, right + margin].flatMap((x) => [top - margin, bottom + margin].map((y) => [x, y])),
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  /** @type {(a: Place, b: Place, c: Place) => number} */
  const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  return [corners, corners.toReversed()].flatMap((sorted) => {
    const half = [];
    for (const corner of sorted) {
      while (half.length > 1 && turn(half.at(-2), half.at(-1), corner) <= 0) half.pop();
      half.push(corner);
    }
    return half;
  });
}

/** One frame's marks. Labels that are asked for first get the best places. */
class Marks {
  /** @param {Drawing} drawing @param {CSSStyleDeclaration} font @param {Box[]} taken */
  constructor(drawing, font, taken) {
    const { animation, panel, frame, screen } = drawing;
    this.animation = animation;
    this.panel = panel;
    this.frame = frame;
    this.screen = screen;
    this.at = drawing.at;
    this.animate = drawing.animate;
    const named = animation.classBoxes.map((box, code) => ({ box, name: animation.classNames[code] }));
    // Shares come from the table. Bare names are for all classes or, among many, for none.
    const all = named.length > MOST_TAGGED ? [] : named;
    const byTable = frame.glow || !animation.classes.length;
    /** @type {Partial<SharesRow>[]} */
    const groups = byTable ? (animation.tables[frame.table]?.rows ?? []) : all;
    this.groups = groups.filter(({ box }) => box).map((row) => ({ ...row, box: this.#onScreen(row.box) }));
    const classes = animation.classBoxes.filter(Boolean).map((box) => this.#onScreen(box));
    const crowds = classes.length ? classes : this.groups.map(({ box }) => box);
    const ball = frame.ball && {
      cx: screen.x(frame.ball.x),
      cy: screen.y(frame.ball.y),
      r: frame.ball.radius * screen.scale,
    };
    this.labels = new Labels(drawing, font, crowds, taken, ball);
    const room = Math.min(screen.width, screen.height);
    this.size = clamp(room / 48, 6, 0.75 * this.labels.fontSize) * (frame.medoids.length > 24 ? 0.65 : 1);
    /** @type {Node[]} */
    this.under = [];
    this.medoids = frame.medoids.map((point, cluster) => this.#medoid(point, panel.colours[cluster]));

    this.#trails();
    // The end of a run is about its result, so there the flags come before the last choice.
    const flagged = this.#flags();
    // An exercise on a few points speaks of them by name, so there the names come before all but the result.
    if (animation.count <= MOST_NAMED) this.#names();
    this.#choices();
    this.#tags(flagged);
    if (ball) this.#ball(ball, frame.ball.label);
    if (animation.count > MOST_NAMED) this.#names();
  }

  get nodes() {
    return [...this.under, ...this.medoids, ...this.labels.nodes];
  }

  /** @param {Box} box */
  #onScreen([left, bottom, right, top]) {
    const { x, y } = this.screen;
    return [x(left), y(top), x(right), y(bottom)];
  }

  /** @param {string} kind @param {number} point @param {Child[]} shapes */
  #placed(kind, point, ...shapes) {
    const style = `transform:${translation(this.at(point))}`;
    return svg("g", { class: kind, "data-row": this.animation.rows[point], style }, shapes);
  }

  /** @param {string} kind @param {number[]} points */
  #line(kind, points) {
    return svg("polyline", { class: kind, points: points.map((point) => this.at(point)).join(" ") });
  }

  /** @param {string} kind @param {number} point @param {number} r */
  #ring(kind, point, r) {
    const [cx, cy] = this.at(point);
    return svg("circle", { class: kind, "data-row": this.animation.rows[point], cx, cy, r });
  }

  /**
   * @param {number} point
   * @param {number} radius
   * @param {string} style
   * @param {string | undefined} text
   */
  #note(point, radius, style, text) {
    const box = boxAround(this.at(point), radius);
    if (text) this.labels.beside(box, [style, text]);
    this.labels.taken.push(box);
  }

  /** @param {number} point @param {string} fill */
  #medoid(point, fill) {
    const pixels = this.animation.images[point];
    const half = pixels ? 1.7 * this.size : this.size;
    this.labels.taken.push(boxAround(this.at(point), half));
    if (pixels) {
      const square = (/** @type {number} */ side) => ({
        x: -side,
        y: -side,
        width: 2 * side,
        height: 2 * side,
      });
      const image = svg("image", { ...square(half - 3), href: imageAddress(pixels) });
      return this.#placed("medoid", point, svg("rect", { ...square(half), rx: 3, fill }), image);
    }
    const d = this.panel.means ? crossPath(1.1 * half) : diamondPath(half);
    return this.#placed("medoid", point, svg("path", { class: "rim", d }), svg("path", { d, fill }));
  }

  #trails() {
    for (const { cluster, path } of this.frame.trails ?? []) {
      this.under.push(this.#line("trail", path), this.#ring("left", path[0], 3));
      const keyframes = path.map((point) => ({ transform: translation(this.at(point)) }));
      if (this.animate) this.medoids[cluster].animate(keyframes, GLIDE);
    }
  }

  #flags() {
    const flags = this.frame.flags ?? [];
    for (const { name, fate, boxes: own } of flags) {
      const boxes = own.map((box) => this.#onScreen(box));
      if (boxes.length > 1)
        this.under.push(svg("polygon", { class: "merged", points: hullOf(boxes, 2).join(" ") }));
      this.labels.tag(boxes, true, ["name", name], ["fate", fate]);
    }
    return flags.flatMap(({ names }) => names);
  }

  #choices() {
    const { chosen, gone, reach, barred } = this.frame;
    const { size, under } = this;
    if (chosen) {
      under.push(this.#ring(this.animate ? "chosen arriving" : "chosen", chosen.point, size + 5));
      this.#note(chosen.point, size + 5, "note", chosen.label);
    }
    if (gone) {
      under.push(this.#placed("gone", gone.point, svg("path", { d: diamondPath(size) })));
      this.#note(gone.point, size, "against", gone.label);
    }
    if (reach) {
      under.push(this.#line("reach", [reach.start, reach.point]), this.#ring("target", reach.point, 5));
      this.#note(reach.point, 6, "note", reach.label);
    }
    if (barred) {
      under.push(
        this.#line("reach in-vain", [barred.start, barred.point]),
        this.#placed("barred", barred.point, svg("path", { d: "M-5-5L5 5M-5 5L5-5" })),
      );
      this.#note(barred.point, 6, "against", barred.label);
    }
  }

  /** @param {string[]} flagged */
  #tags(flagged) {
    for (const { name, value, valueText, box } of this.groups) {
      if (this.frame.glow)
        this.labels.tag([box], true, [value >= 0.1 ? "strong" : "chance", `${name}: ${valueText}`]);
      else if (!flagged.includes(name)) this.labels.tag([box], false, ["name", name]);
    }
  }

  /** @param {import("./labels.js").Circle} circle @param {string} label */
  #ball({ cx, cy, r }, label) {
    const { width, height } = this.screen;
    const out = r + 0.8 * this.labels.fontSize;
    const places = BALL_LABEL_ANGLES.map((angle) => [cx + out * Math.cos(angle), cy + out * Math.sin(angle)]);
    const seen = places.filter(([across, down]) => across > 0 && across < width && down > 0 && down < height);
    this.labels.at(seen, ["of-ball", label]);
    this.under.unshift(svg("circle", { class: "ball", cx, cy, r }));
  }

  /** The medoids' own names, and every point's where there are few. */
  #names() {
    const { names, count } = this.animation;
    const { medoids } = this.frame;
    if (!names || medoids.length > MOST_NAMED) return;
    for (const point of this.panel.means ? [] : medoids) this.#note(point, this.size, "strong", names[point]);
    if (count > MOST_NAMED) return;
    names.forEach((name, point) => {
      if (!medoids.includes(point)) this.#note(point, 4, "name", name);
    });
  }
}

/**
 * Labels keep clear of the `fixtures`, elements that lie over the same picture.
 * @param {Element} layer
 * @param {Drawing} drawing
 * @param {Element[]} fixtures
 */
export function drawMarks(layer, drawing, fixtures) {
  const { x, y } = layer.getBoundingClientRect();
  const taken = fixtures
    .map((element) => element.getBoundingClientRect())
    .map(({ left, top, right, bottom }) => [left - x, top - y, right - x, bottom - y]);
  layer.replaceChildren(...new Marks(drawing, getComputedStyle(layer), taken).nodes);
}
