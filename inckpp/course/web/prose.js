// The course's words, which have **bold**, *italics* and paragraphs.

import { html } from "../../player/web/dom.js";

/** @param {string} text */
export function emphasised(text) {
  return text.split(/(\*\*.+?\*\*|\*.+?\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith("**") ? html("b", {}, part.slice(2, -2)) : html("i", {}, part.slice(1, -1));
  });
}

/** @param {string} text */
export function paragraphs(text) {
  return text.split("\n\n").map((paragraph) => html("p", {}, emphasised(paragraph)));
}
