// The source with its uses and definitions blanked out, offset for offset.
//
// In an expansion the imports of macros are gone and those of helpers have come. Here they are as
// written, so this is what a checker organises. A last export names all that the blanks mention.
'use strict';

const { WORD } = require('../checking/words.js');
const { Projection } = require('./projection.js');
const { applied, blanked, encloses } = require('./spans.js');
const { Tokens } = require('./tokens.js');

/** @import { CodeRange } from '../analysis/types.js' */
/** @import { View } from '../checking/view.js' */
/** @import { Span } from './types.js' */

/** A block of letters, into which an operator's characters are moved to make it a name. */
const LETTERS = 0x1400;

/** @param {string} operator */
const disguised = (operator) =>
  operator.replace(/[^]/g, (each) => String.fromCharCode(LETTERS + each.charCodeAt(0)));

/** @param {View} view */
function skeletonOf({ file, source, analysis }) {
  const { links } = Tokens.of(file, source);
  const own = analysis.definitions.filter((each) => each.file === file);
  /** @type {Span[]} */
  const all = [...analysis.uses, ...own, ...links.filter((link) => link.isForSyntax)];
  all.sort((a, b) => a.start - b.start || b.end - a.end);

  let text = source;
  const mentioned = new Set(analysis.imports.map(({ name }) => name.split('.')[0]));
  /** @type {Span[]} */
  const blanks = [];
  for (const { start, end } of all) {
    if (start < (blanks.at(-1)?.end ?? 0)) continue;
    const written = source.slice(start, end);
    blanks.push({ start, end });
    text = blanked(text, { start, end });
    for (const word of written.match(WORD) ?? []) mentioned.add(word);
  }

  const names = new Map();
  for (const link of links.filter((each) => !blanks.some((span) => encloses(span, each)))) {
    for (const { kind, start, end } of link.braces?.children ?? []) {
      if (kind !== 'parens') continue;
      const name = disguised(source.slice(start, end));
      names.set(name, source.slice(start, end));
      mentioned.add(name);
      text = applied(text, { start, end, text: name });
    }
  }

  const imported = links.filter(({ keyword }) => keyword === 'import');
  const bound = imported.flatMap(({ start, end }) => text.slice(start, end).match(WORD) ?? []);
  const kept = bound.filter((name) => mentioned.has(name) && !/^(?:import|as|from)$/.test(name));
  const ending = `\n;\n\nexport { ${kept.map((name, index) => `${name} as _${index}`).join(', ')} };\n`;
  const ranges = rangesAround(blanks, source.length, ending.length);
  return Object.assign(new Projection(source, text + ending, ranges, names), { isSkeleton: true });
}

/** @type {(blanks: Span[], length: number, added: number) => CodeRange[]} */
function rangesAround(blanks, length, added) {
  const cuts = [0, ...blanks.flatMap(({ start, end }) => [start, end]), length];
  /** @type {CodeRange[]} */
  const ranges = cuts.slice(1).map((end, index) => {
    const span = { start: cuts[index], end };
    return { kind: index % 2 === 0 ? 'verbatim' : 'template', code: span, source: span };
  });
  const code = { start: length, end: length + added };
  return [...ranges, { kind: 'added', code, source: { start: length, end: length } }];
}

module.exports = { skeletonOf };
