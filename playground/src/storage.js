// What the page remembers between visits. A browser may refuse storage, and then it remembers
// nothing.

/**
 * @param {string} key
 * @returns {unknown}
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`sweet-rs.${key}`) ?? 'null');
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`sweet-rs.${key}`, JSON.stringify(value));
  } catch {
    // Editing goes on without a saved copy.
  }
}
