// Thousands of dots, written straight into pixels. Without a graphics card, as many arcs take longer than a frame.

/** @typedef {(x: number, y: number, radius: number, colour: number, opacity: number) => void} Dot */

/**
 * Calls `paint` with a function that draws one dot, and lays the result over the context.
 * @param {CanvasRenderingContext2D} context
 * @param {Transform} screen
 * @param {(dot: Dot) => void} paint
 */
export function drawDots(context, screen, paint) {
  const ratio = context.getTransform().a;
  const image = new ImageData(Math.round(screen.width * ratio), Math.round(screen.height * ratio));
  const { data, width, height } = image;
  paint((across, down, size, colour, opacity) => {
    const x = across * ratio - 0.5;
    const y = down * ratio - 0.5;
    const reach = size * ratio + 0.5; // the edge fades over one pixel
    const right = Math.min(x + reach, width - 1);
    const bottom = Math.min(y + reach, height - 1);
    for (let row = Math.max(Math.ceil(y - reach), 0); row <= bottom; row++) {
      const rise = (row - y) * (row - y);
      for (let column = Math.max(Math.ceil(x - reach), 0); column <= right; column++) {
        const alpha = opacity * Math.min(reach - Math.sqrt((column - x) * (column - x) + rise), 1);
        if (alpha <= 0) continue;
        const at = 4 * (row * width + column);
        const total = alpha + (data[at + 3] / 255) * (1 - alpha);
        const share = alpha / total;
        data[at] += ((colour >> 16) - data[at]) * share;
        data[at + 1] += (((colour >> 8) & 255) - data[at + 1]) * share;
        data[at + 2] += ((colour & 255) - data[at + 2]) * share;
        data[at + 3] = 255 * total;
      }
    }
  });
  const sheet = new OffscreenCanvas(width, height);
  sheet.getContext("2d").putImageData(image, 0, 0);
  context.globalAlpha = 1;
  context.drawImage(sheet, 0, 0, width / ratio, height / ratio);
}
