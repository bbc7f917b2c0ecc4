// The extensions that are registered with a host, as one. The host knows them only through this.
'use strict';

/** @import { Core } from '../protocol/core.js' */
/** @import { TemplateItem } from '../protocol/index.js' */
/** @import { Caller, CallRequest, Extension } from './extension.js' */

class Extensions {
  #core;
  #registered;

  /**
   * @param {Core} core
   * @param {Extension[]} registered
   */
  constructor(core, registered) {
    this.#core = core;
    this.#registered = registered;
  }

  /** @returns {Record<string, unknown>} */
  api() {
    return Object.assign({}, ...this.#registered.map(({ api }) => api?.(this.#core)));
  }

  /**
   * @param {Function} macro
   * @param {CallRequest} request
   */
  call(macro, request) {
    for (const { callers } of this.#registered) {
      const caller = /** @type {Caller<any> | undefined} */ (callers?.[request.type]);
      if (caller) return caller(macro, request, this.#core);
    }
    throw new Error(`this host cannot call a macro of the kind "${request.type}"`);
  }

  /**
   * The `$$quote` of some code.
   * @param {TemplateItem[][]} templates That code's.
   * @returns {(template: number, holes?: unknown[]) => unknown}
   */
  quoterOf(templates) {
    const quote = this.#registered.find((extension) => extension.quote)?.quote;
    return (template, holes = []) => {
      if (!quote) throw new Error('this host has no syntax templates');
      return quote(templates[template], holes);
    };
  }

  /** @param {string} specifier */
  builtInModule(specifier) {
    for (const { modules = {} } of this.#registered)
      if (Object.hasOwn(modules, specifier)) return modules[specifier];
    return undefined;
  }
}

module.exports = { Extensions };
