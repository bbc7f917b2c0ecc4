// The `$$scope` of compile-time code: the pattern variables that its templates see.
'use strict';

const { SyntaxFault, describe } = require('../../protocol/errors.js');
const { Binding, decodeBindings } = require('../../syntax/bindings.js');
const { encode, placeOf } = require('../../syntax/encode.js');
const { isSyntax } = require('../../syntax/objects.js');
const { isList, syntaxOf } = require('./holes.js');
const { fill } = require('./template.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { TemplateItem, WireToken } from '../../protocol/index.js' */
/** @import { PatternEnv, Value, Variables } from '../../syntax/bindings.js' */

/**
 * What a macro knows as `match`. Templates look here when they are filled, since macros add
 * variables.
 */
class Match {
  /** @param {PatternEnv} patternEnv */
  constructor(patternEnv) {
    this.patternEnv = patternEnv;
  }

  /** @param {string} name */
  lookup(name) {
    return this.patternEnv[name];
  }
}

/**
 * The tokens of a pattern, which comes as a template of nothing but tokens and groups.
 * @param {any[]} items
 * @returns {WireToken[]}
 */
function tokensOf(items) {
  return items.map((item) => (item.group ? item.group.with(1, tokensOf(item.items)) : item.token));
}

class Scope {
  /**
   * @param {TemplateItem[][]} templates
   * @param {Core} core
   * @param {Variables} variables
   */
  constructor(templates, core, variables) {
    this.templates = templates;
    this.core = core;
    this.variables = variables;
  }

  /**
   * @param {number} template
   * @param {unknown[]} [holes]
   */
  fill(template, holes = []) {
    return fill(this.templates[template], this.variables, holes, true);
  }

  /**
   * @param {string} name
   * @param {number} depth
   * @param {unknown} syntax
   */
  bind(name, depth, syntax) {
    return new Scope(
      this.templates,
      this.core,
      new Binding(name, this.valueFor(name, depth, syntax), this.variables),
    );
  }

  /**
   * @param {number} template
   * @param {unknown} syntax
   */
  match(template, syntax) {
    const list = syntaxOf(syntax, '`letstx` takes');
    const pattern = tokensOf(this.templates[template]);
    const found = this.core.ask({
      type: 'match',
      pattern,
      tokens: encode(list),
      whole: true,
      reverse: false,
    });
    if (!found)
      throw new SyntaxFault(
        'the syntax does not match the pattern of `letstx`',
        list.length > 0 ? placeOf(list[0], 0) : pattern[0],
      );
    let { variables } = this;
    for (const [name, value] of Object.entries(decodeBindings(found.bindings)))
      variables = new Binding(name, value, variables);
    return new Scope(this.templates, this.core, variables);
  }

  /**
   * Each element of a list is one round, be it a syntax object or a whole template.
   * @param {string} name
   * @param {number} level
   * @param {any} syntax
   * @returns {Value}
   */
  valueFor(name, level, syntax) {
    if (level === 0)
      return {
        level,
        match: isSyntax(syntax)
          ? [syntax]
          : syntaxOf(syntax, `\`${name}\` must be bound to`).slice(),
      };
    if (!isList(syntax))
      throw new TypeError(
        `\`${name}\` repeats, so it must be bound to an array, not ${describe(syntax)}`,
      );
    return { level, match: [...syntax].map((round) => this.valueFor(name, level - 1, round)) };
  }
}

module.exports = { Match, Scope };
