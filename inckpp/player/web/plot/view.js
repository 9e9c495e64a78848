// Which part of the data is on screen. Panels share one View, so their zoom is linked.

import { clamp, pointerAt } from "../dom.js";
import { fitted } from "./transform.js";

const MAX_ZOOM = 2000;
const MARGIN = 0.065; // of the shorter side, left free for labels
const LEAST_MARGIN = 16; // pixels
const RULED_MARGIN = 62; // pixels, where there are ticks too

export class View {
  /** @param {Recording} animation @param {() => void} changed */
  constructor(animation, changed) {
    this.leastMargin = animation.ruler ? RULED_MARGIN : LEAST_MARGIN;
    // The animation's coordinates are centred on 0, and the longer side of their box is 1.
    this.span = animation.span;
    this.changed = changed;
    this.zoom = 1;
    this.centre = [0, 0];
  }

  /** @param {Element} element */
  over(element) {
    const side = Math.min(element.clientWidth, element.clientHeight);
    const margin = clamp(this.leastMargin, MARGIN * side, side / 4);
    const corners = [-1, 1].flatMap((way) =>
      this.centre.map((value, axis) => value + (way * this.span[axis]) / (2 * this.zoom)),
    );
    return fitted(element, corners, margin);
  }

  /**
   * Zoom, keeping what lies under the pixel (x, y) in place.
   * @param {number} factor
   * @param {Element} element
   */
  zoomBy(factor, element, x = element.clientWidth / 2, y = element.clientHeight / 2) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, MAX_ZOOM);
    const growth = this.zoom / before - 1;
    this.panBy(growth * (element.clientWidth / 2 - x), growth * (element.clientHeight / 2 - y), element);
  }

  /** @param {number} right @param {number} down @param {Element} element */
  panBy(right, down, element) {
    const { scale } = this.over(element);
    const moved = [this.centre[0] - right / scale, this.centre[1] + down / scale];
    this.centre = moved.map((value, axis) => {
      const reach = this.zoom > 1 ? this.span[axis] / 2 : 0;
      return clamp(value, -reach, reach);
    });
    this.changed();
  }
}

/**
 * Pinch or Ctrl-wheel to zoom, drag to pan. A plain wheel is left to scroll the page.
 * @param {HTMLElement} element
 * @param {View} view
 * @param {(x: number, y: number) => void} tapped
 */
export function followGestures(element, view, tapped) {
  /** @type {Map<number, [number, number]>} */
  const pointers = new Map();
  let travelled = 0;
  element.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    view.zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 100), element, ...pointerAt(event, element));
  });
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointerAt(event, element));
    travelled = 0;
  });
  element.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = pointerAt(event, element);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    /** @type {(a: Place, b: Place) => number} */
    const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    pointers.set(event.pointerId, to);
    travelled += gap(from, to);
    if (other) view.zoomBy(gap(to, other) / Math.max(gap(from, other), 1), element, ...other);
    else view.panBy(to[0] - from[0], to[1] - from[1], element);
  });
  element.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < 6) tapped(...pointerAt(event, element));
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
}
