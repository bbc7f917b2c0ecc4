// What the code of a `comptime` needs: the file's constants that it names, and whether it awaits.
'use strict';

const { childrenOf, is, isName } = require('../shared/tokens.js');

/** @import * as MacroApi from '../../macro-api.js' */
/** @import { Syntax } from '../../macro-api.js' */
/** @import { Node } from '../assert/parts.js' */
/** @import { Answers } from './answers.js' */

const DATA_GLOBALS = /^(?:undefined|NaN|Infinity|Map|Set|Date|\w+\d(?:Clamped)?Array)$/;

/**
 * The nodes that data is made of, with the fields that must be data too.
 * @type {Record<string, string[] | undefined>}
 */
const DATA = {
  Literal: [],
  TemplateLiteral: ['expressions'],
  ArrayExpression: ['elements'],
  ObjectExpression: ['properties'],
  Property: ['value'],
  SpreadElement: ['argument'],
  MemberExpression: ['object'],
  NewExpression: ['callee', 'arguments'],
  UnaryExpression: ['argument'],
  BinaryExpression: ['left', 'right'],
  LogicalExpression: ['left', 'right'],
  ConditionalExpression: ['test', 'consequent', 'alternate'],
  TSAsExpression: ['expression'],
  TSSatisfiesExpression: ['expression'],
};

/**
 * @param {Syntax[]} code
 * @returns {Syntax[]}
 */
const namesIn = (code) =>
  code.flatMap((syntax, index) =>
    isName(syntax) && !is(code[index - 1], '.') ? [syntax] : namesIn(childrenOf(syntax) ?? []),
  );

/**
 * @param {Syntax[]} code
 * @returns {boolean}
 */
const awaits = (code) =>
  code.some((syntax) => is(syntax, 'await') || awaits(childrenOf(syntax) ?? []));

/**
 * Their declarations, each after those that it needs. Any other name is left for the compiler,
 * which reports it if it does mean a variable of the program.
 * @param {Syntax[]} code
 * @param {Pick<typeof MacroApi, 'declarationOf' | 'locationOf' | 'throwSyntaxError'>} api
 * @param {Answers} answers
 */
function constantsOf(code, api, answers) {
  /** @type {Map<string, { place: string, node: Node }>} */
  const found = new Map();
  /** @type {Map<string, boolean>} */
  const verdicts = new Map();
  const names = namesIn(code);

  /**
   * @param {Node | null} node
   * @returns {boolean}
   */
  function isData(node) {
    if (node === null) return true;
    if (node.type === 'Identifier') return declare(node) ?? DATA_GLOBALS.test(node.name);
    if (node.computed && !isData(node.key ?? node.property)) return false;
    // `new Date()` is the time at which the program runs.
    if (node.callee?.name === 'Date' && node.arguments.length === 0) return false;
    return DATA[node.type]?.flatMap((field) => node[field]).every(isData) ?? false;
  }

  /**
   * @param {Syntax | Node} name
   * @returns {boolean | null} Whether it is data, or null for a global.
   */
  function declare(name) {
    const declaration = api.declarationOf(name, { meaning: 'value', follow: false });
    if (!declaration) return null;
    const node = answers.replaying(() => nodeOf(declaration));
    const { id, init } = node?.kind === 'const' ? node.declarations[0] : { id: null, init: null };
    if (!init || id.type !== 'Identifier') return false;
    const place = JSON.stringify(api.locationOf(id));
    const isThere = (/** @type {Syntax} */ each) =>
      is(each, id.name) && JSON.stringify(api.locationOf(each)) === place;
    // The code declares it itself.
    if (names.some(isThere)) return false;
    if (!verdicts.has(place)) verdicts.set(place, false).set(place, isData(init));
    if (!verdicts.get(place)) return false;
    if (!found.has(id.name)) found.set(id.name, { place, node });
    if (found.get(id.name)?.place === place) return true;
    return api.throwSyntaxError('comptime', `it needs two constants named \`${id.name}\``, code);
  }

  names.forEach(declare);
  return [...found.values()].map(({ node }) => node);
}

/**
 * A key or a parameter may be spelt like the very constant that is being computed, which cannot be
 * read. A declaration's own mistakes are reported where it stands.
 * @param {MacroApi.Declaration} declaration
 */
function nodeOf(declaration) {
  try {
    return declaration.node;
  } catch {
    return null;
  }
}

module.exports = { awaits, constantsOf };
