// The templates of a module that is imported for syntax. They come from another job, whose contexts
// and positions mean nothing in this one.
'use strict';

const { MACRO_CONTEXT } = require('../../syntax/objects.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { TemplateItem } from '../../protocol/index.js' */
/** @import { Evaluable } from '../platform.js' */

/**
 * Makes them templates of whichever macro is running, which still point into their own file.
 * @param {Evaluable} evaluable
 * @param {Core} core
 * @returns {TemplateItem[][]}
 */
function adopt({ templates, sources }, core) {
  /** @type {Map<number, number>} How far the positions of each source move, by its start. */
  const shifts = new Map();

  /** @param {number} position */
  function moved(position) {
    const source = sources.findLast(([start]) => start <= position);
    if (!source) return 0;
    const [start, path, text] = source;
    if (!shifts.has(start)) shifts.set(start, core.ask({ type: 'source', path, text }) - start);
    return position + Number(shifts.get(start));
  }

  /** @type {(part: any) => any} */
  function adopted(part) {
    if (typeof part !== 'object' || part === null) return part;
    if (!Array.isArray(part))
      return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, adopted(value)]));
    if (typeof part[0] !== 'number') return part.map(adopted);
    const [kind, content, flags, , start, end, ...rest] = part;
    return [kind, adopted(content), flags, MACRO_CONTEXT, moved(start), moved(end), ...rest];
  }

  return adopted(templates);
}

module.exports = { adopt };
