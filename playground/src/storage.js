// What the page remembers between visits, as JSON. A browser may refuse storage or run out of it.

const PREFIX = 'sweet-rs.';

/**
 * @template T
 * @param {(storage: Storage) => T} action
 * @returns {T | null} Null if it was refused.
 */
function withStorage(action) {
  try {
    return action(localStorage);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @returns {unknown}
 */
export function recall(key) {
  return withStorage((storage) => JSON.parse(storage.getItem(PREFIX + key) ?? 'null'));
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it was stored.
 */
export function remember(key, value) {
  return withStorage((storage) => storage.setItem(PREFIX + key, JSON.stringify(value))) !== null;
}

/** @param {string} key */
export function forget(key) {
  withStorage((storage) => storage.removeItem(PREFIX + key));
}

/** @param {string} start */
export function keysStartingWith(start) {
  const keys = withStorage(Object.keys) ?? [];
  return keys
    .filter((key) => key.startsWith(PREFIX + start))
    .map((key) => key.slice(PREFIX.length));
}
