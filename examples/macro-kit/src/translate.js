/** @type {Map<string, string>} The translation of each message. */
export const translations = new Map();

/** @type {(message: string, values: Record<string, unknown>) => string} */
export const translate = (message, values) =>
  (translations.get(message) ?? message).replace(/\{([^{}]+)\}/g, (written, key) =>
    Object.hasOwn(values, key) ? String(values[key]) : written,
  );
