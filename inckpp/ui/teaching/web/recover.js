// After a reload the server has no drawing. This sends it the one that the tab has stored.

import { Outbox } from "../../../player/web/outbox.js";
import { Versions } from "./versions.js";

/** @type {WeakMap<Node, Outbox>} */
const outboxes = new WeakMap();

/** @param {Mounting<unknown>} mounting */
export function mount(mounting) {
  const { parentElement } = mounting;
  if (outboxes.has(parentElement)) return outboxes.get(parentElement).update(mounting);
  const outbox = new Outbox(parentElement);
  outboxes.set(parentElement, outbox);
  outbox.update(mounting);
  const { current } = new Versions({ strokes: [], generated: true });
  if (current.strokes.length) outbox.post({ ...current, restored: true });
}
