// Compiled compile-time code, kept from job to job so that the engine's optimizations last.
// A script's value is a function that has not run yet, so no state passes between jobs.
'use strict';

/** @import { Platform } from './platform.js' */

const MOST_SCRIPTS = 256;
const MOST_CHARACTERS = 8e6;

/** @type {Map<string, Function>} The one used longest ago comes first. */
const scripts = new Map();
let characters = 0;

/**
 * @param {Platform} platform
 * @param {string} text
 * @param {string} name For stack traces and debuggers.
 * @returns {Function}
 */
function scriptFor(platform, text, name) {
  const key = `${name}\0${text}`;
  const script = scripts.get(key) ?? platform.evaluate(text, name);
  if (!scripts.delete(key)) characters += key.length;
  scripts.set(key, script);
  for (const oldest of scripts.keys()) {
    if (scripts.size <= MOST_SCRIPTS && characters <= MOST_CHARACTERS) break;
    scripts.delete(oldest);
    characters -= oldest.length;
  }
  return script;
}

module.exports = { scriptFor };
