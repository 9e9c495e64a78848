// A recorded animation: unpacking what packing.py wrote, and laying its frames out in time.

/** @param {string} packed */
export async function unpack(packed) {
  const zipped = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const end = bytes.indexOf(0);
  /** @type {Recording} */
  const animation = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  animation.layers = [];
  animation.bases.forEach((base, index) => {
    const start = end + 1 + index * animation.count;
    const layer = bytes.subarray(start, start + animation.count);
    if (base !== null) {
      for (let point = 0; point < animation.count; point++) layer[point] ^= animation.layers[base][point];
    }
    animation.layers.push(layer);
  });
  return animation;
}

/** @param {StretchStop[]} stops @param {number} stretch */
export function nearestStop(stops, stretch) {
  const gap = (/** @type {StretchStop} */ stop) => Math.abs(stop.stretch - stretch);
  return stops.reduce((best, stop) => (gap(stop) < gap(best) ? stop : best));
}

/**
 * Each panel with its run for a λ. One run serves several λ, so its frames get their candidates here.
 * @param {Recording} animation
 * @param {number} stretch
 * @returns {Panel[]}
 */
export function panelsAt(animation, stretch) {
  return animation.panels.map((panel) => {
    if (!panel.slider) return { ...panel, ...panel.runs[0] };
    const { run, text, focus, table, ball, verdict, ...stop } = nearestStop(panel.slider.stops, stretch);
    const detail = `λ = ${stop.stretch}`;
    /** @type {(frame: Frame) => ShownFrame} */
    const completed = (frame) => ({
      ...frame,
      ...(frame.candidates && { focus, table, ball: ball && { ...ball, label: `candidates, ${detail}` } }),
      ...(frame.countsCandidates && { text: `${frame.text} ${text}`.trim() }),
      ...(run === 0 && { verdict, unfinished: true }),
      ...(run === null && { title: `Let go to run it at ${detail}`, unfinished: true }),
    });
    const { colours, phases } = panel.runs[run ?? 0];
    const own = phases.map(({ summary, moves }) => ({
      summary: completed(summary),
      moves: moves.map(completed),
    }));
    return { ...panel, detail, colours, phases: own };
  });
}

/**
 * The stops of the scrub bar, each with one frame for each panel. A run with less to show waits.
 * @param {Panel[]} panels
 * @param {boolean} everyMove
 * @returns {Stop[]}
 */
export function timeline(panels, everyMove) {
  const stops = [];
  const phaseCount = Math.max(...panels.map((panel) => panel.phases.length));
  for (let phase = 0; phase < phaseCount; phase++) {
    const sequences = panels.map(({ phases }) => {
      const { summary, moves } = phases[phase] ?? phases.at(-1);
      if (!everyMove) return [summary];
      return phase < phases.length ? moves : moves.slice(-1);
    });
    for (let move = 0; move < Math.max(...sequences.map((frames) => frames.length)); move++) {
      stops.push({ phase, move, frames: sequences.map((frames) => frames[move] ?? frames.at(-1)) });
    }
  }
  return stops;
}
