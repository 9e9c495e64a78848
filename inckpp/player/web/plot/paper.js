// Squared paper with ticks, from which a point's coordinates can be read.

import { svg } from "../dom.js";

const NARROWEST_SQUARE = 11; // pixels
const TICK_SPACING = 34; // pixels, for a number of up to three characters
const CHARACTER_WIDTH = 8;
const WHOLE_FROM = 4; // on an axis that spans this many units, no square is smaller than 1

/**
 * The least of 1, 2, 5, 10, 20 and so on, in either direction, that is at least `size`.
 * @param {number} size
 */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/** @param {number} low @param {number} high @param {number} step */
function multiples(low, high, step) {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

/**
 * The values that get a line, and those that get a number.
 * @param {number} low
 * @param {number} high
 * @param {number} pixels
 */
function divisions(low, high, pixels) {
  const perPixel = (high - low) / pixels;
  const square = roundStep(Math.max(NARROWEST_SQUARE * perPixel, high - low >= WHOLE_FROM ? 1 : 0));
  const lines = multiples(low, high, square);
  const longest = Math.max(...lines.map((value) => String(value).length));
  const tick = roundStep(
    Math.max(square, Math.max(TICK_SPACING, (longest + 1) * CHARACTER_WIDTH) * perPixel),
  );
  const ticksAreOnLines = Math.abs(tick / square - Math.round(tick / square)) < 0.01;
  return {
    lines: ticksAreOnLines ? lines : multiples(low, high, tick / 5),
    ticks: multiples(low, high, tick),
  };
}

/**
 * @param {Transform} screen
 * @param {Box} area The pixels that the paper covers. The ticks stand outside, to the left and below.
 * @param {Ruler} ruler
 */
export function squaredPaper(
  screen,
  [left, top, right, bottom],
  { origin, unit } = { origin: [0, 0], unit: [1, 1] },
) {
  if (right <= left || bottom <= top) return [];
  const [low, high] = [screen.value([left, bottom]), screen.value([right, top])].map((corner) =>
    corner.map((value, axis) => origin[axis] + value * unit[axis]),
  );
  const across = divisions(low[0], high[0], right - left);
  const up = divisions(low[1], high[1], bottom - top);
  const x = (/** @type {number} */ value) => screen.x((value - origin[0]) / unit[0]);
  const y = (/** @type {number} */ value) => screen.y((value - origin[1]) / unit[1]);
  const lines = [
    ...across.lines.map((value) => `M${x(value)} ${top}V${bottom}`),
    ...up.lines.map((value) => `M${left} ${y(value)}H${right}`),
  ];
  return [
    svg("path", { class: "squares", d: lines.join("") }),
    ...across.ticks.map((value) => svg("text", { class: "tick", x: x(value), y: bottom + 11 }, `${value}`)),
    ...up.ticks.map((value) => svg("text", { class: "tick up", x: left - 5, y: y(value) }, `${value}`)),
  ];
}
