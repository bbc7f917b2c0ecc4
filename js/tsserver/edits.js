// Fixes, refactorings, organised imports and formatting.
'use strict';

const path = require('node:path');
const { spanOf, textSpanOf } = require('./host.js');

/** @import * as ts from 'typescript' */
/** @import { Edit } from '../editor/types.js' */
/** @import { Host } from './host.js' */

/** They take a position and only look at the syntax around it, so the skeleton serves as it is. */
const ON_SKELETON = /** @type {const} */ ([
  'getBraceMatchingAtPosition',
  'getDocCommentTemplateAtPosition',
  'getIndentationAtPosition',
  'getSmartSelectionRange',
  'getSpanOfEnclosingComment',
  'getTodoComments',
  'isValidBraceCompletionAtPosition',
]);

/** @param {ts.TextChange} change */
const editOf = ({ span, newText }) => ({ ...spanOf(span), text: newText });

/** @param {Edit} edit */
const changeOf = (edit) => ({ span: textSpanOf(edit), newText: edit.text });

/**
 * Nothing if one of them is not to the user's own text.
 * @type {(host: Host, changes: readonly ts.FileTextChanges[]) => ts.FileTextChanges[] | undefined}
 */
function fileChangesOf({ mapper }, changes) {
  const mapped = changes.map((file) => {
    const edits = mapper.edits(file.fileName, file.textChanges.map(editOf));
    return edits && { ...file, textChanges: edits.map(changeOf) };
  });
  return mapped.every((file) => file !== undefined) ? mapped : undefined;
}

/**
 * @template {ts.CodeAction} Action
 * @param {Host} host
 * @param {string} name
 * @param {Action} action
 * @returns {Action | undefined}
 */
function changesOf(host, name, action) {
  const changes = fileChangesOf(host, action.changes);
  return (
    changes && { ...action, description: host.mapper.reword(name, action.description), changes }
  );
}

/** @param {Host} host */
function edits(host) {
  const { inner, service, mapper } = host;

  /** @param {string} name */
  const showSkeleton = (name) => host.show(name, host.viewOf(name) && service.skeletonOf(name));

  /**
   * The first copy of a selection.
   * @type {(name: string, place: number | ts.TextRange) => number | ts.TextRange | undefined}
   */
  function copyOf(name, place) {
    const projection = host.projectionOf(name);
    if (!projection) return place;
    if (typeof place === 'number') return projection.positionsOf(place)[0];
    const [copy] = projection.copiesOf({ start: place.pos, end: place.end });
    return copy && { pos: copy.start, end: copy.end };
  }

  /** @type {(name: string, changes: ts.TextChange[]) => ts.TextChange[]} */
  const formatted = (name, changes) =>
    host.viewOf(name)
      ? mapper.formatting(path.resolve(name), changes.map(editOf)).map(changeOf)
      : changes;

  const onSkeleton = ON_SKELETON.map((method) => [
    method,
    (/** @type {string} */ name, /** @type {unknown[]} */ ...rest) => {
      showSkeleton(name);
      return /** @type {Function} */ (inner[method])(name, ...rest);
    },
  ]);

  return {
    ...Object.fromEntries(onSkeleton),

    /** @type {ts.LanguageService['getCodeFixesAtPosition']} */
    getCodeFixesAtPosition(name, start, end, ...rest) {
      /** @type {(place: ts.TextRange) => ts.CodeFixAction[]} */
      const fixesAt = (place) =>
        inner
          .getCodeFixesAtPosition(name, place.pos, place.end, ...rest)
          .flatMap((fix) => changesOf(host, name, fix) ?? []);
      const copy = copyOf(name, { pos: start, end });
      return typeof copy === 'object' ? fixesAt(copy) : [];
    },

    /** @type {ts.LanguageService['getCombinedCodeFix']} */
    getCombinedCodeFix(scope, fixId, ...rest) {
      if (fixId === 'unusedIdentifier_deleteImports') showSkeleton(scope.fileName);
      const fix = inner.getCombinedCodeFix(scope, fixId, ...rest);
      return { ...fix, changes: fileChangesOf(host, fix.changes) ?? [] };
    },

    /** @type {ts.LanguageService['organizeImports']} */
    organizeImports(args, ...rest) {
      showSkeleton(args.fileName);
      return fileChangesOf(host, inner.organizeImports(args, ...rest)) ?? [];
    },

    /** @type {ts.LanguageService['getEditsForFileRename']} */
    getEditsForFileRename(...args) {
      for (const [file, skeleton] of service.skeletons()) host.show(file, skeleton);
      return fileChangesOf(host, inner.getEditsForFileRename(...args)) ?? [];
    },

    /** @type {ts.LanguageService['getApplicableRefactors']} */
    getApplicableRefactors(name, place, ...rest) {
      const copy = copyOf(name, place);
      if (copy === undefined) return [];
      const found = inner.getApplicableRefactors(name, copy, ...rest);
      if (!host.viewOf(name)) return found;
      // Their ranges are lines and columns of the projection.
      return found.map((each) => ({
        ...each,
        actions: each.actions.map((action) => ({ ...action, range: undefined })),
      }));
    },

    /** @type {ts.LanguageService['getEditsForRefactor']} */
    getEditsForRefactor(name, format, place, ...rest) {
      const copy = copyOf(name, place);
      const info =
        copy === undefined ? undefined : inner.getEditsForRefactor(name, format, copy, ...rest);
      if (!info) return undefined;
      const changes = fileChangesOf(host, info.edits);
      if (!changes)
        return { edits: [], notApplicableReason: 'That would change code that a macro wrote.' };
      // The place for a rename is an offset in the edited projection.
      if (!info.renameFilename || !host.viewOf(info.renameFilename))
        return { ...info, edits: changes };
      return { ...info, edits: changes, renameFilename: undefined, renameLocation: undefined };
    },

    /** @type {ts.LanguageService['getMoveToRefactoringFileSuggestions']} */
    getMoveToRefactoringFileSuggestions: (name, place, ...rest) =>
      inner.getMoveToRefactoringFileSuggestions(name, copyOf(name, place) ?? 0, ...rest),

    /** @type {ts.LanguageService['preparePasteEditsForFile']} */
    preparePasteEditsForFile: (name, ranges) =>
      !host.viewOf(name) && inner.preparePasteEditsForFile(name, ranges),

    /** @type {ts.LanguageService['getPasteEdits']} */
    getPasteEdits(args, format) {
      // tsserver would put the pasted source where the program expects a projection.
      const files = [args.targetFile, args.copiedFrom?.file ?? ''];
      return files.some((name) => host.viewOf(name))
        ? { edits: [], fixId: {} }
        : inner.getPasteEdits(args, format);
    },

    /** @type {ts.LanguageService['getFormattingEditsForDocument']} */
    getFormattingEditsForDocument: (name, options) =>
      formatted(name, inner.getFormattingEditsForDocument(name, options)),

    /** @type {ts.LanguageService['getFormattingEditsForRange']} */
    getFormattingEditsForRange(name, start, end, options) {
      const range = spanOf(host.cover(name, textSpanOf({ start, end })));
      return formatted(
        name,
        inner.getFormattingEditsForRange(name, range.start, range.end, options),
      );
    },

    /** @type {ts.LanguageService['getFormattingEditsAfterKeystroke']} */
    getFormattingEditsAfterKeystroke: (name, offset, ...rest) =>
      formatted(
        name,
        host.first(name, offset, (at) =>
          inner.getFormattingEditsAfterKeystroke(name, at, ...rest),
        ) ?? [],
      ),
  };
}

module.exports = { changesOf, edits };
