// The lesson: the list of chapters, then a chapter's words beside its picture. The app and the site both show it.

import { html, icon, refill } from "../../player/web/dom.js";
import { recall, remember } from "../../player/web/storage.js";
import { Gallery } from "./gallery.js";
import { paragraphs } from "./prose.js";
import { ScenePicture } from "./scene.js";

/**
 * The text of the option that the student chose, by the chapter's number.
 * @typedef {Record<number, string>} Predictions
 */

export class Lesson {
  /** @param {import("./gallery.js").FetchRun} fetchRun */
  constructor(fetchRun) {
    this.fetchRun = fetchRun;
    /** @type {Predictions} */
    this.predictions = {};
    this.list = html("nav", { class: "chapters", "aria-label": "Chapters" });
    this.heading = html("h1", { tabindex: -1 });
    this.idea = html("div", { class: "idea" });
    this.question = html("div", { class: "question" });
    this.outcome = html("div", { role: "status" });
    this.picture = html("div", { class: "picture" });
    this.onward = html("div", { class: "onward" });
    const parts = [this.idea, this.question, this.picture, this.onward];
    this.element = html("div", { class: "lesson" }, this.list, html("div", { class: "chapter" }, parts));
  }

  /** @param {ChapterEntry} chapter */
  show(chapter) {
    this.chapter = chapter;
    this.#change({});
    this.heading.textContent = chapter.title;
    refill(this.idea, this.heading, paragraphs(chapter.idea));
    this.guesses = chapter.options.map((text) =>
      html("button", { type: "button", "aria-label": text, onclick: () => this.#predict(text) }),
    );
    const guesses = html(
      "div",
      { class: "guesses", role: "group", "aria-label": "Your prediction" },
      this.guesses,
    );
    refill(this.question, paragraphs(`**Predict.** ${chapter.question}`), guesses, this.outcome);
    this.#draw();
  }

  /** Call it once the element has left the page. */
  close() {
    this.gallery?.close();
  }

  /** The number of the chosen option, or -1. */
  get #prediction() {
    return this.chapter.options.indexOf(this.predictions[this.chapter.number]);
  }

  /**
   * What is stored is read first, as another tab may have added to it.
   * @param {Predictions} changes
   */
  #change(changes) {
    this.predictions = { ...this.predictions, ...recall("localStorage", "predictions"), ...changes };
    if (Object.keys(changes).length) remember("localStorage", "predictions", this.predictions);
  }

  /**
   * Only the first guess is a prediction.
   * @param {string} text
   */
  #predict(text) {
    if (this.#prediction >= 0) return;
    this.#change({ [this.chapter.number]: text });
    this.#draw();
  }

  #askAgain() {
    this.#change({ [this.chapter.number]: "" });
    this.#draw();
    this.heading.focus();
  }

  #draw() {
    const { number, labels, options, right, answer, invitation, links } = this.chapter;
    const prediction = this.#prediction;
    const isAnswered = prediction >= 0;
    const entries = labels.map((label, index) =>
      html(
        "a",
        {
          href: `?chapter=${index + 1}`,
          "aria-label": `${index + 1} · ${label}`,
          "aria-current": index + 1 === number ? "page" : null,
        },
        index + 1,
        html("span", { class: "words" }, ` · ${label}`),
      ),
    );
    refill(this.list, entries);
    // The buttons stay after the answer, so that the keyboard's focus does too.
    this.guesses.forEach((button, option) => {
      const isMarked = isAnswered && (option === right || option === prediction);
      refill(button, isMarked && icon(option === right ? "check" : "cross"), options[option]);
      button.setAttribute("aria-pressed", String(option === prediction));
    });
    const [kind, verdict] = prediction === right ? ["answer right", "Right."] : ["answer", "Not quite."];
    refill(
      this.outcome,
      isAnswered && html("div", { class: kind }, paragraphs(`**${verdict}** ${answer}`)),
      isAnswered && paragraphs(`**Now try.** ${invitation}`),
    );
    const next = `Chapter ${number + 1}: ${labels[number]}`;
    const onward = [
      number < labels.length &&
        html("a", { class: "next", href: `?chapter=${number + 1}` }, next, icon("next")),
      links.map(({ label, href }) => html("a", { href }, label)),
      html("button", { type: "button", class: "plain", onclick: () => this.#askAgain() }, "Predict again"),
    ];
    refill(this.onward, isAnswered && onward);
    this.#showPicture(isAnswered);
  }

  /** @param {boolean} isAnswered */
  #showPicture(isAnswered) {
    const { chapter } = this;
    const scene = isAnswered ? chapter.scene : chapter.still;
    this.picture.replaceChildren();
    this.close();
    this.gallery = scene ? null : new Gallery(chapter.series, this.fetchRun, { compact: true });
    this.picture.append(scene ? new ScenePicture(scene, chapter).element : this.gallery.element);
    this.gallery?.show();
  }
}
