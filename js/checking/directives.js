// `@ts-ignore` and `@ts-expect-error` cover the next line, and a macro moves lines. So one that is
// in or above a use is hidden from the checker, and applied to problems once they are in the source.
'use strict';

const { read } = require('../index.js');
const { Lines } = require('./lines.js');

/** @import { Analysis } from '../analysis/types.js' */
/** @import { Directive } from './types.js' */

/** Of a block comment, TypeScript reads only the last line. */
const DIRECTIVE = /^(?:\/\/\/?|\/\*(?:[^]*\n)?\s*[/*]*)\s*@ts-(expect-error|ignore).*$/;

/**
 * @param {string} source
 * @param {string} filename
 * @param {Analysis} analysis
 * @returns {Directive[]}
 */
function directivesAtUses(source, filename, { uses }) {
  if (uses.length === 0 || !source.includes('@ts-')) return [];
  const lines = new Lines(source);
  return read(source, { filename }).comments.flatMap(({ text, start, end }) => {
    const kind = DIRECTIVE.exec(text)?.[1];
    if (!kind) return [];
    let line = lines.positionOf(end).line + 1;
    while (line < lines.count && /^\s*(?:\/\/|$)/.test(lines.textOf(line))) line++;
    const covers = { start: lines.offsetOf(line), end: lines.offsetOf(line + 1) };
    if (!uses.some((use) => use.start < covers.end && start < use.end)) return [];
    return [{ start, end, text, expectsError: kind === 'expect-error', covers }];
  });
}

/**
 * The code, at its own length, in which those directives are ordinary comments.
 * @param {Analysis} analysis
 * @param {Directive[]} directives
 */
function withoutDirectives({ code, toSource }, directives) {
  if (directives.length === 0) return code;
  return code.replace(/@(?=ts-(?:expect-error|ignore))/g, (sign, offset) => {
    // A comment that has moved with a token is not a copy, and is known only by its text.
    const { start, end } = toSource(offset, offset + 1);
    const isUsers = directives.some(
      (each) =>
        each.start < end &&
        start < each.end &&
        code.startsWith(each.text.slice(each.text.lastIndexOf('@ts-')), offset),
    );
    return isUsers ? ' ' : sign;
  });
}

module.exports = { directivesAtUses, withoutDirectives };
