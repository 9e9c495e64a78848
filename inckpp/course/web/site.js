// The static site's pages. Each piece of data is a script under data/, which calls `receive`.

import { html } from "../../player/web/dom.js";
import { Gallery } from "./gallery.js";
import { Lesson } from "./lesson.js";

const received = new Map();

/** @param {string} name @param {unknown} contents */
export function receive(name, contents) {
  received.set(name, contents);
}

/** @param {string} name */
async function load(name) {
  if (!received.has(name)) {
    const script = html("script", { src: `data/${name}.js` });
    await new Promise((resolve) =>
      document.head.append(Object.assign(script, { onload: resolve, onerror: resolve })),
    );
    script.remove();
  }
  if (received.has(name)) return received.get(name);
  throw new Error(
    `The file data/${name}.js could not be loaded. Check the connection or, on a disk, that the whole folder is unpacked.`,
  );
}

/** @param {HTMLElement} parent @param {number} count The number of chapters. */
export async function openLesson(parent, count) {
  const wanted = new URLSearchParams(location.search).get("chapter") ?? "1";
  const isKnown = /^[1-9]\d*$/.test(wanted) && Number(wanted) <= count;
  const notice = (/** @type {string} */ text) => parent.append(html("p", { role: "alert" }, text));
  if (!isKnown) notice(`The link names no chapter from 1 to ${count}, so this is the first.`);
  /** @type {ChapterEntry | void} */
  const chapter = await load(`chapter-${isKnown ? wanted : 1}`).catch((error) => notice(error.message));
  if (!chapter) return;
  const lesson = new Lesson(load);
  parent.append(lesson.element);
  lesson.show(chapter);
  document.title = `${chapter.title} · ${document.title}`;
}

/**
 * Among several runs, the address names the one that shows.
 * @param {HTMLElement} parent
 * @param {SeriesEntry[]} series
 * @param {boolean} compact
 */
export function openGallery(parent, series, compact) {
  const linked = () => new URLSearchParams(location.search).get("run") ?? series[0].runs[0].name;
  const fetchRun = (/** @type {string} */ name) => {
    if (name !== linked()) history.replaceState(null, "", `?run=${name}`);
    return load(name);
  };
  const gallery = new Gallery(series, fetchRun, { compact, linked: true, alone: true });
  parent.append(gallery.element);
  gallery.show(linked());
}
