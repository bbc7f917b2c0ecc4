// Expanded expressions and statements, and the names that sweet.js 3 gives their productions.
'use strict';

const { encode } = require('../../syntax/encode.js');
const { Type, UNIT } = require('../../syntax/objects.js');
const { Item } = require('./items.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { Syntax, Token } from '../../syntax/objects.js' */

/** @type {Record<string, string>} The ESTree types that go by another name. */
const RENAMED = {
  Identifier: 'IdentifierExpression',
  ArrowFunctionExpression: 'ArrowExpression',
  LogicalExpression: 'BinaryExpression',
  SequenceExpression: 'BinaryExpression',
  TemplateLiteral: 'TemplateExpression',
  TaggedTemplateExpression: 'TemplateExpression',
  VariableDeclaration: 'VariableDeclarationStatement',
  TryStatement: 'TryCatchStatement',
};

/** @type {Record<number, string>} */
const LITERALS = {
  [Type.NumericLiteral]: 'LiteralNumericExpression',
  [Type.StringLiteral]: 'LiteralStringExpression',
  [Type.BooleanLiteral]: 'LiteralBooleanExpression',
  [Type.NullLiteral]: 'LiteralNullExpression',
  [Type.RegularExpression]: 'LiteralRegExpExpression',
};

/**
 * The tokens of a term, without the groups that only hold it together.
 * @param {Syntax[]} list
 * @returns {Syntax[]}
 */
function contentOf(list) {
  const { flags, inner } = list[0]?.token ?? {};
  return list.length === 1 && flags & UNIT && inner ? contentOf(inner) : list;
}

/** @param {Token[]} head What is in the parentheses. */
function loopKind(head) {
  const spellings = head
    .filter(({ type }) => type !== Type.StringLiteral)
    .map(({ value }) => value);
  if (spellings.includes(';')) return 'ForStatement';
  const word = spellings.find(
    (spelling, index) =>
      (spelling === 'in' || spelling === 'of') &&
      index > 0 &&
      !/^(var|let|const|\.)$/.test(spellings[index - 1]),
  );
  return word === 'in' ? 'ForInStatement' : 'ForOfStatement';
}

/**
 * @param {string} node The ESTree type.
 * @param {Token[]} tokens
 */
function productionOf(node, tokens) {
  const last = tokens[tokens.length - 1];
  switch (node) {
    case 'Literal':
      return last.value === Infinity ? 'LiteralInfinityExpression' : (LITERALS[last.type] ?? node);
    case 'MemberExpression':
      return last.value === '[]' ? 'ComputedMemberExpression' : 'StaticMemberExpression';
    case 'AssignmentExpression': {
      const operator = tokens.find(
        ({ type, value }) => type === Type.Punctuator && value.endsWith('='),
      );
      return operator?.value === '=' ? node : 'CompoundAssignmentExpression';
    }
    case 'ForStatement':
      return loopKind(tokens.find(({ inner }) => inner)?.inner?.map(({ token }) => token) ?? []);
    case 'TryStatement':
      return tokens.at(-2)?.value === 'finally' ? 'TryFinallyStatement' : RENAMED[node];
    default:
      return RENAMED[node] ?? node;
  }
}

/** An expression or statement that stays in one piece wherever it is put. */
class Term {
  #syntax;
  #core;
  #node;

  /**
   * @param {Syntax} syntax
   * @param {Core} core
   * @param {string} [node] Its ESTree type, if that is known.
   */
  constructor(syntax, core, node) {
    this.#syntax = syntax;
    this.#core = core;
    this.#node = node;
  }

  toSyntax() {
    return this.#syntax;
  }

  get type() {
    const content = contentOf([this.#syntax]);
    this.#node ??= this.#core.ask({
      type: 'parse',
      cursor: this.#core.ask({ type: 'store', tokens: encode(content) }),
      class: 'expression',
    })?.node;
    return productionOf(
      String(this.#node),
      content.map(({ token }) => token),
    );
  }

  /** Of an `IdentifierExpression`. */
  get name() {
    return this.type === 'IdentifierExpression'
      ? new Item(contentOf([this.#syntax])[0])
      : undefined;
  }

  /** Of a literal. */
  get value() {
    const [{ token }, other] = contentOf([this.#syntax]);
    if (other || !(token.type in LITERALS)) return undefined;
    return token.type === Type.BooleanLiteral || token.type === Type.NullLiteral
      ? JSON.parse(token.value)
      : token.value;
  }
}

module.exports = { Term };
