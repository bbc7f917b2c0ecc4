// One expansion for all the tools. types.d.ts describes it.
//
// The core keeps most damage inside its use. What it cannot, such as a macro that never ends, ends
// its job. Then the job is done again without that use.
'use strict';

const path = require('node:path');
const { Run } = require('../run.js');
const { checkOptions } = require('../run/options.js');
const { Ranges } = require('./ranges.js');

/** @import { Job } from '../protocol/index.js' */
/** @import { Options } from '../run/types.js' */
/** @import { Analysis, AnalysisOptions, Expectation, LocatedDiagnostic, Span, Use } from './types.js' */

/**
 * @typedef {Omit<Analysis, 'uses'> & {
 *   uses: (Omit<Use, 'definition'> & { definition: number })[],
 *   expected: Expectation[],
 *   culprits: NonNullable<Job['abandoned']>,
 *   isCutShort: boolean,
 * }} Findings
 */

/**
 * @typedef {Pick<Job, 'files' | 'probe'> & { isChecking: boolean, skipped?: Span[] }} Inquiry
 *   The uses in `skipped`, each from its name to its end, become placeholders without being run.
 *
 * @typedef {object} Inspection
 * @property {Analysis} [analysis] Absent if `passThrough` has found no macros.
 * @property {string[]} dependencies
 * @property {Span[]} runaways The uses that ended a job, in the form of `skipped`.
 * @property {Expectation[]} expected At the probe.
 */

/** Each may take as long as a macro may run. After the last, the source is given as it is. */
const MOST_JOBS = 12;

/** It makes a name where the cursor is, whatever has been typed there so far. */
const MARKER = 'sweetCursor';

/** @param {AnalysisOptions['files']} files */
function checkFiles(files = {}) {
  const entries = files instanceof Map ? [...files] : Object.entries(files ?? {});
  if (typeof files !== 'object' || entries.some(([, text]) => typeof text !== 'string'))
    throw new TypeError('The option "files" must be an object or a Map, from paths to text.');
  return Object.fromEntries(
    entries.map(([file, text]) => [path.resolve(file), text.toWellFormed()]),
  );
}

/** @param {LocatedDiagnostic[]} diagnostics */
function withoutRepeats(diagnostics) {
  const byText = new Map(diagnostics.map((each) => [`${each.start} ${each.message}`, each]));
  return [...byText.values()].sort((a, b) => a.start - b.start);
}

/**
 * The core counts bytes, from 1. Each count goes on from the last, since a file may have many uses.
 * @param {string} source
 */
function positionsIn(source) {
  let [last, position] = [0, 1];
  return (/** @type {number} */ offset) => {
    position += Math.sign(offset - last) * Buffer.byteLength(source.substring(last, offset));
    last = offset;
    return position;
  };
}

/** @type {(source: string, position: number) => number} */
const offsetOf = (source, position) => Buffer.from(source).toString('utf8', 0, position - 1).length;

/**
 * What `analyze` does, with what an editor needs besides.
 * @param {string} source
 * @param {Options} options
 * @param {Inquiry} inquiry
 * @returns {Inspection}
 */
function inspect(source, options, inquiry) {
  const { files, probe, isChecking, skipped = [] } = inquiry;
  const positionOf = positionsIn(source);
  const abandoned = new Map(skipped.map(({ start, end }) => [positionOf(start), positionOf(end)]));
  const diagnostics = [];
  const dependencies = [];
  const runaways = [];
  for (let jobs = 1; ; jobs++) {
    const analysis = { files, probe, abandoned: [...abandoned], isChecking };
    const run = new Run('analyze', source, options, { analysis });
    const outcome = run.finish();
    dependencies.push(...outcome.dependencies);
    if (outcome.untouched) return { dependencies, runaways, expected: [] };
    const findings = /** @type {Findings} */ (outcome.value);
    diagnostics.push(...findings.diagnostics);
    const culprits = findings.culprits.filter(([name]) => !abandoned.has(name));
    for (const [name, end] of culprits) abandoned.set(name, end);
    if (findings.isCutShort && culprits.length > 0) {
      const [start, end] = culprits[0].map((position) => offsetOf(source, position));
      runaways.push({ start, end });
    }
    if (culprits.length > 0 && jobs < MOST_JOBS) continue;
    Object.assign(findings, {
      code: String(outcome.code),
      assets: outcome.assets,
      metadata: outcome.metadata,
      env: outcome.env,
      isForChecker: findings.isForChecker || (isChecking && run.facts.wasAskedIfChecking),
      diagnostics: withoutRepeats(diagnostics),
      dependencies: [...new Set(dependencies)],
    });
    return {
      analysis: analysisOf(findings, (offset) => expectedAt(source, offset, options, inquiry)),
      dependencies: findings.dependencies,
      runaways,
      expected: findings.expected,
    };
  }
}

/** @type {(source: string, offset: number, options: Options, inquiry: Inquiry) => Expectation[]} */
function expectedAt(source, offset, options, inquiry) {
  const before = source.slice(0, offset);
  const marked = before + MARKER + source.slice(offset);
  return inspect(marked, options, { ...inquiry, probe: wordStart(source, offset) }).expected;
}

/**
 * Where the name starts that is being typed at an offset.
 * @type {(source: string, offset: number) => number}
 */
function wordStart(source, offset) {
  let start = offset;
  while (start > 0 && /[\p{ID_Continue}$]/u.test(source[start - 1])) start--;
  return start;
}

/**
 * @param {Findings} findings
 * @param {Analysis['expectedAt']} expectedAt
 * @returns {Analysis}
 */
function analysisOf(findings, expectedAt) {
  const { code, definitions, imports, exports, names, diagnostics, syntaxErrors } = findings;
  const uses = findings.uses.map((use) => ({ ...use, definition: definitions[use.definition] }));
  const ranges = new Ranges(findings.ranges);
  return {
    code,
    ranges: findings.ranges,
    uses,
    definitions,
    imports,
    exports,
    names,
    diagnostics,
    syntaxErrors,
    dependencies: findings.dependencies,
    assets: findings.assets,
    metadata: findings.metadata,
    env: findings.env,
    isForChecker: findings.isForChecker,
    toSource: (start, end) => ranges.toSource(start, end),
    toCode: (start, end) => ranges.toCode(start, end),
    useAt: (offset) => uses.findLast(({ start, end }) => start <= offset && offset <= end),
    expectedAt,
  };
}

/**
 * @param {string} source
 * @param {AnalysisOptions} [given]
 */
function analyze(source, given) {
  const { filename, sourceType, modules, macroTimeout, explain, resolve } = checkOptions(given);
  const options = { filename, sourceType, modules, macroTimeout, explain, resolve };
  const { analysis } = inspect(source, options, {
    files: checkFiles(given?.files),
    isChecking: given?.checking !== false,
  });
  return /** @type {Analysis} */ (analysis);
}

module.exports = { MARKER, analyze, inspect, wordStart };
