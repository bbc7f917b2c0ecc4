/** @import { Language, Program } from './types.js' */

/** @param {Language} language */
export const filenameOf = (language) => `main.${language}`;

/**
 * Whether a name in a diagnostic, step or map is that of the edited source.
 * @param {string | null} file
 */
export const isEdited = (file) => /^\/?main\.\w+$/.test(file ?? '');

/**
 * @param {any} value
 * @returns {value is Program}
 */
export const isProgram = (value) =>
  typeof value?.source === 'string' && ['js', 'ts', 'tsx'].includes(value.language);

/**
 * @param {Program} one
 * @param {Program} other
 */
export const isSameProgram = (one, other) =>
  one.source === other.source && one.language === other.language;
