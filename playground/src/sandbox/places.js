// From a place in the running script back to one in the source.

import { TraceMap, decodedMappings, originalPositionFor } from '@jridgewell/trace-mapping';
import { isEdited } from '../program.js';

/** @import { Position, Runnable } from '../types.js' */

/**
 * Code that a bundled macro wrote is put down to the visitor's last token before it.
 * @param {TraceMap} map
 * @param {number} line From 1.
 * @param {number} column From 0.
 */
function lastOwnToken(map, line, column) {
  const lines = decodedMappings(map);
  const fileOf = (/** @type {number} */ source) => map.sources[source] ?? '';
  for (let index = line - 1; index >= 0; index--) {
    const segment = lines[index]?.findLast(
      ([start, source]) =>
        (index < line - 1 || start <= column) && source !== undefined && isEdited(fileOf(source)),
    );
    if (segment && segment.length !== 1) {
      const file = fileOf(segment[1]).replace('/', '');
      return { file, line: segment[2] + 1, column: segment[3] + 1 };
    }
  }
}

/** @param {Runnable['sourceMaps']} sourceMaps */
export function createPlaceFinder(sourceMaps) {
  const [toOutput, toSource] = sourceMaps.map((text) => new TraceMap(text));
  return (/** @type {Position} */ inScript) => {
    const { line, column } = originalPositionFor(toOutput, {
      line: inScript.line,
      column: Math.max(inScript.column - 1, 0),
    });
    return line === null ? undefined : lastOwnToken(toSource, line, column);
  };
}
