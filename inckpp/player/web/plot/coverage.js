// How much of the cloud a box on the screen would hide. A grid keeps that cheap for thousands of points.

const GRID_STEP = 2;
const CLEARANCE = 5; // pixels from a point's middle: its dot, and a little air

/**
 * A function from a box to the number of cells, in it or close by, that hold a point.
 * @param {Recording} animation
 * @param {Transform} screen
 * @returns {(box: Box) => number}
 */
export function coverage(animation, screen) {
  const cell = (/** @type {number} */ pixel) => Math.floor(pixel / GRID_STEP);
  const [columns, rows] = [cell(screen.width) + 1, cell(screen.height) + 1];
  const filled = new Uint8Array(columns * rows);
  for (let point = 0; point < animation.count; point++) {
    const [column, row] = [cell(screen.x(animation.x[point])), cell(screen.y(animation.y[point]))];
    if (column >= 0 && column < columns && row >= 0 && row < rows) filled[row * columns + column] = 1;
  }
  return ([left, top, right, bottom]) => {
    const [first, last] = [
      Math.max(cell(left - CLEARANCE), 0),
      Math.min(cell(right + CLEARANCE), columns - 1),
    ];
    const lastRow = Math.min(cell(bottom + CLEARANCE), rows - 1);
    let count = 0;
    for (let row = Math.max(cell(top - CLEARANCE), 0); row <= lastRow; row++)
      for (let column = first; column <= last; column++) count += filled[row * columns + column];
    return count;
  };
}
