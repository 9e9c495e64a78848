// From values of the data to pixels and back, for the player, the lesson's pictures and the sketch pad.

/**
 * Show a box of values in the middle of an element, with one scale for both axes.
 * @param {Element} element
 * @param {Box} box
 * @param {number} margin The pixels that stay free on every side.
 * @returns {Transform}
 */
export function fitted({ clientWidth: width, clientHeight: height }, [left, bottom, right, top], margin) {
  const fit = Math.min((width - 2 * margin) / (right - left), (height - 2 * margin) / (top - bottom));
  const scale = Math.max(fit, Number.MIN_VALUE); // an element may be smaller than its margins
  const x = (/** @type {number} */ value) => width / 2 + (value - (left + right) / 2) * scale;
  const y = (/** @type {number} */ value) => height / 2 - (value - (bottom + top) / 2) * scale;
  return {
    width,
    height,
    scale,
    x,
    y,
    pixel: (place) => [x(place[0]), y(place[1])],
    value: (pixel) => [(pixel[0] - x(0)) / scale, (y(0) - pixel[1]) / scale],
  };
}
