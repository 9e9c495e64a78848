// What outlasts a reload. A browser may refuse to store anything, and the page must then work without.

/**
 * @typedef {"localStorage" | "sessionStorage"} Store The first is kept for good, the second while the tab is
 * open.
 */

/**
 * What was stored, or null.
 * @param {Store} store
 * @param {string} name
 */
export function recall(store, name) {
  try {
    return JSON.parse(window[store].getItem(`inckpp.${name}`));
  } catch {
    return null;
  }
}

/**
 * Says whether the value was stored.
 * @param {Store} store
 * @param {string} name
 * @param {unknown} value
 */
export function remember(store, name, value) {
  try {
    window[store].setItem(`inckpp.${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
