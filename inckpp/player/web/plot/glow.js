// The glow under the points: a smoothed map of where the next draw is likely to land.
// Dots alone would mislead, because two thousand of them can hide behind each other.

const CELL = 4;
const GLOW = [255, 186, 8];
const REACH = 12; // cells
const BELL = Array.from({ length: REACH + 1 }, (_, gap) => Math.exp(-((gap / 4.8) ** 2)));

/**
 * Blurs along rows and writes the result transposed, so two passes cover both axes.
 * @param {Float32Array} values
 * @param {number} columns
 * @param {number} rows
 */
function blur(values, columns, rows) {
  const result = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = values[row * columns + column];
      if (!value) continue;
      const last = Math.min(column + REACH, columns - 1);
      for (let near = Math.max(column - REACH, 0); near <= last; near++)
        result[near * rows + row] += value * BELL[Math.abs(near - column)];
    }
  }
  return result;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Recording} animation
 * @param {Uint8Array} shades
 * @param {Transform} screen
 */
export function drawGlow(context, animation, shades, screen) {
  const columns = Math.ceil(screen.width / CELL);
  const rows = Math.ceil(screen.height / CELL);
  let mass = new Float32Array(columns * rows);
  for (let point = 0; point < animation.count; point++) {
    const column = Math.floor(screen.x(animation.x[point]) / CELL);
    const row = Math.floor(screen.y(animation.y[point]) / CELL);
    if (column < 0 || column >= columns || row < 0 || row >= rows) continue;
    mass[row * columns + column] += animation.weights[point] * shades[point] ** 2;
  }
  mass = blur(blur(mass, columns, rows), rows, columns);

  const peak = mass.reduce((a, b) => Math.max(a, b), 0);
  if (!peak) return;
  const image = new ImageData(columns, rows);
  mass.forEach((value, cell) => {
    if (value) image.data.set([...GLOW, 215 * (value / peak) ** 0.6], 4 * cell);
  });
  const sheet = new OffscreenCanvas(columns, rows);
  sheet.getContext("2d").putImageData(image, 0, 0);
  context.drawImage(sheet, 0, 0, columns * CELL, rows * CELL);
}
