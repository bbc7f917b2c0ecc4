// Checks and emits one project, in tsc's order. Left to itself, the API's builder would act on
// problems that are only traces of the expansion.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Category, Translator } = require('../../checking/problems.js');
const { readIfPresent } = require('../../files/decode.js');
const { checkInParallel, declares } = require('./parallel.js');
const { placedInConfig } = require('./placing.js');
const { problemOf } = require('./report.js');
const { emitToRun } = require('./to-run.js');

/** @import { Problem } from '../../checking/types.js' */
/** @import { Report } from './report.js' */
/** @import { Session } from './session.js' */
/** @import { Diagnostic, Emission, Program, Project } from './types.js' */

const Status = { success: 0, outputsSkipped: 1, outputsWritten: 2 };
const CANNOT_WRITE = 5033;

/**
 * Each stage is reached only if those before it found nothing.
 * @param {Program} program
 * @param {Session} session
 * @param {Project} project
 * @param {Translator} translator
 */
function problemsIn(program, session, project, translator) {
  const { options } = project;
  /** @param {readonly Diagnostic[]} diagnostics */
  const translate = (diagnostics) => translator.translate(diagnostics.map(problemOf));
  const syntactic = translate(program.getSyntacticDiagnostics());
  if (syntactic.length > 0) return syntactic;
  const unplaced = [
    ...program.getProgramDiagnostics(),
    ...(options.listFilesOnly ? [] : program.getGlobalDiagnostics()),
  ];
  const general = translate(placedInConfig(unplaced, session, project));
  if (general.length > 0 || options.listFilesOnly) return general;

  const found = program.getSemanticDiagnostics().map(problemOf);
  const semantic = translator.translateTypeErrors(found, program.getSourceFileNames(), options);
  // Checking can miss global types.
  semantic.push(...translate(program.getGlobalDiagnostics()));
  if (semantic.length > 0 || !declares(project) || !(options.noEmit || options.noEmitOnError))
    return semantic;
  return translate(program.getDeclarationDiagnostics());
}

/**
 * @param {Emission} emission
 * @param {Project} project
 * @param {Session} session
 * @param {Problem[]} found
 */
function writeOut(emission, project, session, found) {
  const { emitSkipped, diagnostics, outputFiles } = emission;
  const { sources } = session;
  const problems = new Translator(sources).translate(diagnostics.map(problemOf));
  /** @type {string[]} */
  const written = [];
  /** @type {(file: string, text: string) => void} */
  const write = (file, text) => {
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      // An untouched file leaves the projects and watchers that read it at rest.
      if (readIfPresent(file)?.toString() !== text) fs.writeFileSync(file, text);
      written.push(file);
      session.inputs.noteWritten(file);
    } catch (error) {
      const message = {
        text: `Could not write file '${file}': ${/** @type {Error} */ (error).message}.`,
        details: [],
      };
      problems.push({
        start: 0,
        end: 0,
        code: CANNOT_WRITE,
        category: Category.error,
        message,
        related: [],
      });
    }
  };
  const { Outputs } = require('../outputs.js');
  const outputs = new Outputs(sources, project.options, write);
  /** @type {typeof outputFiles | undefined} */
  let toRun;
  for (const [file, { text, sourceFileName }] of outputFiles) {
    const textToRun = () =>
      (toRun ??= emitToRun(session, project, emission, found)).get(file)?.text;
    write(file, outputs.finish(file, text, sourceFileName ? [sourceFileName] : [], textToRun));
  }
  return { emitSkipped, problems, written };
}

/**
 * TypeScript's problems, by the quickest way that serves the project.
 * @param {Session} session
 * @param {Project} project
 * @param {Translator} translator
 * @returns {{ files: readonly string[], found: Problem[], emit: () => Emission }}
 */
function diagnose(session, project, translator) {
  const { options } = project;
  const checked = checkInParallel(session, project);
  if (checked) {
    const { files, typeErrors, outputFiles } = checked;
    return {
      files,
      found: translator.translateTypeErrors(typeErrors.map(problemOf), files, options),
      emit: () => ({ emitSkipped: false, diagnostics: [], outputFiles }),
    };
  }
  const program = session.programOf(project);
  const found = problemsIn(program, session, project, translator);
  return { files: program.getSourceFileNames(), found, emit: () => program.emitToString() };
}

/**
 * @param {Session} session
 * @param {Project} project
 * @param {Report} report
 */
function check(session, project, report) {
  const { options, errors } = project;
  session.expect(project.fileNames);
  const translator = new Translator(session.sources);
  const { files, found, emit } = diagnose(session, project, translator);
  const problems = [...errors.map(problemOf), ...found, ...translator.macroProblems(files)];
  const hasErrors = () => problems.some(({ category }) => category === Category.error);
  const isStopped =
    options.listFilesOnly || (!options.noEmit && options.noEmitOnError && hasErrors());
  const emitted =
    isStopped || options.noEmit ? undefined : writeOut(emit(), project, session, found);
  problems.push(...(emitted?.problems ?? []));
  report.problems(problems);

  const written = emitted?.written ?? [];
  if (options.listEmittedFiles) for (const file of written) console.log(`TSFILE: ${file}`);
  if (options.listFiles || options.listFilesOnly)
    for (const file of files) console.log(session.sources.fileOf(file));
  const failure = isStopped || emitted?.emitSkipped ? Status.outputsSkipped : Status.outputsWritten;
  return {
    status: hasErrors() ? failure : Status.success,
    files,
    isClean: problems.length === 0,
    written,
  };
}

module.exports = { Status, check };
