// Hover, definitions, calls and the search for a name.
'use strict';

const { Lines } = require('../checking/lines.js');
const { describe } = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { nameOf, spanOf, textSpanOf } = require('./host.js');
const { MACRO, partsOf, placesIn } = require('./places.js');

/** @import * as ts from 'typescript' */
/** @import { Host } from './host.js' */

/** @param {Host} host */
function navigation(host) {
  const { inner, service } = host;
  const { mentionAt, infoOn, all } = placesIn(host);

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

module.exports = { navigation };
