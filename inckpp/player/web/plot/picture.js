// The step on screen as a PNG file, sharp enough for a slide.

import { dot, html } from "../dom.js";
import { drawCloud } from "./cloud.js";

const SHARPNESS = 3;
const PADDING = 14;
const LINE = 24;
const PAINT = [
  "opacity",
  "fill",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
];

/**
 * An image has neither the page's styles nor its fonts, so the shapes take theirs along and the words stay
 * out.
 * @param {SVGSVGElement} marks
 */
async function shapesOf(marks) {
  const copy = /** @type {SVGSVGElement} */ (marks.cloneNode(true));
  const originals = marks.querySelectorAll("*");
  /** @type {NodeListOf<SVGElement>} */
  const shapes = copy.querySelectorAll("*");
  shapes.forEach((shape, index) => {
    const style = getComputedStyle(originals[index]);
    for (const name of PAINT) shape.style.setProperty(name, style.getPropertyValue(name));
    if (shape.matches("text")) shape.remove();
  });
  copy.setAttribute("width", String(marks.clientWidth));
  copy.setAttribute("height", String(marks.clientHeight));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

/**
 * Write an element's text where it stands on the plot.
 * @param {CanvasRenderingContext2D} context
 * @param {Element} element
 * @param {DOMRect} origin
 * @param {string} background
 */
function copyText(context, element, origin, background) {
  const { fontStyle, fontWeight, fontSize, fontFamily, fill, color, writingMode } = getComputedStyle(element);
  const { x, y, width, height } = element.getBoundingClientRect();
  const room = Math.max(width, height) + 1;
  context.save();
  context.translate(x - origin.x + width / 2, y - origin.y + height / 2);
  if (writingMode.startsWith("vertical")) context.rotate(-Math.PI / 2);
  Object.assign(context, {
    font: `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`,
    fillStyle: element.matches("text") ? fill : color,
    strokeStyle: background,
    lineWidth: 3,
    lineJoin: "round",
    textAlign: "center",
  });
  context.strokeText(element.textContent, 0, 0, room);
  context.fillText(element.textContent, 0, 0, room);
  context.restore();
}

/** @param {CanvasRenderingContext2D} context @param {Element} swatch @param {DOMRect} origin */
function copySwatch(context, swatch, origin) {
  const { backgroundColor, opacity } = getComputedStyle(swatch);
  const { x, y, width } = swatch.getBoundingClientRect();
  context.save();
  Object.assign(context, { fillStyle: backgroundColor, globalAlpha: Number(opacity) });
  dot(context, [x - origin.x + width / 2, y - origin.y + width / 2], width / 2);
  context.restore();
}

/** @param {import("./plot.js").Plot[]} plots @param {string} title @returns {Promise<Blob>} */
export async function pictureOf(plots, title) {
  const papers = await Promise.all(plots.map(({ paper }) => shapesOf(paper)));
  const shapes = await Promise.all(plots.map(({ marks }) => shapesOf(marks)));
  const { width, height } = plots[0].drawing.screen;
  const { backgroundColor, color, fontFamily } = getComputedStyle(plots[0].element);
  const size = [PADDING + plots.length * (width + PADDING), height + 3 * LINE + 2 * PADDING];
  const canvas = html("canvas", { width: SHARPNESS * size[0], height: SHARPNESS * size[1] });
  const context = canvas.getContext("2d");
  context.scale(SHARPNESS, SHARPNESS);
  Object.assign(context, { fillStyle: backgroundColor, textBaseline: "middle" });
  context.fillRect(0, 0, size[0], size[1]);
  context.translate(PADDING, PADDING + 3 * LINE);
  /** @type {(text: string, line: number, font: string, room: number) => void} */
  const write = (text, line, font, room) => {
    Object.assign(context, { fillStyle: color, font: `${font} ${fontFamily}` });
    context.fillText(text, 0, (line - 2.6) * LINE, room);
  };
  write(title, 0, "700 17px", size[0] - 2 * PADDING);
  plots.forEach(({ drawing, element, canvas: original }, index) => {
    const { panel, frame } = drawing;
    const score = frame.seText && `${panel.means ? "Sum of squares" : "SE"} ${frame.seText}`;
    write(`${plots.length > 1 ? `${panel.title}. ` : ""}${frame.title}`, 1, "600 15px", width);
    write([score, frame.verdict].filter(Boolean).join("   "), 2, "14px", width);
    context.save();
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    context.drawImage(papers[index], 0, 0, width, height);
    drawCloud(context, drawing);
    context.drawImage(shapes[index], 0, 0, width, height);
    const origin = original.getBoundingClientRect();
    for (const words of element.querySelectorAll("text, .axis, .key span"))
      copyText(context, words, origin, backgroundColor);
    for (const swatch of element.querySelectorAll(".key .swatch")) copySwatch(context, swatch, origin);
    context.restore();
    context.translate(width + PADDING, 0);
  });
  return new Promise((resolve) => canvas.toBlob(resolve));
}
