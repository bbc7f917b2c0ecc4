// References, highlights and rename.
'use strict';

const {
  describe,
  highlightsOf,
  referencesTo,
  renamingsOf,
  whyNotRenamed,
} = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { spanOf, textSpanOf } = require('./host.js');
const { MACRO, partsOf, placesIn } = require('./places.js');

/** @import * as ts from 'typescript' */
/** @import { Renaming } from '../editor/types.js' */
/** @import { Host } from './host.js' */

/** @param {Host} host */
function references(host) {
  const { inner, workspace } = host;
  const { mentionAt, placeOf, infoOn, all } = placesIn(host);

  /**
   * @template {ts.DocumentSpan} Found
   * @param {readonly Found[]} found
   * @returns {Found[]}
   */
  function mentionsOf(found) {
    const inTexts = found.map(
      (each) =>
        /** @type {Renaming & { each: Found }} */ ({
          file: workspace.fileOf(each.fileName),
          ...spanOf(each.textSpan),
          each,
        }),
    );
    return host.mapper.mentions(inTexts).map(({ each, prefix, suffix, ...excerpt }) => {
      if (!host.projectionOf(each.fileName)) return each;
      const affixes = {
        ...(prefix && { prefixText: prefix }),
        ...(suffix && { suffixText: suffix }),
      };
      return {
        ...host.mapped(each.fileName, each),
        ...placeOf(excerpt),
        contextSpan: undefined,
        ...affixes,
      };
    });
  }

  /** @type {ts.LanguageService['findReferences']} */
  function findReferences(name, offset) {
    const mention = mentionAt(name, offset);
    if (mention) {
      host.searchProject();
      const { displayParts } = partsOf(describe(mention.definition));
      const references = referencesTo(workspace, mention).map((each) => {
        const isDefinition = each.role === 'definition';
        return { ...placeOf(each), isWriteAccess: isDefinition, isDefinition };
      });
      return [{ definition: { ...infoOn(mention.definition), displayParts }, references }];
    }
    const symbols = all(name, offset, (position) => inner.findReferences(name, position))
      ?.map(({ definition, references }) => ({
        definition: host.mapped(name, definition),
        references: mentionsOf(references),
      }))
      .filter(({ references }) => references.length > 0);
    return (
      symbols && distinct(symbols, ({ definition }) => [definition.fileName, definition.textSpan])
    );
  }

  return {
    findReferences,
    /** @type {ts.LanguageService['getReferencesAtPosition']} */
    getReferencesAtPosition(name, offset) {
      if (mentionAt(name, offset)) return findReferences(name, offset)?.[0].references;
      const found = all(name, offset, (position) => inner.getReferencesAtPosition(name, position));
      return found && mentionsOf(found);
    },
    /** @type {ts.LanguageService['getFileReferences']} */
    getFileReferences: (name) => host.mapped(name, inner.getFileReferences(name)),

    /** @type {ts.LanguageService['getDocumentHighlights']} */
    getDocumentHighlights(name, offset, files) {
      const [view, mention] = [host.viewOf(name), mentionAt(name, offset)];
      if (view && mention) {
        const kind = host.typescript.HighlightSpanKind.reference;
        const highlightSpans = highlightsOf(view, mention).map((each) => ({
          textSpan: textSpanOf(each),
          kind,
        }));
        return [{ fileName: name, highlightSpans }];
      }
      return host
        .first(name, offset, (at) => inner.getDocumentHighlights(name, at, files))
        ?.map((found) => {
          if (!host.projectionOf(found.fileName)) return found;
          const spans = found.highlightSpans.flatMap(({ kind, textSpan }) => {
            const written = host.written(found.fileName, textSpan);
            return written ? [{ kind, textSpan: written }] : [];
          });
          return { ...found, highlightSpans: distinct(spans, ({ textSpan }) => textSpan) };
        });
    },

    /** @type {(name: string, offset: number, preferences: ts.UserPreferences) => ts.RenameInfo} */
    getRenameInfo(name, offset, preferences) {
      const mention = mentionAt(name, offset);
      if (!mention) {
        const info = host.first(name, offset, (at) => inner.getRenameInfo(name, at, preferences));
        return (
          host.mapped(name, info) ?? {
            canRename: false,
            localizedErrorMessage: 'You cannot rename this element.',
          }
        );
      }
      host.searchProject();
      const localizedErrorMessage = whyNotRenamed(workspace, mention);
      if (localizedErrorMessage) return { canRename: false, localizedErrorMessage };
      const [displayName, triggerSpan] = [mention.name, textSpanOf(mention)];
      return {
        canRename: true,
        displayName,
        fullDisplayName: displayName,
        kind: MACRO,
        kindModifiers: '',
        triggerSpan,
      };
    },

    /** @type {(name: string, offset: number, ...rest: [boolean, boolean, ts.UserPreferences]) => unknown} */
    findRenameLocations(name, offset, ...rest) {
      const mention = mentionAt(name, offset);
      if (mention)
        return renamingsOf(workspace, mention).map((each) => ({
          ...placeOf(each),
          prefixText: each.prefix,
        }));
      workspace.settle();
      const found = all(name, offset, (position) =>
        inner.findRenameLocations(name, position, ...rest),
      );
      return found && mentionsOf(found);
    },
  };
}

module.exports = { references };
