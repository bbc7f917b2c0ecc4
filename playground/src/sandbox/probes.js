// Puts the probes that compiler/probes.js found into a script, and takes them out of its places.

/** @import { Insertion, Position } from '../types.js' */

/**
 * @param {string} script
 * @param {Insertion[]} insertions
 * @returns {{ probed: string, withoutProbes: (position: Position) => Position }}
 */
export function addProbes(script, insertions) {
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
