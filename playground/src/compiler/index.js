// sweet-rs in a browser: the WebAssembly core, served by the same compile-time host as in Node.

import { COMPAT } from '../../../js/compat/index.js';
import { Host } from '../../../js/host/index.js';
import { Core } from './core.js';
import { Files } from './files.js';
import { BrowserPlatform } from './platform.js';

/** @import { Handler } from './core.js' */

/**
 * @param {WebAssembly.Module} wasm
 * @param {Record<string, string>} [otherFiles] By absolute path.
 */
export function createCompiler(wasm, otherFiles) {
  const files = new Files(otherFiles);
  let core = new Core(wasm, files);

  /**
   * @param {string} source
   * @param {Omit<import('../../../js/protocol/index.js').Job, 'cwd'>} job
   * @param {(live: Handler) => Handler} [intercept] Stands between the core and the macros' code.
   */
  function run(source, job, intercept = (live) => live) {
    const host = new Host(new BrowserPlatform(files, compileImport), COMPAT);
    const handler = intercept((request, ask) => host.handle(request, ask));
    return core.run({ ...job, cwd: '/' }, source, handler);
  }

  /**
   * @type {(filename: string, source: string) => import('../../../js/host/platform.js').Evaluable}
   */
  function compileImport(filename, source) {
    const { code = '', value, error } = run(source, { task: 'evaluable', filename });
    if (error !== undefined) throw new SyntaxError(error);
    return { code, .../** @type {any} */ (value) };
  }

  /** @type {typeof run} */
  return (source, job, intercept) => {
    try {
      return run(source, job, intercept);
    } catch (error) {
      core = new Core(wasm, files);
      throw error;
    }
  };
}
