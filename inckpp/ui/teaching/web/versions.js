// A drawing and its earlier versions. The tab stores them, so a reload or another page loses none.

import { recall, remember } from "../../../player/web/storage.js";

const MOST_VERSIONS = 200;

/** @typedef {{ strokes: Stroke[], generated: boolean }} Version `generated` means that none is by hand. */

export class Versions {
  /** @param {Version} first What the sheet holds if nothing is stored. */
  constructor(first) {
    /**
     * Versions share most strokes, so each stroke is stored once.
     * @type {{ edition: string, strokes: Stroke[], versions: { strokes: number[], generated: boolean }[] } |
     * null}
     */
    const stored = recall("sessionStorage", "drawing");
    /** The last of the generator's sheets that was taken. */
    this.edition = stored?.edition ?? "";
    this.all = stored?.versions.map(({ strokes, generated }) => ({
      strokes: strokes.map((number) => stored.strokes[number]),
      generated,
    })) ?? [first];
  }

  get current() {
    return this.all.at(-1);
  }

  /**
   * Of a row of generated sheets only the last is kept, so one Undo leads back to a drawing.
   * @param {Version} version
   */
  add(version) {
    if (version.generated && this.current.generated) this.all.pop();
    this.all = [...this.all, version].slice(-MOST_VERSIONS);
  }

  /** Says whether the current version, at least, is stored. The oldest are left out where room is short. */
  store() {
    for (let count = this.all.length; count >= 1; count = Math.floor(count / 2)) {
      const kept = this.all.slice(-count);
      const strokes = [...new Set(kept.flatMap((version) => version.strokes))];
      const numbers = new Map(strokes.map((stroke, number) => [stroke, number]));
      const versions = kept.map((version) => ({
        ...version,
        strokes: version.strokes.map((one) => numbers.get(one)),
      }));
      if (remember("sessionStorage", "drawing", { edition: this.edition, strokes, versions })) return true;
    }
    return false;
  }
}
