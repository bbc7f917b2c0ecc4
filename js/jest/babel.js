// A Babel plugin with which Jest can write inline snapshots into a file that has macros.
//
// Jest parses the test file with Babel, finds the matcher's call by its place, and prints that call
// back over the source. When Babel cannot parse the file, it gets a tree of those calls alone, each
// from its dot on and with its arguments as plain text, so that nothing else is printed anew.
'use strict';

const { read } = require('../index.js');

/** @import { TokenTree } from '../index.js' */

/**
 * @param {TokenTree[]} tokens
 * @returns {Generator<TokenTree[]>} The dot, the name and the arguments of each.
 */
function* methodCalls(tokens) {
  for (const [index, { text, children }] of tokens.entries()) {
    const isCall = tokens[index - 1]?.text === '.' && tokens[index + 1]?.kind === 'parens';
    // Custom matchers may wrap Jest's under any name.
    if (isCall && text) yield tokens.slice(index - 1, index + 2);
    if (children) yield* methodCalls(children);
  }
}

/**
 * @param {TokenTree[]} tokens What stands between the parentheses.
 * @param {string} source
 */
function argumentsOf(tokens, source) {
  /** @type {TokenTree[][]} */
  const items = [[]];
  for (const token of tokens)
    if (token.text === ',') items.push([]);
    else items[items.length - 1].push(token);
  return items
    .filter((item) => item.length > 0)
    .map((item) =>
      item.length === 1 && (item[0].kind === 'template' || item[0].kind === 'string')
        ? { type: 'StringLiteral', value: '' }
        : { type: 'Identifier', name: source.slice(item[0].start, item[item.length - 1].end) },
    );
}

/**
 * @param {string} source
 * @param {string} filename
 */
function outline(source, filename) {
  const body = Array.from(methodCalls(read(source, { filename }).tokens), ([dot, name, list]) => {
    const place = { start: { line: name.line, column: name.column - 1 }, end: {} };
    const call = {
      type: 'CallExpression',
      start: dot.start,
      end: list.end,
      loc: place,
      callee: {
        type: 'MemberExpression',
        object: { type: 'Identifier', name: '' },
        property: { type: 'Identifier', name: name.text, loc: place },
      },
      arguments: argumentsOf(list.children ?? [], source),
    };
    return { type: 'ExpressionStatement', expression: call };
  });
  return { type: 'File', program: { type: 'Program', body, directives: [] } };
}

/** @param {{ caller(test: (caller: unknown) => boolean): boolean }} api */
function plugin(api) {
  // Every transformer says who it is. The writer of snapshots does not.
  const writesSnapshots = api.caller((caller) => !caller) && 'JEST_WORKER_ID' in process.env;
  if (!writesSnapshots) return { name: 'sweet-rs' };
  return {
    name: 'sweet-rs',
    /**
     * @param {string} source
     * @param {{ sourceFileName: string }} options
     * @param {(source: string, options: object) => object} parse
     */
    parserOverride(source, options, parse) {
      try {
        return parse(source, options);
      } catch {
        return outline(source, options.sourceFileName);
      }
    },
  };
}

module.exports = plugin;
