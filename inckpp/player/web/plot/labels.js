// Words on the picture, kept clear of each other, of the medoids and, where possible, of the points.

import { clamp, svg } from "../dom.js";
import { coverage } from "./coverage.js";

const LINE_HEIGHT = 1.1;
const GAPS = [4, 9, 15]; // pixels between a label and what it names, in order of liking
const LEADER_GAPS = [12, 24, 40, 60]; // the same, with a line between them
const CLEARLY_NEARER = 8; // pixels

/** @typedef {[style: string, text: string]} Line */
/** @typedef {{ box: Box, lines: Line[], hidden: number }} Label `hidden` counts the points that it covers. */
/** @typedef {{ cx: number, cy: number, r: number }} Circle */

/**
 * Boxes are [left, top, right, bottom] in pixels.
 * @param {Box} a
 * @param {Box} b
 */
function overlaps(a, b) {
  return [0, 1].every((axis) => a[axis] < b[axis + 2] && b[axis] < a[axis + 2]);
}

/** @param {Place} place @param {Box} box */
function distance([x, y], [left, top, right, bottom]) {
  return Math.hypot(x - clamp(x, left, right), y - clamp(y, top, bottom));
}

/** @param {Box} box */
function middleOf([left, top, right, bottom]) {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** @param {Place} place @param {Box} box */
function distanceToMiddle(place, box) {
  return distance(place, boxAround(middleOf(box), 0));
}

/** @param {Box} a @param {Box} b */
function gapBetween(a, b) {
  return Math.hypot(...[0, 1].map((axis) => Math.max(a[axis] - b[axis + 2], b[axis] - a[axis + 2], 0)));
}

/** @param {Box} box @param {Circle} circle */
function crosses(box, { cx, cy, r }) {
  /** @type {(axis: number, centre: number) => number} */
  const reach = (axis, centre) => Math.max(centre - box[axis], box[axis + 2] - centre);
  return distance([cx, cy], box) < r + 2 && Math.hypot(reach(0, cx), reach(1, cy)) > r - 2;
}

/** @param {Place} place @param {number} halfWidth */
export function boxAround([x, y], halfWidth, halfHeight = halfWidth) {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** A label is a list of lines, each a pair of a style and a text. One with no free place is left out. */
export class Labels {
  /**
   * A label covers the points as little as it can, and neither the boxes `taken` nor the `ball`'s outline.
   * @param {Drawing} drawing
   * @param {CSSStyleDeclaration} font
   * @param {Box[]} crowds
   * @param {Box[]} taken
   * @param {Circle | undefined} ball
   */
  constructor({ animation, screen }, { fontSize, fontFamily }, crowds, taken, ball) {
    this.screen = screen;
    this.crowds = crowds;
    this.taken = taken;
    this.ball = ball;
    this.covered = coverage(animation, screen);
    this.fontSize = Number.parseFloat(fontSize);
    /** @type {Node[]} */
    this.nodes = [];
    ruler.font = `${fontSize} ${fontFamily}`;
  }

  /** @param {Place[]} places @param {Line[]} lines */
  at(places, ...lines) {
    this.#write(this.#best(places, lines));
  }

  /** @param {Box} box @param {Line[]} lines */
  beside(box, ...lines) {
    this.at(this.#around(box, lines), ...lines);
  }

  /**
   * Name some of the `crowds` from a place that is clearly theirs or, if it is `needed`, with a line to one.
   * @param {Box[]} boxes
   * @param {boolean} needed
   * @param {Line[]} lines
   */
  tag(boxes, needed, ...lines) {
    const others = this.crowds.filter((crowd) => !boxes.some((box) => String(box) === String(crowd)));
    // A few strays can stretch a box, so the middles count too. A crowd that lies around this one does not.
    /** @type {(label: Box, box: Box) => boolean} */
    const isClear = (label, box) =>
      others.every(
        (crowd) =>
          !distance(middleOf(crowd), box) ||
          (gapBetween(label, crowd) >= gapBetween(label, box) + CLEARLY_NEARER &&
            distanceToMiddle(middleOf(label), crowd) >= distanceToMiddle(middleOf(label), box)),
      );
    const bestOf = (/** @type {number[]} */ gaps, /** @type {typeof isClear} */ suits) =>
      boxes
        .map((box) => ({
          to: box,
          ...this.#best(this.#around(box, lines, gaps), lines, (label) => suits(label, box)),
        }))
        .filter(({ box }) => box)
        .sort((a, b) => a.hidden - b.hidden)[0];
    const near = bestOf(GAPS, isClear);
    const far = needed && near?.hidden !== 0 && bestOf(LEADER_GAPS, () => true);
    if (!far || (near && near.hidden <= far.hidden)) return this.#write(near);
    /** @type {(box: Box, place: Place) => Place} */
    const nearestIn = ([left, top, right, bottom], [x, y]) => [clamp(x, left, right), clamp(y, top, bottom)];
    const start = nearestIn(far.box, middleOf(far.to));
    const end = nearestIn(far.to, start).map((value, axis) => (value + middleOf(far.to)[axis]) / 2);
    this.nodes.unshift(
      svg("polyline", { class: "leader", points: [start, end].join(" ") }),
      svg("circle", { class: "leader end", cx: end[0], cy: end[1], r: 2 }),
    );
    this.#write(far);
  }

  /**
   * The label at the first free place among those that hide the fewest points.
   * @param {Place[]} places
   * @param {Line[]} lines
   * @param {(label: Box) => boolean} suits
   */
  #best(places, lines, suits = () => true) {
    const halfSize = this.#halfSize(lines);
    return places
      .map((place) => boxAround(this.#inView(place, halfSize), halfSize[0], halfSize[1]))
      .filter((box) => !this.taken.some((other) => overlaps(box, other)))
      .filter((box) => !(this.ball && crosses(box, this.ball)) && suits(box))
      .map((box) => ({ box, lines, hidden: this.covered(box) }))
      .sort((a, b) => a.hidden - b.hidden)[0];
  }

  /** @param {Label | undefined} label */
  #write(label) {
    if (!label) return;
    const [left, top, right] = label.box;
    this.taken.push(label.box);
    label.lines.forEach(([style, text], line) => {
      const y = top + (line + 0.5) * LINE_HEIGHT * this.fontSize;
      this.nodes.push(svg("text", { class: `label ${style}`, x: (left + right) / 2, y }, text));
    });
  }

  /**
   * The places next to a box, those at its corners last; none if its middle is out of sight.
   * @param {Box} box
   * @param {Line[]} lines
   */
  #around(box, lines, gaps = GAPS) {
    const [left, top, right, bottom] = box;
    const [x, y] = middleOf(box);
    if (distance([x, y], [0, 0, this.screen.width, this.screen.height])) return [];
    const halfSize = this.#halfSize(lines);
    /** @type {(middles: number[], levels: number[]) => (gap: number) => Place[]} */
    const ring = (middles, levels) => (gap) => {
      const [across, down] = halfSize.map((half) => half + gap);
      return [
        ...middles.flatMap((middle) => [top - down, bottom + down].map((level) => [middle, level])),
        ...levels.flatMap((level) => [right + across, left - across].map((side) => [side, level])),
      ];
    };
    return [...gaps.flatMap(ring([x], [y])), ...gaps.flatMap(ring([left, right], [top, bottom]))];
  }

  /** @param {Place} place @param {number[]} halfSize */
  #inView([x, y], [across, down]) {
    return [clamp(x, across, this.screen.width - across), clamp(y, down, this.screen.height - down)];
  }

  /** @param {Line[]} lines */
  #halfSize(lines) {
    // With some to spare, for bold letters.
    const width = 1.1 * Math.max(...lines.map(([, text]) => ruler.measureText(text).width));
    return [width / 2 + 1, (LINE_HEIGHT * this.fontSize * lines.length) / 2];
  }
}
