// Which points belong to which centre, drawn under the points: as regions, or as lines.

/**
 * The part of a polygon that is no farther from one place than from another.
 * @param {Place[]} polygon
 * @param {Place} site
 * @param {Place} other
 */
function nearerPart(polygon, [x, y], [otherX, otherY]) {
  const lead = (/** @type {Place} */ [u, v]) =>
    (2 * u - x - otherX) * (x - otherX) + (2 * v - y - otherY) * (y - otherY);
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [here, there] = [lead(from), lead(to)];
    const crossing = from.map((value, axis) => value + ((to[axis] - value) * here) / (here - there));
    return [here >= 0 && from, here * there < 0 && crossing].filter(Boolean);
  });
}

/**
 * Right only where the picture is true to the distances.
 * @param {CanvasRenderingContext2D} context
 * @param {Drawing} drawing
 */
export function drawRegions(context, { panel, frame, screen, at }) {
  // Between a move and the next assignment, the regions are still those of the old centres.
  const sites = (frame.sites ?? frame.medoids).map(at);
  const { width, height } = screen;
  const corners = [-2, width + 2].flatMap((x) =>
    (x < 0 ? [-2, height + 2] : [height + 2, -2]).map((y) => [x, y]),
  );
  sites.forEach((site, cluster) => {
    context.beginPath();
    for (const [x, y] of sites.reduce((part, other) => nearerPart(part, site, other), corners))
      context.lineTo(x, y);
    context.closePath();
    context.fillStyle = context.strokeStyle = panel.colours[cluster];
    context.globalAlpha = 0.13;
    context.fill();
    context.globalAlpha = 0.5;
    context.stroke();
  });
}

/** @param {CanvasRenderingContext2D} context @param {Drawing} drawing */
export function drawLines(context, { animation, panel, frame, at }) {
  const labels = animation.layers[frame.labels];
  const sample = frame.onSample && animation.layers[frame.focus];
  context.globalAlpha = Math.min(0.7, 12 / Math.sqrt(animation.count));
  for (let point = 0; labels && point < animation.count; point++) {
    if (sample && !sample[point]) continue;
    context.strokeStyle = panel.colours[labels[point]];
    context.beginPath();
    for (const [x, y] of [at(point), at(frame.medoids[labels[point]])]) context.lineTo(x, y);
    context.stroke();
  }
}
