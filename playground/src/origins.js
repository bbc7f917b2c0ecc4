// Pointing at a token of the output lights up where it came from, by way of the source map.

import { TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import { byId } from './dom.js';
import { highlight, reveal } from './editor/highlights.js';
import { offsetOf } from './editor/index.js';
import { isEdited } from './program.js';

/** @import { EditorView } from '@codemirror/view' */

const TOKEN = /^(\d[\w.]*|#?[\p{ID_Continue}$]+|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[-+*%&|^=!?]+|.)/u;

/**
 * @param {EditorView} view
 * @param {number} from
 */
function tokenAt({ state: { doc } }, from) {
  const [text = ''] = TOKEN.exec(doc.sliceString(from, doc.lineAt(from).to)) ?? [];
  return { from, to: from + text.length };
}

export class Origins {
  /** @type {TraceMap | null} */
  #map = null;

  /**
   * @param {EditorView} source
   * @param {EditorView} output
   */
  constructor(source, output) {
    this.source = source;
    this.output = output;
    for (const type of /** @type {const} */ (['pointermove', 'pointerdown'])) {
      output.contentDOM.addEventListener(type, (event) => this.#light(this.#originUnder(event)));
    }
    // A finger leaves as soon as it has tapped.
    output.contentDOM.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'touch' || this.#light(null));
    output.contentDOM.addEventListener('keyup', () => this.#light(this.#originOf(output.state.selection.main.head)));
  }

  /** @param {string | undefined} sourceMap Nothing while the output does not belong to the source. */
  use(sourceMap) {
    this.#map = sourceMap ? new TraceMap(sourceMap) : null;
    this.#light(null);
  }

  /** @param {PointerEvent} event */
  #originUnder({ clientX: x, clientY: y }) {
    const gap = this.output.posAtCoords({ x, y });
    if (gap === null) return null;
    const character = [gap, gap - 1].find((offset) => {
      const box = offset >= 0 && this.output.coordsForChar(offset);
      return box && box.left <= x && x <= box.right;
    });
    return character === undefined ? null : this.#originOf(character);
  }

  /** @param {number} offset */
  #originOf(offset) {
    const line = this.output.state.doc.lineAt(offset);
    const segment = this.#map && traceSegment(this.#map, line.number - 1, offset - line.from);
    if (!segment || segment.length === 1) return null;
    const token = tokenAt(this.output, line.from + segment[0]);
    if (offset >= token.to) return null;
    return { token, file: this.#map?.sources[segment[1]] ?? '', line: segment[2] + 1, column: segment[3] + 1 };
  }

  /** @param {{ token: { from: number, to: number }, file: string, line: number, column: number } | null} origin */
  #light(origin) {
    const range = origin && isEdited(origin.file) ? tokenAt(this.source, offsetOf(this.source, origin.line, origin.column)) : null;
    highlight(this.output, 'token', origin && origin.token);
    highlight(this.source, 'token', range);
    if (range) reveal(this.source, range.from);
    byId('origin').textContent = origin ? `from ${origin.file.split('/').at(-1)}:${origin.line}:${origin.column}` : '';
  }
}
