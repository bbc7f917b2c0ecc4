// The adapter for TypeScript 5.9 and 6. tsc itself runs, in every mode: it reads expansions, and is
// given the user's problems wherever it reports or decides whether to emit. Its caches hold
// only its own.
'use strict';

const { diagnosticMaker, problemOf } = require('../../checking/classic.js');
const { checkedName } = require('../../checking/names.js');
const { Category, Translator } = require('../../checking/problems.js');
const { Sources } = require('../../checking/sources.js');
const { Outputs } = require('../outputs.js');
const { cleanAddedOutputs } = require('./clean.js');
const { emitterToRun } = require('./emitted.js');
const { showExpansions, watchMacros } = require('./system.js');

/** @import { BuilderProgram, Diagnostic, Program, SourceFile } from 'typescript' */
/** @import { Compiler } from './compiler.js' */

/** @param {Program | BuilderProgram} program */
const innerOf = (program) => ('getProgram' in program ? program.getProgram() : program);

/**
 * A program whose diagnostics are the user's, and the warnings of its macros. Those are apart, since
 * tsc fails on any diagnostic.
 * @param {Program | BuilderProgram} program
 * @param {Sources} sources
 */
function translated(program, sources) {
  const translator = new Translator(sources);
  const diagnosticOf = diagnosticMaker(sources, innerOf(program));
  /** @param {readonly Diagnostic[]} diagnostics */
  const translate = (diagnostics) =>
    translator.translate(diagnostics.map(problemOf)).map(diagnosticOf);
  /** @param {SourceFile} [file] */
  const namesOf = (file) => (file ? [file] : program.getSourceFiles()).map((each) => each.fileName);
  /** @type {(category: number, file?: SourceFile) => Diagnostic[]} */
  const fromMacros = (category, file) =>
    translator
      .macroProblems(namesOf(file))
      .filter((problem) => problem.category === category)
      .map(diagnosticOf);

  const overrides = {
    /** @param {SourceFile} [file] */
    getSyntacticDiagnostics(file) {
      const errors = translate(program.getSyntacticDiagnostics(file));
      // After a syntax error, tsc asks for nothing more.
      return errors.length > 0 ? [...errors, ...fromMacros(Category.error, file)] : [];
    },
    /** @param {SourceFile} [file] */
    getSemanticDiagnostics(file) {
      const problems = program.getSemanticDiagnostics(file).map(problemOf);
      const options = /** @type {{}} */ (program.getCompilerOptions());
      const errors = translator.translateTypeErrors(problems, namesOf(file), options);
      return [...errors.map(diagnosticOf), ...fromMacros(Category.error, file)];
    },
    /** @param {SourceFile} [file] */
    getDeclarationDiagnostics: (file) => translate(program.getDeclarationDiagnostics(file)),
    /** @param {Parameters<Program['emit']>} args */
    emit(...args) {
      const result = program.emit(...args);
      // Those that stopped the emit are the user's already.
      const stopped = new Set(
        result.diagnostics.filter((each) => each.file && !each.file.statements),
      );
      const others = translate(result.diagnostics.filter((each) => !stopped.has(each)));
      return { ...result, diagnostics: [...stopped, ...others] };
    },
  };
  return { program: { ...program, ...overrides }, warnings: () => fromMacros(Category.warning) };
}

/**
 * @param {Compiler} compiler
 * @param {string[]} args
 */
function run(compiler, args) {
  const sources = new Sources();
  showExpansions(compiler, sources);
  cleanAddedOutputs(compiler, sources);
  const afterCheck = watchMacros(compiler, sources);
  const { sys, emitFilesAndReportErrors, handleNoEmitOptions, hasSyntaxOrGlobalErrors, writeFile } =
    compiler;
  /** @param {Program | BuilderProgram} program */
  const hasMacros = (program) =>
    program.getSourceFiles().some(({ fileName }) => sources.viewOf(fileName));
  /** @type {Outputs | undefined} */
  let outputs;
  /** @type {ReturnType<typeof emitterToRun>} */
  let emitToRun;

  compiler.emitFilesAndReportErrors = (program, report, write, summarize, ...rest) => {
    afterCheck();
    if (!hasMacros(program))
      return emitFilesAndReportErrors(program, report, write, summarize, ...rest);
    outputs = new Outputs(sources, program.getCompilerOptions(), (file, text) =>
      compiler.writeFileEnsuringDirectories(
        file.replaceAll('\\', '/'),
        text,
        false,
        sys.writeFile,
        sys.createDirectory,
        sys.directoryExists,
      ),
    );
    emitToRun = emitterToRun(compiler, innerOf(program), sources);
    const users = translated(program, sources);
    /** @type {(() => void)[]} What tsc prints after the diagnostics. */
    const afterwards = [];
    /** @param {Function | undefined} print */
    const later = (print) =>
      print && ((/** @type {unknown[]} */ ...all) => afterwards.push(() => print(...all)));
    const result = emitFilesAndReportErrors(
      users.program,
      () => {},
      later(write),
      later(summarize),
      ...rest,
    );
    for (const each of compiler.sortAndDeduplicateDiagnostics([
      ...result.diagnostics,
      ...users.warnings(),
    ]))
      report(each);
    for (const print of afterwards) print();
    return result;
  };

  compiler.handleNoEmitOptions = (program, ...rest) => {
    const dependsOnErrors = program.getCompilerOptions().noEmitOnError && hasMacros(program);
    return handleNoEmitOptions(
      dependsOnErrors ? translated(program, sources).program : program,
      ...rest,
    );
  };

  // It goes into the build info, without which `--build` would call a failed project up to date.
  compiler.hasSyntaxOrGlobalErrors = (state) =>
    hasSyntaxOrGlobalErrors(state) ||
    state.program.getSourceFiles().some((/** @type {SourceFile} */ { fileName }) => {
      const view = sources.viewOf(fileName);
      return (
        view?.analysis.diagnostics.length || view?.directives.some((each) => each.expectsError)
      );
    });

  compiler.writeFile = (host, diagnostics, output, text, hasByteOrderMark, files, data) => {
    const inputs = (files ?? []).map((/** @type {SourceFile} */ file) => file.fileName);
    const finishing = outputs;
    // The second program's emit comes by here too.
    outputs = undefined;
    const finished =
      finishing?.finish(output, text, inputs, () => emitToRun(output, inputs)) ?? text;
    outputs = finishing;
    return writeFile(host, diagnostics, output, finished, hasByteOrderMark, files, data);
  };

  compiler.executeCommandLine(sys, () => {}, args.map(checkedName));
}

module.exports = { run };
