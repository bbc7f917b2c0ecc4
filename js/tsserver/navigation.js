// Hover, definitions, references and rename.
'use strict';

const { Lines } = require('../checking/lines.js');
const {
  describe,
  highlightsOf,
  referencesTo,
  renamingsOf,
  whyNotRenamed,
} = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { nameOf, spanOf, textSpanOf } = require('./host.js');

/** @import * as ts from 'typescript' */
/** @import { Definition, Description, Excerpt, Renaming } from '../editor/types.js' */
/** @import { Host } from './host.js' */

const MACRO = /** @type {ts.ScriptElementKind} */ ('function');

/** @param {Description} description */
const partsOf = ({ signature, documentation }) => ({
  displayParts: [{ text: signature, kind: 'text' }],
  documentation: documentation ? [{ text: documentation, kind: 'text' }] : [],
});

/** @param {Host} host */
function navigation(host) {
  const { inner, service, workspace, project } = host;

  /** @type {(name: string, offset: number) => ReturnType<typeof service.mentionAt>} */
  const mentionAt = (name, offset) => host.viewOf(name) && service.mentionAt(name, offset);

  /** @param {Excerpt} excerpt */
  function placeOf(excerpt) {
    const fileName = nameOf(excerpt.file);
    // tsserver counts lines only in the files that it knows, and a program lacks macro modules.
    /** @type {any} */ (project.projectService).getOrCreateScriptInfoNotOpenedByClient(
      fileName,
      project.getCurrentDirectory(),
      project,
      false,
    );
    return { fileName, textSpan: textSpanOf(excerpt) };
  }

  /** @param {Definition} definition */
  const infoOn = ({ file, name, macro }) => ({
    ...placeOf({ file, ...name }),
    kind: MACRO,
    name: macro,
    containerKind: /** @type {ts.ScriptElementKind} */ (''),
    containerName: '',
  });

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

  /**
   * The answers at each copy of an offset, together.
   * @template Item
   * @param {string} name
   * @param {number} offset
   * @param {(position: number) => readonly Item[] | undefined} ask
   */
  function all(name, offset, ask) {
    const answers = host.positionsOf(name, offset).map(ask);
    return answers.some(Boolean) ? answers.flatMap((each) => each ?? []) : undefined;
  }

  /** @param {(name: string, position: number, ...rest: any[]) => readonly ts.DocumentSpan[] | undefined} ask */
  const places =
    (ask) =>
    (/** @type {string} */ name, /** @type {number} */ offset, /** @type {any[]} */ ...rest) => {
      const mention = mentionAt(name, offset);
      if (mention) return [infoOn(mention.definition)];
      const found = host.mapped(
        name,
        all(name, offset, (position) => ask(name, position, ...rest)),
      );
      return found && distinct(found, ({ fileName, textSpan }) => [fileName, textSpan]);
    };

  /** @param {(name: string, position: number) => unknown} ask */
  const atFirst = (ask) => (/** @type {string} */ name, /** @type {number} */ offset) =>
    host.mapped(
      name,
      host.first(name, offset, (position) => ask(name, position)),
    );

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
    /** @type {ts.LanguageService['getQuickInfoAtPosition']} */
    getQuickInfoAtPosition(name, offset, ...rest) {
      const mention = mentionAt(name, offset);
      if (!mention)
        return host.mapped(
          name,
          host.first(name, offset, (at) => inner.getQuickInfoAtPosition(name, at, ...rest)),
        );
      return {
        kind: MACRO,
        kindModifiers: '',
        textSpan: textSpanOf(mention),
        ...partsOf(describe(mention.definition)),
      };
    },

    getDefinitionAtPosition: places(inner.getDefinitionAtPosition),
    getTypeDefinitionAtPosition: places(inner.getTypeDefinitionAtPosition),
    getImplementationAtPosition: places(inner.getImplementationAtPosition),

    /** @type {ts.LanguageService['getDefinitionAndBoundSpan']} */
    getDefinitionAndBoundSpan(name, offset) {
      const mention = mentionAt(name, offset);
      if (mention)
        return { definitions: [infoOn(mention.definition)], textSpan: textSpanOf(mention) };
      return host.mapped(
        name,
        host.first(name, offset, (at) => inner.getDefinitionAndBoundSpan(name, at)),
      );
    },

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

    prepareCallHierarchy: atFirst(inner.prepareCallHierarchy),
    /** @type {ts.LanguageService['provideCallHierarchyIncomingCalls']} */
    provideCallHierarchyIncomingCalls: (name, offset) =>
      (
        host.first(name, offset, (at) => inner.provideCallHierarchyIncomingCalls(name, at)) ?? []
      ).map((call) => host.mapped(call.from.file, call)),
    /** @type {ts.LanguageService['provideCallHierarchyOutgoingCalls']} */
    provideCallHierarchyOutgoingCalls: (name, offset) =>
      host.mapped(
        name,
        host.first(name, offset, (at) => inner.provideCallHierarchyOutgoingCalls(name, at)) ?? [],
      ),
    getLinkedEditingRangeAtPosition: atFirst(inner.getLinkedEditingRangeAtPosition),
    getJsxClosingTagAtPosition: atFirst(inner.getJsxClosingTagAtPosition),

    /** @type {ts.LanguageService['getNavigateToItems']} */
    getNavigateToItems(query, most, only, ...rest) {
      host.searchProject();
      const macros = service
        .findDefinitions(query)
        .filter(({ file }) => !only || nameOf(file) === only)
        .map((each) => ({
          ...infoOn(each),
          kindModifiers: '',
          matchKind: /** @type {const} */ ('substring'),
          isCaseSensitive: false,
        }));
      const found = inner.getNavigateToItems(query, most, only, ...rest).flatMap((item) => {
        const projection = host.projectionOf(item.fileName);
        if (!projection) return [item];
        const mapped = host.mapped(item.fileName, item);
        const { start, end } = spanOf(mapped.textSpan);
        return projection.source.slice(start, end).includes(mapped.name) ? [mapped] : [];
      });
      return [...macros, ...found];
    },

    /**
     * The offsets that tsserver brings here are those of sources, which the program may not have.
     * @type {NonNullable<ts.LanguageService['toLineColumnOffset']>}
     */
    toLineColumnOffset(name, offset) {
      const source = host.projectionOf(name)?.source;
      if (source !== undefined) return new Lines(source).positionOf(offset);
      return /** @type {ts.LineAndCharacter} */ (inner.toLineColumnOffset?.(name, offset));
    },
  };
}

module.exports = { MACRO, navigation, partsOf };
