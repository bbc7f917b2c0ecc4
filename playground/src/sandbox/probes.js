// Has a script tell thrown.js of the values that it throws or rejects with.
//
// Nothing outside the script sees a `throw` in an async function. The `reject` of an executor could
// be seen by replacing `Promise`, but that changes the order in which promises settle.

import { javascriptLanguage } from '@codemirror/lang-javascript';

/** @import { Position } from '../types.js' */
/** @typedef {{ at: number, text: string }} Insertion */

/**
 * In the order of the script. None has a line break.
 * @param {string} script
 * @returns {Insertion[]}
 */
function findProbes(script) {
  /** @type {Insertion[]} */
  const insertions = [];
  /** @type {(probe: string, range: { from: number, to: number }) => void} */
  const wrap = (probe, { from, to }) =>
    void insertions.push({ at: from, text: ` ${probe}((` }, { at: to, text: '))' });
  /** @param {{ from: number, to: number } | null} range */
  const textOf = (range) => (range ? script.slice(range.from, range.to) : '');

  const cursor = javascriptLanguage.parser.parse(script).cursor();
  do {
    // This parser is an editor's, and guesses at what it does not know.
    if (cursor.type.isError) return [];
    if (cursor.name === 'ThrowStatement') {
      const value = cursor.node.getChild('Expression');
      if (value && !/^new \w*Error\(/.test(textOf(value))) wrap('__thrown', value);
    } else if (cursor.name === 'NewExpression') {
      const executor = cursor.node.getChild('ArgList')?.getChild('Expression');
      const isPromise = textOf(cursor.node.getChild('Expression')) === 'Promise';
      if (isPromise && executor && executor.prevSibling?.name !== 'Spread')
        wrap('__executor', executor);
    }
  } while (cursor.next());
  return insertions.sort((one, other) => one.at - other.at);
}

/**
 * @param {string} script
 * @returns {{ probed: string, withoutProbes: (position: Position) => Position }}
 */
export function addProbes(script) {
  const insertions = findProbes(script);
  const pieces = insertions.map(
    ({ at, text }, index) => script.slice(insertions[index - 1]?.at ?? 0, at) + text,
  );
  const lineStarts = [0, ...Array.from(script.matchAll(/\n/g), ({ index }) => index + 1)];
  return {
    probed: pieces.join('') + script.slice(insertions.at(-1)?.at ?? 0),
    withoutProbes({ line, column }) {
      const start = lineStarts[line - 1];
      let offset = start + column - 1;
      for (const { at, text } of insertions)
        if (at >= start && at < offset) offset = Math.max(offset - text.length, at);
      return start === undefined ? { line, column } : { line, column: offset - start + 1 };
    },
  };
}
