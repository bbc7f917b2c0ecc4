// From a checker's answers, which are about projections, to the user's files.
'use strict';

const { isEditable } = require('./disk.js');
const { afterImports } = require('./imports.js');
const { wordsInDefinitions } = require('./mentions.js');
const { distinct, meet } = require('./spans.js');
const { Tokens } = require('./tokens.js');

/** @import { Projection } from './projection.js' */
/** @import { Edit, Renaming, Span } from './types.js' */
/** @import { Workspace } from './workspace.js' */

/** It serves one answer, and so knows what the checker was shown for it. */
class Mapper {
  #workspace;

  /**
   * @param {Workspace} workspace
   * @param {(file: string) => Projection | undefined} projectionOf Nothing for a plain file.
   */
  constructor(workspace, projectionOf) {
    this.#workspace = workspace;
    this.projectionOf = projectionOf;
  }

  /**
   * What a macro wrote stands at its use.
   * @type {(file: string, span: Span) => Span}
   */
  span(file, span) {
    return this.projectionOf(file)?.toSource(span) ?? span;
  }

  /** @type {(file: string, span: Span) => Span | undefined} */
  written(file, span) {
    const projection = this.projectionOf(file);
    return projection ? projection.toWritten(span) : span;
  }

  /** @type {(file: string, text: string) => string} */
  reword(file, text) {
    return this.projectionOf(file)?.reword(text) ?? text.replaceAll('.sjs.js', '.sjs');
  }

  /**
   * All the edits, or nothing if one of them is to text that the user did not write.
   * @param {string} file
   * @param {Edit[]} edits
   */
  edits(file, edits) {
    const projection = this.projectionOf(file);
    if (!projection) return edits.map((edit) => ({ ...edit, text: this.reword(file, edit.text) }));
    // A skeleton's last export is organised along with the user's.
    const wanted = edits.filter(
      ({ start }) => !projection.isSkeleton || start <= projection.source.length,
    );
    const mapped = wanted.map((edit) => editOfSource(file, projection, edit));
    return mapped.every((edit) => edit !== undefined) ? distinct(mapped) : undefined;
  }

  /**
   * Those of a formatter's edits that keep away from the uses, whose layout it has not seen.
   * @param {string} file
   * @param {Edit[]} edits
   */
  formatting(file, edits) {
    const projection = this.projectionOf(file);
    const { uses = [], definitions = [] } = this.#workspace.viewOf(file)?.analysis ?? {};
    const macros = [...uses, ...definitions.filter((each) => each.file === file)];
    return edits.flatMap((edit) => {
      const around = { start: Math.max(0, edit.start - 1), end: edit.end + 1 };
      const span = projection?.toWritten(around) && projection.toWritten(edit);
      return span && !macros.some((each) => meet(each, span)) ? [{ ...span, text: edit.text }] : [];
    });
  }

  /**
   * The mentions of a name: each of the user's once, and those in the project's templates.
   * @template {Renaming} Found
   * @param {Found[]} found
   * @returns {Found[]}
   */
  mentions(found) {
    const mapped = found.flatMap((each) => {
      const projection = this.projectionOf(each.file);
      if (!projection) return [each];
      const span = projection.toWritten(each);
      if (span) return [{ ...each, ...span, ...shorthandOf(projection, each, span, found) }];
      const inTemplates = this.#inTemplates(projection, each);
      return inTemplates.map(({ file, start, end }) => ({ ...each, file, start, end }));
    });
    return distinct(mapped, ({ file, start }) => [file, start]);
  }

  /** @type {(projection: Projection, found: Renaming) => Renaming[]} */
  #inTemplates(projection, found) {
    const { kind, template } = projection.toSource(found);
    const name = projection.reword(projection.text.slice(found.start, found.end));
    if (template) {
      const { file, start, end } = template;
      const isSpelled =
        isEditable(file) && this.#workspace.sourceOf(file).slice(start, end) === name;
      return isSpelled ? [template] : [];
    }
    // A module exports each variable that its templates name.
    const isHelper = kind === 'added' && projection.text.startsWith(` as ${name}$`, found.end);
    const view = isHelper && this.#workspace.viewOf(found.file);
    if (!view) return [];
    const words = wordsInDefinitions(view).filter(({ text }) => text === name);
    return words.map(({ start, end }) => ({ file: found.file, start, end }));
  }
}

/**
 * A name that stands alone in braces may be both a key and a variable, as in a pattern of `match`.
 * If only one of the two is renamed, both must be written.
 * @param {Projection} projection
 * @param {Renaming} renamed
 * @param {Span} span Its place in the source.
 * @param {Renaming[]} all
 * @returns {Partial<Renaming> | undefined}
 */
function shorthandOf(projection, renamed, span, all) {
  const { source } = projection;
  /** @param {Span} copy */
  const isKey = ({ start }) => projection.isKey(start);
  const left = projection
    .copiesOf(span)
    .filter(
      (copy) => !all.some(({ file, start }) => file === renamed.file && start === copy.start),
    );
  if (!left.some((copy) => isKey(copy) !== isKey(renamed))) return undefined;
  // The checker writes both where its own text has the name alone in braces.
  const opening = projection.text.slice(Math.max(0, renamed.start - 200), renamed.start);
  const isAlone = /\{(?:[^{}()[\];]*,)?\s*$/.test(opening);
  if (isAlone && /^\s*[},]/.test(projection.text.slice(renamed.end))) return undefined;
  const [before, after] = [
    source.slice(0, span.start).trimEnd(),
    source.slice(span.end).trimStart(),
  ];
  if (!/[{,]/.test(before.slice(-1)) || !/^(?:=|\??\s*[},])/.test(after)) return undefined;
  const name = source.slice(span.start, span.end);
  // The `?` of an optional key stays with the key.
  const mark = source[span.end] === '?' ? '?' : '';
  const end = span.end + mark.length;
  return isKey(renamed) ? { end, suffix: `${mark}: ${name}` } : { end, prefix: `${name}${mark}: ` };
}

/** @type {(file: string, projection: Projection, edit: Edit) => Edit | undefined} */
function editOfSource(file, projection, edit) {
  const { source } = projection;
  const text = projection.reword(edit.text);
  const written = projection.toWritten(edit);
  if (edit.start < edit.end) return written && { ...written, text };

  const { start, kind } = projection.toSource(edit);
  // The imports that the checker has gone by may be those of helpers, or none at all.
  const isAmongImports =
    projection.isSkeleton ||
    (source[start - 1] === '\n' && projection.text.startsWith('import', edit.start));
  if (/^\s*import\s/.test(text) && !isAmongImports)
    return afterImports(Tokens.of(file, source), text.trim());
  if (written) return { ...written, text };
  if (kind !== 'added') {
    const next = projection.toWritten({ start: edit.start, end: edit.start + 1 });
    return next && { start: next.start, end: next.start, text };
  }
  // A name that is put into the import of a helper needs an import of its own.
  const path = /^[^{}]*\} from ((["']).*?\2)/.exec(projection.text.slice(edit.start))?.[1];
  if (!path) return { start, end: start, text };
  const names = text.replace(/^[\s,]+|[\s,]+$/g, '');
  return afterImports(
    Tokens.of(file, source),
    `import { ${names} } from ${projection.reword(path)};`,
  );
}

module.exports = { Mapper };
