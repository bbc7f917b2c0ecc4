export const format = (value) => JSON.stringify(value) ?? String(value);
