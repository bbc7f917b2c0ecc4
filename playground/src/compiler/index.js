// sweet-rs in a browser: the WebAssembly core, served by the same compile-time host as in Node.

import { COMPAT } from '../../../js/compat/index.js';
import { Host } from '../../../js/host/index.js';
import { Core } from './core.js';
import { Files } from './files.js';
import { BrowserPlatform } from './platform.js';

/**
 * @param {WebAssembly.Module} wasm
 * @param {Record<string, string>} [otherFiles] By absolute path.
 */
export function createCompiler(wasm, otherFiles) {
  const files = new Files(otherFiles);
  const core = new Core(wasm, files);

  /**
   * @param {string} source
   * @param {Omit<import('../../../js/protocol/index.js').Job, 'cwd'>} job
   */
  function run(source, job) {
    const host = new Host(new BrowserPlatform(files, compileImport), COMPAT);
    return core.run({ ...job, cwd: '/' }, source, (request, ask) => host.handle(request, ask));
  }

  /**
   * @type {(filename: string, source: string) => import('../../../js/host/platform.js').Evaluable}
   */
  function compileImport(filename, source) {
    const { code = '', value, error } = run(source, { task: 'evaluable', filename });
    if (error !== undefined) throw new SyntaxError(error);
    return { code, templates: /** @type {any} */ (value).templates };
  }

  return run;
}
