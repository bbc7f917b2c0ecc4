// `@ts-ignore` and `@ts-expect-error` cover the next line, and a macro moves lines. So one that is
// in or above a use is hidden from the checker, and applied to problems once they are in the source.
'use strict';

const { read } = require('../index.js');
const { Lines } = require('./lines.js');

/** @import { Analysis, Span } from '../analysis/types.js' */
/** @import { Directive } from './types.js' */

/** Of a block comment, TypeScript reads only the last line. */
const DIRECTIVE = /^(?:\/\/\/?|\/\*(?:[^]*\n)?\s*[/*]*)\s*@ts-(expect-error|ignore).*$/;

/** @type {(offset: number, lines: Lines) => Span} */
function lineCoveredFrom(offset, lines) {
  let line = lines.positionOf(offset).line + 1;
  while (line < lines.count && /^\s*(?:\/\/|$)/.test(lines.textOf(line))) line++;
  return { start: lines.offsetOf(line), end: lines.offsetOf(line + 1) };
}

/**
 * @param {string} source
 * @param {string} filename
 * @param {Analysis} analysis
 * @returns {Directive[]}
 */
function directivesAtUses(source, filename, { uses }) {
  if (uses.length === 0 || !source.includes('@ts-')) return [];
  const lines = new Lines(source);
  /** @type {(start: number, covers: Span) => boolean} */
  const isAtUse = (start, covers) => uses.some((use) => use.start < covers.end && start < use.end);
  // To tell comments from other text takes long, and few files have a directive near a use.
  const signs = [...source.matchAll(/@ts-(?:expect-error|ignore)/g)];
  if (!signs.some(({ index }) => isAtUse(index, lineCoveredFrom(index, lines)))) return [];
  return read(source, { filename }).comments.flatMap(({ text, start, end }) => {
    const kind = DIRECTIVE.exec(text)?.[1];
    if (!kind) return [];
    const covers = lineCoveredFrom(end, lines);
    if (!isAtUse(start, covers)) return [];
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
