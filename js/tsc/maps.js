// The maps that TypeScript emits lead to expansions. This takes them on to the sources.
'use strict';

const { decode, encode } = require('@jridgewell/sourcemap-codec');
const { Lines } = require('../checking/lines.js');
const { checkedName, sourceName } = require('../checking/names.js');

/** @import { View } from '../checking/view.js' */

const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;

/**
 * @param {string} json
 * @param {View[]} views Of the files that the output was made from.
 */
function mapToSources(json, views) {
  /** @type {{ sources: string[], sourcesContent?: string[], mappings: string }} */
  const map = JSON.parse(json);
  const origins = map.sources.map((source, index) => {
    // With `sourceRoot` or `mapRoot`, only the end of the name is the file's.
    const tail = source.replace(/^(?:file:\/\/)?(?:\.\.\/)*/, '/').replace(/^\/+/, '/');
    const view = views.find(({ file }) => checkedName(file).replaceAll('\\', '/').endsWith(tail));
    if (!view) return undefined;
    map.sources[index] = sourceName(source);
    if (map.sourcesContent) map.sourcesContent[index] = view.source;
    return { view, textLines: new Lines(view.text), sourceLines: new Lines(view.source) };
  });
  const lines = decode(map.mappings);
  for (const segment of lines.flat()) {
    if (segment.length === 1) continue;
    const origin = origins[segment[1]];
    if (!origin) continue;
    const offset = origin.textLines.offsetOf(segment[2], segment[3]);
    const { start } = origin.view.toSource(offset, offset + 1);
    ({ line: segment[2], character: segment[3] } = origin.sourceLines.positionOf(start));
  }
  return JSON.stringify({ ...map, mappings: encode(lines) });
}

/**
 * @param {string} code
 * @param {View[]} views
 */
const inlineMapToSources = (code, views) =>
  code.replace(INLINE_MAP, (base64) =>
    Buffer.from(mapToSources(Buffer.from(base64, 'base64').toString(), views)).toString('base64'),
  );

module.exports = { inlineMapToSources, mapToSources };
