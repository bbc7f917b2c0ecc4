// The templates of a module that `sjs` or `sweet-tsc` has written out as plain JavaScript, where each
// is a tagged literal. Published packages call on this, so what `templatesV1` takes must not change.
//
// Node may keep such a module from job to job. So a scope belongs to none, and its tokens have no
// place: errors and maps lead to the use.
'use strict';

const { running } = require('../running.js');
const { Match, Scope } = require('./scope.js');

/** @import { Core } from '../../protocol/core.js' */
/** @import { TemplateItem } from '../../protocol/index.js' */
/** @import { Variables } from '../../syntax/bindings.js' */
/** @import { Extensions } from '../extensions.js' */
/** @import { Platform } from '../platform.js' */

/** @typedef {(code: string, extension: string, variables?: Variables) => { scope: Scope, quote: Function }} Open */

const MOST_TEMPLATES = 4096;

/** @type {Map<string, TemplateItem[][]>} */
const compiled = new Map();

/**
 * Gives what fills the templates of some code in one job.
 * @param {Core} core
 * @param {Platform} platform
 * @param {Extensions} extensions
 * @returns {Open}
 */
const openerFor =
  (core, platform, extensions) =>
  (code, extension, variables = new Match({})) => {
    const key = `${extension}\0${code}`;
    let templates = compiled.get(key);
    if (!templates) {
      if (!platform.compile) throw new Error('this host cannot compile the templates of a package');
      const evaluable = platform.compile(`template${extension}`, code);
      templates = require('./adopt.js').adopt({ ...evaluable, sources: [] }, core);
      if (compiled.size >= MOST_TEMPLATES) compiled.clear();
      compiled.set(key, templates);
    }
    return { scope: new Scope(templates, core, variables), quote: extensions.quoterOf(templates) };
  };

class PortableScope {
  #extension;
  #pattern;
  /** @type {Variables | undefined} */
  #variables;

  /**
   * @param {string} extension That of the source, which says how its templates are read.
   * @param {Variables} [variables]
   */
  constructor(extension, variables, pattern = '') {
    this.#extension = extension;
    this.#variables = variables;
    this.#pattern = pattern;
  }

  /**
   * @param {string} code
   * @returns {ReturnType<Open>}
   */
  #open(code) {
    if (!running.api)
      throw new Error(
        'A syntax template can only be evaluated while a macro runs. Import its module `for syntax`.',
      );
    return running.api.$$openTemplates(code, this.#extension, this.#variables);
  }

  /** @type {(texts: readonly string[], ...holes: unknown[]) => unknown} */
  fill(texts, ...holes) {
    return this.#open(`#{${texts.join('${0}')}}`).scope.fill(0, holes);
  }

  /** @type {(texts: readonly string[], ...holes: unknown[]) => unknown} */
  quote(texts, ...holes) {
    return this.#open(`#\`${texts.join('${0}')}\``).quote(0, holes);
  }

  /**
   * A scope that gets the variables of a pattern once it has its `value`.
   * @param {readonly string[]} texts
   */
  bind([pattern]) {
    return new PortableScope(this.#extension, this.#variables, pattern);
  }

  /** @param {unknown} syntax */
  set value(syntax) {
    const { scope } = this.#open(`letstx ${this.#pattern} = 0;`);
    const [name, ...dots] = this.#pattern.match(/\$[^\s./]*|\.\.\./g) ?? [''];
    // A lone variable is no template.
    const isLone = scope.templates.length === 0;
    const bound = isLone ? scope.bind(name, dots.length, syntax) : scope.match(0, syntax);
    this.#variables = bound.variables;
  }

  /** @param {unknown} syntax */
  to(syntax) {
    this.value = syntax;
    return this;
  }

  /** @param {(scope: PortableScope) => unknown} body */
  within(body) {
    return body(this);
  }
}

/** @param {string} extension */
const templatesV1 = (extension) => new PortableScope(extension);

module.exports = { openerFor, templatesV1 };
