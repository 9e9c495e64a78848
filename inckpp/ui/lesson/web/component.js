// The lesson as a component of the app, which gets its chapters and runs from the server.

import { Lesson } from "../../../course/web/lesson.js";
import { Outbox } from "../../../player/web/outbox.js";

/** @typedef {{ chapter: ChapterEntry, run: PackedRun | null }} LessonData */

class ServedLesson {
  /** @param {HTMLElement | ShadowRoot} parent */
  constructor(parent) {
    this.outbox = new Outbox(parent);
    /** @type {Map<string, PackedRun>} */
    this.runs = new Map();
    this.lesson = new Lesson((name) => this.#fetchRun(name));
    this.lesson.element.addEventListener("click", (event) => this.#followLink(event));
    parent.append(this.lesson.element);
  }

  /** @param {Mounting<LessonData>} mounting */
  update(mounting) {
    const { chapter, run } = mounting.data;
    const { lesson } = this;
    this.outbox.update(mounting);
    if (run) this.runs.set(run.name, run);
    if (run && run.name === this.wanted?.name) this.wanted.resolve(run);
    if (chapter.number === lesson.chapter?.number) return;
    const isTurned = Boolean(lesson.chapter);
    lesson.show(chapter);
    if (!isTurned) return;
    // The link that turned the page is gone, and with it the keyboard's place. A phone is left far down.
    lesson.heading.focus({ preventScroll: true });
    document.querySelector(".stMain")?.scrollTo(0, 0);
  }

  /** @param {string} name @returns {Promise<PackedRun>} */
  async #fetchRun(name) {
    if (this.runs.has(name)) return this.runs.get(name);
    this.outbox.post({ run: name });
    return new Promise((resolve) => {
      this.wanted = { name, resolve };
    });
  }

  /**
   * Loading the address would start a new visit, without the visitor's data.
   * @param {MouseEvent} event
   */
  #followLink(event) {
    const link = event.target instanceof Element && event.target.closest("a[href]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const href = link.getAttribute("href");
    if (href !== `?chapter=${this.lesson.chapter.number}`) this.outbox.post({ href });
  }
}

/** @type {WeakMap<Node, ServedLesson>} */
const lessons = new WeakMap();

/** @param {Mounting<LessonData>} mounting */
export function mount(mounting) {
  const { parentElement } = mounting;
  if (!lessons.has(parentElement)) lessons.set(parentElement, new ServedLesson(parentElement));
  const served = lessons.get(parentElement);
  served.update(mounting);
  return () => served.lesson.close();
}
