// Keeps the output, the problems, the stepper and the console in line with the source.

import { Compiler } from './compiler/client.js';
import { ConsolePanel } from './console/panel.js';
import { byId, count } from './dom.js';
import { highlight, reveal } from './editor/highlights.js';
import { createOutputEditor, setOutputLanguage, setText } from './editor/index.js';
import { Origins } from './origins.js';
import { showProblems } from './problems.js';
import { Sandbox } from './sandbox/index.js';
import { changedRange } from './stepper/change.js';
import { Stepper } from './stepper/index.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Expansion, Failure, Program } from './types.js' */

const TYPING_PAUSE_MILLISECONDS = 120;

/**
 * @param {string} text
 * @param {'good' | 'warning' | 'error' | 'neutral'} tone
 */
function showStatus(text, tone) {
  byId('status').textContent = text;
  byId('status').dataset.tone = tone;
}

/** @param {Expansion} expansion */
function showOutcome({ diagnostics, steps }) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const outcome = errors > 0 ? count(errors, 'error') : count(steps.length, 'expansion');
  if (warnings === 0) showStatus(outcome, errors > 0 ? 'error' : 'good');
  else showStatus(`${outcome}, ${count(warnings, 'warning')}`, errors > 0 ? 'error' : 'warning');
}

export class Workbench {
  #output = createOutputEditor(byId('output'));
  /** @type {Program | null} Null while nothing may be compiled. */
  #program = null;
  /** @type {Promise<unknown> | undefined} Settles once the latest compile is shown or dropped. */
  #compiling;
  /** @type {Expansion | null} */
  #whole = null;
  /** Counts the runs that were ended, to drop one that was overtaken before it began. */
  #runs = 0;

  /** @param {EditorView} source */
  constructor(source) {
    this.source = source;
    this.panel = new ConsolePanel(source);
    this.compiler = new Compiler((line) => this.panel.addFromMacro(line));
    this.sandbox = new Sandbox(this.panel);
    this.origins = new Origins(source, this.#output);
    this.stepper = new Stepper(source, () => this.#showStep());
  }

  /** @param {Program} program */
  compile(program) {
    this.#forget(program);
    showStatus('Compiling', 'neutral');
    this.#compiling = this.#compileAfterPause(program);
  }

  /** Compiles again if the compiler could not be loaded. */
  retry() {
    if (this.#program && !byId('retry').hidden) this.compile(this.#program);
  }

  /** Shows nothing and compiles nothing, until the next `compile`. */
  clear() {
    this.#forget(null);
    this.clearConsole();
    setText(this.#output, '');
    showProblems(this.source, []);
    showStatus('Not compiled', 'neutral');
  }

  /** Runs the very output that is shown, since another compile could give another. */
  async run() {
    const program = this.#program;
    if (!program) return;
    this.retry();
    this.#endRun();
    const run = this.#runs;
    await this.#compiling;
    if (program !== this.#program) return;
    const { code, sourceMap } = this.#whole ?? {};
    const result =
      code === undefined || sourceMap === undefined
        ? { failure: 'The program cannot run until it compiles.' }
        : await this.compiler.request('makeRunnable', program.language, code, sourceMap);
    if (!result || run !== this.#runs) return;
    if ('failure' in result) this.panel.addFromRun({ level: 'error', text: result.failure });
    else this.sandbox.run(result);
    this.panel.reveal();
  }

  clearConsole() {
    this.#endRun();
    this.panel.clearMacros();
  }

  #endRun() {
    this.#runs++;
    this.sandbox.stop();
    this.panel.clearRun();
  }

  /** @param {Program | null} next */
  #forget(next) {
    this.compiler.abandon();
    this.#program = next;
    this.#whole = null;
    this.origins.use(undefined);
    this.stepper.reset([]);
    byId('retry').hidden = true;
    byId('run', HTMLButtonElement).disabled = !next;
  }

  /** @param {Program} program */
  async #compileAfterPause(program) {
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MILLISECONDS));
    if (program !== this.#program) return;
    this.panel.clearMacros();
    const result = await this.compiler.request('expand', program);
    if (result) this.#showWhole(program, result);
  }

  /**
   * @param {Program} program
   * @param {Expansion | Failure} result
   */
  #showWhole(program, result) {
    if ('failure' in result) {
      showProblems(this.source, [], result.failure);
      showStatus('Stopped', 'error');
      byId('retry').hidden = !result.isTransient;
      this.#showCode({});
      return;
    }
    this.#whole = result;
    showProblems(this.source, result.diagnostics);
    showOutcome(result);
    setOutputLanguage(this.#output, program.language);
    this.stepper.reset(result.steps);
    this.#showCode(result);
  }

  async #showStep() {
    const whole = this.#whole;
    const { stop, showsMarks } = this.stepper;
    if (!this.#program || !whole) return;
    if (!stop) return this.#showCode(whole);
    const result = await this.compiler.request('expandStep', this.#program, stop, showsMarks);
    if (!result || whole !== this.#whole || stop !== this.stepper.stop) return;
    if ('failure' in result) return this.#showCode({});

    const { before, after } = result;
    this.#showCode(after);
    if (before?.code === undefined || after.code === undefined) return;
    const given = stop.to - stop.from === 1 ? whole.steps[stop.from].result : '';
    const change = changedRange(before.code, after.code, given);
    highlight(this.#output, 'change', change);
    if (change) reveal(this.#output, change);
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
