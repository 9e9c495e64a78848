// The points, on a 2-D canvas: it needs no graphics card, and keeps an exported file small.

import { clamp } from "../dom.js";
import { drawLines, drawRegions } from "./assignment.js";
import { drawDots } from "./dots.js";
import { drawGlow } from "./glow.js";

/**
 * Returns the colours of the points that were drawn faded.
 * @param {CanvasRenderingContext2D} context
 * @param {Drawing} drawing
 * @returns {string[]}
 */
export function drawCloud(context, drawing) {
  const { animation, panel, frame, screen, shown } = drawing;
  const labels = animation.layers[frame.labels];
  const shades = animation.layers[frame.shades];
  const focus = animation.layers[frame.focus];
  if (frame.glow) drawGlow(context, animation, shades, screen);
  if (shown.has("regions") && animation.faithful) drawRegions(context, drawing);
  if (shown.has("lines")) drawLines(context, drawing);
  const byClass = shown.has("classes") && animation.classes.length > 0;

  const radius = clamp(Math.min(screen.width, screen.height) / (3 * Math.sqrt(animation.count)), 2, 4);
  const faded = new Set();
  drawDots(context, screen, (dot) => {
    let [colour, code] = ["", 0];
    for (const inFocus of focus ? [false, true] : [true]) {
      for (let point = 0; point < animation.count; point++) {
        if ((!focus || focus[point] > 0) !== inFocus) continue;
        // A point outside the sample belongs to no cluster yet.
        const cluster = inFocus || !frame.onSample ? labels?.[point] : null;
        const own = byClass ? animation.classColours[animation.classes[point]] : panel.colours[cluster];
        const wanted = own ?? animation.neutral;
        if (wanted !== colour) [colour, code] = [wanted, Number.parseInt(wanted.slice(1), 16)];
        if (!inFocus) faded.add(colour);
        const shade = shades && inFocus ? shades[point] / 255 : 0.4;
        const opacity = inFocus ? 0.6 + 0.4 * shade : drawing.faint;
        dot(
          screen.x(animation.x[point]),
          screen.y(animation.y[point]),
          radius * (0.7 + 0.8 * shade),
          code,
          opacity,
        );
      }
    }
  });
  return [...faded];
}
