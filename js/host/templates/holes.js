// What a macro may give where syntax is wanted: in a hole, to `letstx`, or as its result.
//
// That is a syntax object, an item of a `syntax` macro, an ESTree node, or any nesting of lists of
// those. A hole takes plain values too.
'use strict';

const { describe } = require('../../protocol/errors.js');
const { decode, decodeAlone } = require('../../syntax/decode.js');
const { encode } = require('../../syntax/encode.js');
const { makePunc, makeValue } = require('../../syntax/make.js');
const { Kind, MACRO_CONTEXT, isSyntax } = require('../../syntax/objects.js');

/** @import { WireToken } from '../../protocol/index.js' */
/** @import { Syntax } from '../../syntax/objects.js' */

/** @type {WireToken} */
const NOWHERE = [Kind.Name, '', 0, MACRO_CONTEXT, 0, 0, 0];

/** @type {typeof import('../../estree/index.js') | undefined} */
let loaded;
const estree = () => (loaded ??= require('../../estree/index.js'));

/** Nodes that follow each other without commas. */
const STANDS_ALONE =
  /(Statement|Declaration|Definition|Signature|^SwitchCase|^StaticBlock|^AccessorProperty|^Decorator|^JSX(Attribute|SpreadAttribute|Text|ExpressionContainer))$/;

const CHILD = /^JSX(Text|ExpressionContainer|SpreadChild|Element|Fragment)$/;

/** @param {any} value */
const isList = (value) =>
  typeof value === 'object' && typeof value?.[Symbol.iterator] === 'function';

/** @param {any} value */
const isNode = (value) => typeof value?.type === 'string' && estree().isNode(value);

/**
 * @param {Syntax[]} list
 * @param {any} value
 * @param {WireToken} at
 * @returns {{ junk: unknown } | undefined} The first thing in it that is not syntax.
 */
function gather(list, value, at) {
  if (isSyntax(value)) {
    list.push(value);
  } else if (typeof value?.toSyntax === 'function') {
    list.push(value.toSyntax());
  } else if (isList(value)) {
    let needsComma = false;
    for (const each of value) {
      const isListedNode = !each?.toSyntax && isNode(each) && !STANDS_ALONE.test(each.type);
      if (needsComma && isListedNode) list.push(makePunc(',', list.at(-1)));
      needsComma = isListedNode;
      const refusal = gather(list, each, at);
      if (refusal) return refusal;
    }
  } else if (isNode(value)) {
    for (const syntax of decode(estree().nodeToTokens(value, at), false)) list.push(syntax);
  } else {
    return { junk: value };
  }
  return undefined;
}

/**
 * @param {unknown} value
 * @param {string} demand Starts the message if it is not syntax.
 * @returns {Syntax[]}
 */
function syntaxOf(value, demand) {
  if (Array.isArray(value) && value.every(isSyntax)) return value;
  /** @type {Syntax[]} */
  const list = [];
  const refusal = gather(list, value, NOWHERE);
  if (!refusal) return list;
  throw new TypeError(
    `${demand} syntax, not ${refusal.junk === value ? '' : 'a list that holds '}${describe(refusal.junk)}`,
  );
}

/**
 * @param {unknown} value
 * @param {WireToken} at The hole.
 * @returns {Syntax[]}
 */
function fillingOf(value, at) {
  /** @type {Syntax[]} */
  const list = [];
  return gather(list, value, at)
    ? [makeValue(value, decodeAlone([Kind.Name, '', 0, at[3], at[4], at[5], at[6]]))]
    : list;
}

/**
 * The parts for an element, if a value is the nodes of some children.
 * @param {unknown} value
 * @param {WireToken} at The hole.
 * @returns {Syntax[] | undefined}
 */
function childrenOf(value, at) {
  const children = [value].flat();
  if (!children.every((/** @type {any} */ each) => CHILD.test(each?.type))) return undefined;
  const fragment = {
    type: 'JSXFragment',
    openingFragment: { type: 'JSXOpeningFragment' },
    closingFragment: { type: 'JSXClosingFragment' },
    children,
  };
  const [element] = fillingOf(fragment, at);
  // The first is the `>`.
  return (element.token.inner?.[0] ?? element).token.parts?.slice(1);
}

/** @param {unknown} result What a macro returned. */
function tokensOfResult(result) {
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError('a macro must return syntax, not a promise; `await` it');
  }
  return encode(syntaxOf(result, 'a macro must return'));
}

module.exports = { syntaxOf, tokensOfResult, fillingOf, childrenOf, isList };
