// From a stack of the running script back to a place in the source.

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
 * @param {Position[]} frames Innermost first.
 * @param {Runnable['sourceMaps']} sourceMaps
 */
export function placeInSource(frames, [toOutput, toSource]) {
  const frame = frames.find(({ line }) => line > 0);
  if (!frame) return undefined;
  const { line, column } = originalPositionFor(new TraceMap(toOutput), {
    line: frame.line,
    column: Math.max(frame.column - 1, 0),
  });
  return line === null ? undefined : lastOwnToken(new TraceMap(toSource), line, column);
}
