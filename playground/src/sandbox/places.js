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
  const before = (lines[line - 1] ?? []).filter(([start]) => start <= column);
  for (const segment of [...lines.slice(0, line - 1).flat(), ...before].reverse()) {
    if (segment.length === 1) continue;
    const file = map.sources[segment[1]];
    if (file && isEdited(file))
      return { file: file.replace('/', ''), line: segment[2] + 1, column: segment[3] + 1 };
  }
}

/**
 * @param {Position} inScript
 * @param {Runnable['sourceMaps']} sourceMaps
 */
export function placeInSource(inScript, [toOutput, toSource]) {
  const { line, column } = originalPositionFor(new TraceMap(toOutput), {
    line: inScript.line,
    column: Math.max(inScript.column - 1, 0),
  });
  return line === null ? undefined : lastOwnToken(new TraceMap(toSource), line, column);
}
