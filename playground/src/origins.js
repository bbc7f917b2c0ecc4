// Pointing at a token of the output lights up where it came from, by way of the source map.

import { TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import { byId } from './dom.js';
import { highlight, reveal } from './editor/highlights.js';
import { offsetOf } from './editor/index.js';
import { isEdited } from './program.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Range } from './editor/highlights.js' */

const TOKEN =
  /^(\d[\w.]*|#?[\p{ID_Continue}$]+|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[<>]=|[-+*%&|^=!?]+>?|.)/u;

/**
 * The next token on the line, which is empty at its end.
 * @param {EditorView} view
 * @param {number} offset
 */
function tokenAt({ state: { doc } }, offset) {
  const { to } = doc.lineAt(offset);
  const rest = doc.sliceString(offset, to).trimStart();
  const [text = ''] = TOKEN.exec(rest) ?? [];
  const from = to - rest.length;
  return { from, to: from + text.length, text };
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
    output.contentDOM.addEventListener(
      'pointerleave',
      ({ pointerType }) => pointerType === 'touch' || this.#light(null),
    );
    output.contentDOM.addEventListener('keyup', () =>
      this.#light(this.#originOf(output.state.selection.main.head)),
    );
  }

  /**
   * @param {string | undefined} sourceMap Nothing while the output does not belong to the source.
   */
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
    const file = this.#map?.sources[segment[1]] ?? '';
    let token = tokenAt(this.output, line.from + segment[0]);
    if (!isEdited(file))
      return offset < token.to
        ? {
            token,
            range: null,
            place: `${file.split('/').at(-1)}:${segment[2] + 1}:${segment[3] + 1}`,
          }
        : null;

    // A map has no entries for most punctuation, so follow both texts from the last entry for as
    // long as they agree.
    let range = tokenAt(this.source, offsetOf(this.source, segment[2] + 1, segment[3] + 1));
    while (token.to <= offset) {
      token = tokenAt(this.output, token.to);
      range = tokenAt(this.source, range.to);
      if (token.from > offset || token.text === '' || token.text !== range.text) return null;
    }
    const { number, from } = this.source.state.doc.lineAt(range.from);
    return { token, range, place: `${file.split('/').at(-1)}:${number}:${range.from - from + 1}` };
  }

  /** @param {{ token: Range, range: Range | null, place: string } | null} origin */
  #light(origin) {
    highlight(this.output, 'token', origin && origin.token);
    highlight(this.source, 'token', origin && origin.range);
    if (origin?.range) reveal(this.source, origin.range);
    byId('origin').textContent = origin ? `from ${origin.place}` : '';
  }
}
