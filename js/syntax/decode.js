// From the core's tokens to syntax objects.
'use strict';

const { cookBigInt, cookNumber, cookRegex, cookString, cookTemplate } = require('./cook.js');
const { defer, isLarge } = require('./deferred.js');
const { Layout } = require('./layout.js');
const { Kind, Type, GAP, SECOND_HALF, Syntax, Token, commentAt } = require('./objects.js');

/** @import { WireToken } from '../protocol/index.js' */

const KEYWORDS =
  'break case catch class const continue debugger default delete do else enum export extends finally for function ' +
  'if import in instanceof let new return super switch this throw try typeof var void while with';

/** @type {Map<string, number>} */
const WORD_TYPES = new Map(KEYWORDS.split(' ').map((word) => [word, Type.Keyword]));
WORD_TYPES.set('true', Type.BooleanLiteral)
  .set('false', Type.BooleanLiteral)
  .set('null', Type.NullLiteral);

/** @param {string} word */
const typeOfWord = (word) => WORD_TYPES.get(word) ?? Type.Identifier;

/** By kind. Words go by their spelling instead. */
const TYPES = [
  Type.Identifier,
  Type.Keyword,
  Type.Punctuator,
  Type.NumericLiteral,
  Type.StringLiteral,
  Type.RegularExpression,
  Type.Template,
  Type.TemplateText,
  Type.Delimiter,
  Type.Delimiter,
  Type.Delimiter,
  Type.JSXElement,
  Type.JSXText,
  Type.JSXString,
  Type.SyntaxTemplate,
  Type.Unreadable,
];

/** @type {Record<number, string>} */
const GROUP_VALUES = {
  [Kind.Parens]: '()',
  [Kind.Brackets]: '[]',
  [Kind.Braces]: '{}',
  [Kind.Jsx]: '<>',
  [Kind.SyntaxTemplate]: '#``',
};

/**
 * A macro may give meaning to a literal that is no valid RegExp. That gets an object that looks
 * like one.
 * @param {string} source
 * @param {string} flags
 */
function regexValue(source, flags) {
  return cookRegex(source, flags) ?? { source, flags, toString: () => `/${source}/${flags}` };
}

/**
 * @param {number} kind
 * @param {string} raw
 */
function literalValue(kind, raw) {
  if (kind === Kind.String) return raw.includes('\\') ? cookString(raw) : raw.slice(1, -1);
  if (kind === Kind.Number)
    return (
      (raw[0] !== '0' && Number(raw)) || (raw.endsWith('n') ? cookBigInt(raw) : cookNumber(raw))
    );
  const close = raw.lastIndexOf('/');
  return regexValue(raw.slice(1, close), raw.slice(close + 1));
}

/**
 * @param {Syntax[]} list
 * @returns {string}
 */
function spell(list) {
  return list
    .map(({ token }, index) => {
      const gap = index > 0 && token.flags & GAP ? ' ' : '';
      if (token.inner) return gap + token.value[0] + spell(token.inner) + token.value[1];
      if (token.type === Type.Template) return `${gap}\`${token.value.raw}\``;
      return gap + (token.parts ? spell(token.parts) : (token.raw ?? token.value));
    })
    .join('');
}

/** @param {string} text */
const decodeComment = (text) => commentAt(0, text);

/**
 * The comments before a token. They come without positions, so their ranges are those that they
 * would have with one space after each.
 * @param {WireToken} wire
 */
function commentsBefore([, , , , start, , , texts = []]) {
  let position = Math.max(0, start - texts.join(' ').length - 1);
  return texts.map((text) => {
    const comment = commentAt(position, text);
    position += text.length + 1;
    return comment;
  });
}

/**
 * One token, not yet placed on a line.
 * @param {WireToken} wire
 * @param {Syntax[]} [children] Those of a group. A delimiter without them gets them when asked.
 */
function decodeAlone(wire, children) {
  const kind = wire[0];
  const text = /** @type {string} */ (wire[1]);
  const type = kind <= Kind.Reserved ? typeOfWord(text) : TYPES[kind];
  const wires = typeof wire[1] === 'string' ? undefined : wire[1];
  const token = new Token(type, wires ? GROUP_VALUES[kind] : text, wire[6], [wire[4], wire[5]]);
  token.flags = wire[2];
  if (wire.length > 7) token.leadingComments = commentsBefore(wire);
  const last = wires?.at(-1);
  if (last?.[0] === Kind.Closer) token.closingComments = commentsBefore(last);
  if (type === Type.Delimiter) {
    if (children || !wires) token.inner = children;
    else
      defer(token, {
        wires: token.closingComments ? wires.slice(0, -1) : wires,
        decode: decodeInput,
      });
    token.rawValue = token.value;
  } else if (children) {
    token.parts = children;
    if (kind === Kind.Template) {
      const raw = children
        .map((part) => (part.token.inner ? `$${spell([part])}` : part.token.value))
        .join('');
      token.value = { cooked: cookTemplate(raw), raw };
      token.rawValue = raw;
    }
  } else if (kind >= Kind.Number && kind <= Kind.Regex) {
    token.raw = text;
    token.value = token.rawValue = literalValue(kind, text);
  }
  return new Syntax(token, wire[3]);
}

/**
 * Adds a token to a list.
 * @param {Syntax[]} list
 * @param {WireToken} wire
 * @param {Layout} layout
 * @param {number} gap What comes before it.
 * @param {boolean} halves Whether to show `**` and `?.` as the two tokens that sweet.js 0.7 read
 *   them as.
 * @param {boolean} [defers] Whether large groups wait until they are read.
 */
function decodeInto(list, wire, layout, gap, halves, defers = false) {
  const content = wire[1];
  const isOpened =
    typeof content !== 'string' &&
    !(defers && TYPES[wire[0]] === Type.Delimiter && isLarge(content));
  const syntax = decodeAlone(
    wire,
    isOpened ? decode(content, halves, new Layout(), defers) : undefined,
  );
  const { token } = syntax;
  layout.place(token, gap);
  list.push(syntax);
  if (halves && wire[0] === Kind.Punctuator && (content === '**' || content === '?.')) {
    token.value = content[0];
    const second = new Token(Type.Punctuator, content[1], token.lineNumber, token.range);
    second.flags = SECOND_HALF;
    layout.place(second, 0);
    list.push(new Syntax(second, syntax.context));
  }
}

/**
 * @param {WireToken[]} wires
 * @param {boolean} [halves]
 * @param {Layout} [layout] To go on with the lines of an earlier list.
 * @param {boolean} [defers]
 */
function decode(wires, halves = true, layout = new Layout(), defers = false) {
  /** @type {Syntax[]} */
  const list = [];
  for (const wire of wires)
    if (wire[0] !== Kind.Closer) decodeInto(list, wire, layout, wire[2] & GAP, halves, defers);
  return list;
}

/**
 * What a pattern has taken.
 * @param {WireToken[]} wires
 * @param {Layout} [layout]
 */
const decodeInput = (wires, layout) => decode(wires, true, layout, true);

module.exports = {
  decode,
  decodeInput,
  decodeInto,
  decodeAlone,
  decodeComment,
  regexValue,
  typeOfWord,
};
