// Templates for the parts of a macro that are plain JavaScript: code`if (${test}) ${block}`.
//
// A template is read once in a process. Its tokens mean what those of the macro's own templates do,
// and every filling shares them, so nothing may change them.
'use strict';

/** @import * as MacroApi from '../../macro-api.js' */
/** @import { Syntax, Tokens } from '../../macro-api.js' */

/** @typedef {(strings: TemplateStringsArray, ...holes: Tokens[]) => Syntax[]} Quote */
/** @typedef {number | Syntax | Group} Part A number stands for that hole. */
/** @typedef {{ kind: '()' | '[]' | '{}', parts: Part[] }} Group One that has a hole inside. */

/** @type {WeakMap<TemplateStringsArray, Part[]>} */
const templates = new WeakMap();

/**
 * The place of all their tokens, which is moved into the running macro. Source maps then treat them
 * as that package's, and lead to the user's code beside them.
 * @type {number[]}
 */
const range = [0, 0];

/**
 * @param {Syntax} syntax
 * @returns {Part}
 */
function partOf(syntax) {
  const { value, inner } = Object.assign(syntax.token, { range });
  if (!inner) return /^\$\d+$/.test(value) ? Number(value.slice(1)) : syntax;
  const parts = inner.map(partOf);
  return parts.every((part, index) => part === inner[index]) ? syntax : { kind: value, parts };
}

/**
 * @param {Syntax[]} list
 * @param {any} tokens
 */
function append(list, tokens) {
  if (!Array.isArray(tokens)) list.push(tokens);
  else for (let at = 0; at < tokens.length; at++) append(list, tokens[at]);
}

/**
 * @param {Pick<typeof MacroApi, 'makeDelim' | 'readSyntax'>} api
 * @param {Syntax} here A token of the macro's own.
 * @returns {Quote}
 */
function quoter({ makeDelim, readSyntax }, here) {
  [range[0], range[1]] = here.token.range ?? range;

  /**
   * @param {Part[]} parts
   * @param {Tokens[]} holes
   */
  function fill(parts, holes) {
    /** @type {Syntax[]} */
    const list = [];
    for (const part of parts) {
      if (typeof part === 'number') append(list, holes[part]);
      else list.push('token' in part ? part : makeDelim(part.kind, fill(part.parts, holes), here));
    }
    return list;
  }

  return (strings, ...holes) => {
    let parts = templates.get(strings);
    if (!parts) {
      const text = strings.reduce((before, after, index) => `${before} $${index - 1} ${after}`);
      parts = readSyntax(text.replaceAll('\n', ' '), null).map(partOf);
      templates.set(strings, parts);
    }
    return fill(parts, holes);
  };
}

/**
 * @param {Tokens[]} items
 * @param {Tokens} separator
 * @returns {Tokens}
 */
const joined = (items, separator) =>
  items.map((item, index) => (index > 0 ? [separator, item] : item));

module.exports = { joined, quoter };
