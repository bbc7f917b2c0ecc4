// Where compiles happen, so that the page can end one that does not. The first message brings the
// core.

import { filenameOf } from '../program.js';
import { Crash } from './core.js';
import { createCompiler } from './index.js';

/** @import { Job } from '../../../js/protocol/index.js' */
/** @import { Expansion, Program, Tasks } from '../types.js' */

/** @type {ReturnType<typeof createCompiler>} */
let run;

/**
 * @param {Program} program
 * @param {Omit<Job, 'cwd'>} job
 * @returns {Expansion}
 */
function expand({ source, language }, job) {
  const { code, sourceMap, diagnostics, value, error } = run(source, {
    filename: filenameOf(language),
    indent: 2,
    ...job,
  });
  if (error === undefined)
    return { code, sourceMap, diagnostics, steps: /** @type {Expansion['steps']} */ (value ?? []) };
  if (diagnostics.length === 0) throw new Error(error);
  return { diagnostics, steps: [] };
}

/** @type {Tasks} */
const tasks = {
  expand: (program) => expand(program, { task: 'trace', sourceMap: true }),
  expandUpTo: (program, step, showMarks) =>
    expand(program, { task: 'compile', sourceMap: true, maxExpands: step, stepHygiene: showMarks }),

  async makeRunnable(program) {
    const { code } = expand(program, { task: 'compile' });
    if (code === undefined) throw new Error('The program cannot run while it has errors.');
    const { transform } = await import('sucrase');
    /** @type {import('sucrase').Transform[]} */
    const transforms = [];
    if (program.language !== 'js') transforms.push('typescript');
    if (program.language !== 'ts') transforms.push('jsx');
    // Only for a module, since this one also makes the code strict.
    if (/^(import|export)\b(?!\s*[.(])/m.test(code)) transforms.push('imports');
    return {
      script: transform(code, { transforms, production: true, disableESTransforms: true }).code,
    };
  },
};

self.onmessage = async ({ data: { wasm, task, parameters } }) => {
  try {
    if (wasm) run = createCompiler(wasm);
    postMessage({ result: task && (await /** @type {any} */ (tasks)[task](...parameters)) });
  } catch (error) {
    postMessage({
      result: { failure: /** @type {Error} */ (error).message },
      isBroken: error instanceof Crash || Boolean(wasm),
    });
  }
};
