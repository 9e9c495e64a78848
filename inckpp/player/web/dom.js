// Building elements. Strings become text nodes, never markup, so users' names stay text.

const ICONS = {
  back: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3",
  check: "M5 13l4 4L19 7",
  cross: "M6 6l12 12M18 6L6 18",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  expand: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

/**
 * @template {Element} Kind
 * @param {Kind} node
 * @param {Attributes} attributes Those that begin with "on" are listeners.
 * @param {Child[]} children
 */
function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (value !== undefined && value !== null) node.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (Array.isArray(child)) furnish(node, {}, child);
    else if (child || child === 0) node.append(child instanceof Node ? child : String(child));
  }
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Replace all that an element holds.
 * @param {Element} element
 * @param {Child[]} children
 */
export function refill(element, ...children) {
  element.replaceChildren();
  furnish(element, {}, children);
}

/** @param {keyof ICONS} name */
export function icon(name) {
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": true },
    svg("path", { d: ICONS[name] }),
  );
}

/** @param {keyof ICONS} name @param {string} label @param {() => unknown} onclick */
export function iconButton(name, label, onclick) {
  return html("button", { type: "button", "aria-label": label, title: label, onclick }, icon(name));
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/**
 * A cleared 2-D context, in CSS pixels, as sharp as the screen.
 * @param {HTMLCanvasElement} canvas
 */
export function freshContext(canvas) {
  const ratio = Math.min(window.devicePixelRatio, 2);
  canvas.width = Math.round(canvas.clientWidth * ratio);
  canvas.height = Math.round(canvas.clientHeight * ratio);
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  return context;
}

/** @param {CanvasRenderingContext2D} context @param {Place} place @param {number} radius */
export function dot(context, [x, y], radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

/**
 * Where a pointer event fell, from the element's top left corner.
 * @param {MouseEvent} event
 * @param {Element} element
 * @returns {[number, number]}
 */
export function pointerAt(event, element) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/**
 * How far down its page an element lies, however the page is scrolled.
 * @param {Element} element
 */
export function pageTop(element) {
  let top = element.getBoundingClientRect().top;
  for (let node = element.parentNode; node; node = node instanceof ShadowRoot ? node.host : node.parentNode)
    if (node instanceof Element) top += node.scrollTop;
  return Math.round(top);
}

/**
 * On the screen, where down is positive.
 * @type {Record<string, Place>}
 */
export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Stand in for a mouse: the arrow keys move a cursor over the element, and Enter clicks.
 * @param {HTMLElement} element
 * @param {Record<"move" | "press", (x: number, y: number) => void>} actions
 */
export function keyboardCursor(element, { move, press }) {
  /** @type {Place | null} */
  let at = null;
  element.addEventListener("keydown", (event) => {
    const direction = DIRECTIONS[event.key];
    if (event.target !== element || (!direction && event.key !== "Enter")) return;
    event.preventDefault();
    const size = [element.clientWidth, element.clientHeight];
    const stride = event.shiftKey ? 4 : 20;
    at ??= size.map((side) => side / 2);
    if (direction) at = at.map((value, axis) => clamp(value + stride * direction[axis], 0, size[axis]));
    const act = direction ? move : press;
    act(at[0], at[1]);
  });
}
