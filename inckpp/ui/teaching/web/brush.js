// The points that a click or a stroke lays down.

import { clamp } from "../../../player/web/dom.js";

function normal() {
  return Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
}

/**
 * Points about a place. One that would fall off the sheet is drawn again.
 * @param {Place} place
 * @param {number} count
 * @param {number} spread The standard deviation.
 * @param {PadData} sheet
 */
export function spray(place, count, spread, { size, margin }) {
  /** @type {(wanted: number, axis: number) => number} */
  const scatter = (wanted, axis) => {
    const centre = clamp(wanted, margin, size[axis] - margin);
    for (;;) {
      const value = Math.round(100 * (centre + spread * normal())) / 100;
      if (value >= margin && value <= size[axis] - margin) return value;
    }
  };
  return Array.from({ length: count }, () => place.map(scatter));
}

/**
 * The class of a point under this place, so that drawing on a class adds to it; else the first free name.
 * @param {Place} place
 * @param {Stroke[]} strokes
 * @param {string[]} names
 */
export function classAt([x, y], strokes, names) {
  const touches = (/** @type {Stroke} */ { name, points }) =>
    names.includes(name) && points.some((p) => Math.hypot(p[0] - x, p[1] - y) < 1);
  return (
    strokes.findLast(touches)?.name ?? names.find((name) => !strokes.some((stroke) => stroke.name === name))
  );
}
