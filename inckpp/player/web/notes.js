// What stands beside a picture: the sentence, the table of shares and the pseudocode.

import { html } from "./dom.js";

const SAME_SE = 0.001; // a smaller difference is a medoid or two one point apart
const NUMBER = /((?<![\w.])(?<!(?:[Cc]lass|[Cc]luster|[Cc]entre|[Pp]oint) )\d+(?:[.,]\d+)*(?:e[+-]\d+)?%?)/;

/** @param {string} text */
function withBoldNumbers(text) {
  return text.split(NUMBER).map((part, index) => (index % 2 ? html("b", {}, part) : part));
}

/** @param {string} kind @param {number} share @param {string} text */
function bar(kind, share, text) {
  const fill = html("i", { style: `width:${100 * share}%` });
  return html("td", { class: kind }, html("div", {}, html("span", {}, text), html("u", {}, fill)));
}

/** @param {SharesTable} table @param {Panel} panel @param {boolean} pair */
function sharesTable({ title, columns, rows, kind }, { title: owner, colours }, pair) {
  // Both columns share one scale, on which the longest bar is full. Two tables must share it too.
  const longest = pair ? 1 : Math.max(...rows.flatMap(({ share, value }) => [share, value]));
  const row = (/** @type {SharesRow} */ { name, cluster, share, shareText, value, valueText }) =>
    html(
      "tr",
      {},
      html(
        "th",
        { scope: "row", title: name },
        cluster !== undefined && html("i", { class: "swatch", style: `background:${colours[cluster]}` }),
        name,
      ),
      bar("size", share / longest, shareText),
      bar(kind, value / longest, valueText),
    );
  const heads = columns.map((column) => html("th", { scope: "col" }, column));
  return html(
    "table",
    {},
    html("caption", {}, title),
    html("thead", {}, html("tr", {}, html("td", {}, pair && owner), heads)),
    html("tbody", {}, rows.map(row)),
  );
}

/** @typedef {{ panel: Panel, frame: ShownFrame }} Shown */

/**
 * With no classes to judge by, SE decides.
 * @param {Shown} own
 * @param {Shown} rival
 */
function againstRival(own, rival) {
  if ([own, rival].some(({ panel, frame }) => panel.means || frame.unfinished)) return "";
  const excess = own.frame.se / rival.frame.se - 1;
  if (!Number.isFinite(excess) || Math.abs(excess) < SAME_SE) return "";
  return excess > 0 ? `SE ${Number((100 * excess).toPrecision(2))}% higher` : "the lower SE";
}

/** @param {string[]} texts */
function longest(texts) {
  return texts.reduce((best, text) => (text.length > best.length ? text : best), "");
}

/**
 * The terms in sight. A file that stands `alone` has no page to spell out the algorithms' names.
 * @param {Recording} animation
 * @param {boolean} alone
 */
export function glossary({ panels, classes, note }, alone) {
  const terms = new Map(
    panels.filter((panel) => alone && panel.spelledOut).map((panel) => [panel.title, panel.spelledOut]),
  );
  if (panels.some((panel) => !panel.means))
    terms
      .set("◆ Medoid", "the real point at a cluster's centre")
      .set("SE", "sum of errors, the points' distances to their medoids; lower is better");
  if (panels.some((panel) => panel.means)) terms.set("✚ Mean", "a cluster's average, not a real point");
  if (panels.length === 1 && panels[0].slider)
    terms.set("σ, σᵢ", "the points' spread about their mean, and about point i");
  const entries = [...terms].map(([term, meaning]) => html("span", {}, html("b", {}, term), `: ${meaning}.`));
  const notes = [classes.length && "The algorithms never see the classes.", note].filter(Boolean);
  return [...entries, ...notes.map((text) => html("span", {}, text))];
}

export class Notes {
  /**
   * In a `pair` of panels, each has a heading that takes the verdict, and a table says whose it is.
   * @param {Recording} animation
   * @param {AlgorithmRuns} panel
   * @param {boolean} pair
   */
  constructor({ tables }, panel, pair) {
    this.tables = tables;
    this.pair = pair;
    const style = `--colour:${panel.colour}`;
    // Room is kept for the longest words, so that none are cut and the picture holds still between steps.
    const frames = panel.runs.flatMap(({ phases }) =>
      phases.flatMap(({ summary, moves }) => [summary, ...moves]),
    );
    const caption = longest(frames.map(({ title, text }) => `${title}\n${text}`));
    this.verdict = html("mark", { "data-longest": longest(frames.map(({ verdict }) => verdict ?? "")) });
    this.detail = html("small");
    this.heading = html("h2", { style }, panel.title, this.detail, pair && this.verdict);
    this.story = html("div", { class: "story", style, "data-longest": caption, "aria-atomic": true });
    this.shares = html("div", { class: "shares", style });
    this.lines = panel.pseudocode.map(({ text, indent }) =>
      html("li", { style: `--indent:${indent}` }, text),
    );
    this.code = html(
      "ol",
      { class: "code", tabindex: pair ? null : 0, "aria-label": `${panel.title} in pseudocode` },
      this.lines,
    );
  }

  /**
   * At the end of a pair, `rival` is the other panel and its frame.
   * @param {Panel} panel
   * @param {ShownFrame} frame
   * @param {boolean} quietly
   * @param {Shown | null} rival
   */
  show(panel, frame, quietly, rival) {
    const { pair, verdict } = this;
    this.detail.textContent = panel.detail;
    verdict.textContent = frame.verdict ?? (rival ? againstRival({ panel, frame }, rival) : "");
    verdict.className = frame.right ? "right" : "wrong";
    if (frame.frayed || !frame.verdict) verdict.className = "plain";
    if (frame === this.frame) return;
    /** @type {ShownFrame} */
    this.frame = frame;
    this.story.setAttribute("aria-live", quietly ? "off" : "polite");
    this.story.replaceChildren(
      html(
        "div",
        {},
        html("h3", {}, frame.title),
        html("p", {}, withBoldNumbers(frame.text), !pair && [" ", verdict]),
      ),
    );
    const table = this.tables[frame.table];
    this.shares.replaceChildren(table ? sharesTable(table, panel, pair) : "");
    this.lines.forEach((line, index) => {
      line.classList.toggle("run", Boolean(frame.linesRun?.includes(index)));
      if (index === frame.line) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    });
    if (pair) return; // It shows only the current line, and measuring would lay out the page once more.
    const { offsetTop, offsetHeight } = this.lines[frame.line];
    this.code.scrollTop = offsetTop - (this.code.clientHeight - offsetHeight) / 2;
  }
}
