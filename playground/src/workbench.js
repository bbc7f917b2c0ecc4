// Keeps the output, the problems, the stepper and the console in line with the source.

import { Compiler } from './compiler/client.js';
import { byId, count, element } from './dom.js';
import { createOutputEditor, setOutputLanguage, setText } from './editor/index.js';
import { Origins } from './origins.js';
import { showProblems } from './problems.js';
import { Sandbox } from './sandbox/index.js';
import { Stepper } from './stepper.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Expansion, Failure, Program } from './types.js' */

const TYPING_PAUSE_MILLISECONDS = 120;

/**
 * @param {string} text
 * @param {'good' | 'error' | 'neutral'} tone
 */
function showStatus(text, tone) {
  byId('status').textContent = text;
  byId('status').dataset.tone = tone;
}

/**
 * @param {string} level
 * @param {string} text
 */
function log(level, text) {
  byId('console').append(element('div', level, text));
  byId('console').scrollTop = byId('console').scrollHeight;
}

export class Workbench {
  #compiler = new Compiler();
  #sandbox = new Sandbox(log);
  #output = createOutputEditor(byId('output'));
  /** @type {Program | null} Null while nothing may be compiled. */
  #program = null;
  /** @type {Expansion | null} */
  #whole = null;
  #timer = 0;
  /** Counts the times that the console was cleared, to drop a run that was overtaken. */
  #runs = 0;

  /** @param {EditorView} source */
  constructor(source) {
    this.source = source;
    this.origins = new Origins(source, this.#output);
    this.stepper = new Stepper(source, () => this.#showStep());
  }

  /** @param {Program} program */
  compile(program) {
    this.#forget(program);
    showStatus('Compiling', 'neutral');
    this.#timer = window.setTimeout(async () => {
      const result = await this.#compiler.request('expand', program);
      if (result && program === this.#program) this.#showWhole(program, result);
    }, TYPING_PAUSE_MILLISECONDS);
  }

  /** Shows nothing and compiles nothing, for a source that the visitor has not agreed to. */
  hold() {
    this.#forget(null);
    this.clearConsole();
    setText(this.#output, '');
    showProblems(this.source, []);
    showStatus('Not compiled', 'neutral');
  }

  async run() {
    if (!this.#program) return;
    this.clearConsole();
    const run = this.#runs;
    const result = await this.#compiler.request('makeRunnable', this.#program);
    if (!result || run !== this.#runs) return;
    if ('failure' in result) log('error', result.failure);
    else this.#sandbox.run(result.script);
    byId('console').scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }

  clearConsole() {
    this.#runs++;
    this.#sandbox.stop();
    byId('console').replaceChildren();
  }

  /** @param {Program | null} next */
  #forget(next) {
    clearTimeout(this.#timer);
    this.#program = next;
    this.#whole = null;
    this.origins.use(undefined);
    this.stepper.reset([]);
    byId('run', HTMLButtonElement).disabled = !next;
  }

  /**
   * @param {Program} program
   * @param {Expansion | Failure} result
   */
  #showWhole(program, result) {
    if ('failure' in result) {
      showProblems(this.source, [], result.failure);
      showStatus('Stopped', 'error');
      this.#showCode({});
      return;
    }
    this.#whole = result;
    const errors = result.diagnostics.filter(({ severity }) => severity === 'error').length;
    showProblems(this.source, result.diagnostics);
    if (errors > 0) showStatus(count(errors, 'error'), 'error');
    else showStatus(count(result.steps.length, 'expansion'), 'good');
    setOutputLanguage(this.#output, program.language);
    this.stepper.reset(result.steps);
    this.#showCode(result);
  }

  async #showStep() {
    const whole = this.#whole;
    const { position, showsMarks } = this.stepper;
    if (!this.#program || !whole) return;
    const result =
      position === null
        ? whole
        : await this.#compiler.request('expandUpTo', this.#program, position, showsMarks);
    if (result && whole === this.#whole && position === this.stepper.position)
      this.#showCode('failure' in result ? {} : result);
  }

  /**
   * Without code, the last good output stays, dimmed.
   * @param {{ code?: string, sourceMap?: string }} result
   */
  #showCode({ code, sourceMap }) {
    byId('output').classList.toggle('stale', code === undefined);
    if (code !== undefined) setText(this.#output, code.trimEnd());
    this.origins.use(sourceMap);
  }
}
