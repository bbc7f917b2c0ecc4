// Completion and signature help.
'use strict';

const path = require('node:path');
const { changesOf } = require('./edits.js');
const { textSpanOf } = require('./host.js');
const { MACRO, partsOf } = require('./places.js');

/** @import * as ts from 'typescript' */
/** @import { Suggestion } from '../editor/types.js' */
/** @import { Host } from './host.js' */

const KEYWORD = /** @type {ts.ScriptElementKind} */ ('keyword');

/** @type {(suggestion: Suggestion) => ts.CompletionEntry} */
const entryOf = ({ label, kind, sortText, import: from }) => ({
  name: label,
  kind: kind === 'word' ? KEYWORD : MACRO,
  kindModifiers: '',
  sortText,
  ...(from && {
    hasAction: true,
    source: from.specifier,
    sourceDisplay: [{ text: from.specifier, kind: 'text' }],
  }),
});

/** @type {(fileName: string, suggestion: Suggestion) => ts.CompletionEntryDetails} */
function detailsOf(fileName, suggestion) {
  const { label, description = { signature: label, documentation: '' }, import: from } = suggestion;
  const { name, kind, sourceDisplay } = entryOf(suggestion);
  const codeActions = from && [
    {
      description: `Add import from "${from.specifier}"`,
      changes: [
        { fileName, textChanges: [{ span: textSpanOf(from.edit), newText: from.edit.text }] },
      ],
    },
  ];
  return { name, kind, kindModifiers: '', ...partsOf(description), sourceDisplay, codeActions };
}

/** @param {Host} host */
function completion(host) {
  const { inner, service } = host;

  /** @type {(name: string, offset: number) => ReturnType<typeof service.complete>} */
  function completionAt(name, offset) {
    host.searchProject();
    const found = service.complete(path.resolve(name), offset);
    host.show(name, found.projection);
    return found;
  }

  return {
    /** @type {ts.LanguageService['getCompletionsAtPosition']} */
    getCompletionsAtPosition(name, offset, options, ...rest) {
      if (!path.isAbsolute(name))
        return inner.getCompletionsAtPosition(name, offset, options, ...rest);
      const found = completionAt(name, offset);
      const { position, projection } = found;
      const info =
        position === undefined
          ? undefined
          : inner.getCompletionsAtPosition(name, position, options, ...rest);
      /** @param {ts.TextSpan | undefined} span */
      const mapped = (span) => (span && projection ? host.span(name, span) : span);
      const entries = (info?.entries ?? []).flatMap((entry) => {
        const label = found.labelFor(entry.name, entry.sortText);
        if (label === undefined) return [];
        if (label === entry.name && !entry.replacementSpan && !entry.sourceDisplay) return [entry];
        const sourceDisplay = host.mapped(name, entry.sourceDisplay);
        return [
          { ...entry, name: label, replacementSpan: mapped(entry.replacementSpan), sourceDisplay },
        ];
      });
      const own = found.suggestionsBeside(entries.length, options?.triggerCharacter).map(entryOf);
      if (!info && own.length === 0) return undefined;
      return {
        isGlobalCompletion: false,
        isMemberCompletion: false,
        isNewIdentifierLocation: false,
        ...info,
        optionalReplacementSpan: mapped(info?.optionalReplacementSpan),
        entries: [...own, ...entries],
      };
    },

    /** @type {ts.LanguageService['getCompletionEntryDetails']} */
    getCompletionEntryDetails(name, offset, label, format, source, ...rest) {
      if (!path.isAbsolute(name))
        return inner.getCompletionEntryDetails(name, offset, label, format, source, ...rest);
      const { position, projection, suggestions } = completionAt(name, offset);
      const own = suggestions.find(
        (each) => each.label === label && each.import?.specifier === source,
      );
      if (own) return detailsOf(name, own);
      if (position === undefined) return undefined;
      const renamed = [...(projection?.names ?? [])].filter(([, written]) => written === label);
      for (const candidate of [label, ...renamed.map(([hygienic]) => hygienic)]) {
        const details = inner.getCompletionEntryDetails(
          name,
          position,
          candidate,
          format,
          source,
          ...rest,
        );
        if (!details) continue;
        const { codeActions, ...described } = details;
        return {
          ...host.mapped(name, described),
          codeActions: codeActions?.flatMap((action) => changesOf(host, name, action) ?? []),
        };
      }
      return undefined;
    },

    /** @type {ts.LanguageService['getSignatureHelpItems']} */
    getSignatureHelpItems(name, offset, options) {
      const view = host.viewOf(name);
      if (!view) return inner.getSignatureHelpItems(name, offset, options);
      const { projection, position } = service.draftOfCall(view, offset);
      if (position === undefined) return undefined;
      host.show(name, projection);
      return host.mapped(name, inner.getSignatureHelpItems(name, position, options));
    },
  };
}

module.exports = { completion };
