// What completes besides all that a checker offers, and what of that is not for the user.
'use strict';

const { readFileSync } = require('node:fs');
const path = require('node:path');
const { wordStart } = require('../analysis/index.js');
const { API, bodiesIn } = require('../checking/bodies.js');
const { HELPER_SUFFIX, isWord } = require('../checking/words.js');
const { packagesFor } = require('./catalogue.js');
const { draftToComplete } = require('./drafts.js');
const { importing } = require('./imports.js');
const { describe, isSame, macrosOf, ownDefinitions } = require('./mentions.js');
const { isPrivate } = require('./private-names.js');
const { distinct, touches } = require('./spans.js');
const { Tokens } = require('./tokens.js');

/** @import { NamedDefinition } from '../analysis/types.js' */
/** @import { Catalogue } from './catalogue.js' */
/** @import { Suggestion } from './types.js' */
/** @import { Workspace } from './workspace.js' */

/** TypeScript's own ranks are 11 for what is in scope, and 16 for what needs an import. */
const Rank = { expected: '10', inScope: '11', importable: '16' };

const NAMESPACE = /^import \* as ([\w$]+) from ['"](.*?)['"]/gm;

/** @param {NamedDefinition} macro */
const canBeUsed = ({ name, definition }) =>
  isWord(name) && name !== 'default' && definition.kind !== 'class' && definition.kind !== 'set';

/** @type {(macro: NamedDefinition, sortText?: string) => Suggestion} */
const suggestionOf = ({ name, definition }, sortText = Rank.inScope) => ({
  label: name,
  kind: 'macro',
  sortText,
  description: describe(definition),
});

/** @returns {Suggestion[]} */
const macroApi = () =>
  Array.from(
    readFileSync(`${API}.d.ts`, 'utf8').matchAll(/^export declare (\w+ (\w+)[^]*?);$(?!\n[ )])/gm),
    ([, signature, label]) => ({
      label,
      kind: 'api',
      sortText: Rank.inScope,
      description: { signature, documentation: '' },
    }),
  );

/** One request for completions. */
class Completion {
  #file;
  #source;
  #offset;
  #draft;
  #catalogue;
  /** @type {Suggestion[] | undefined} */
  #suggestions;

  /**
   * @param {Workspace} workspace
   * @param {Catalogue} catalogue
   * @param {string} file
   * @param {number} offset
   */
  constructor(workspace, catalogue, file, offset) {
    this.#catalogue = catalogue;
    this.#file = file;
    this.#source = workspace.sourceOf(file);
    this.#offset = offset;
    this.#draft = draftToComplete(workspace, file, offset);
    /** The name that is being typed. */
    this.span = { start: wordStart(this.#source, offset), end: offset };
    const before = this.#source.slice(Math.max(0, this.span.start - 200), this.span.start);
    /** @type {string | undefined} The name before the dot, if a member is being typed. */
    this.owner = /([\w$]*)\s*\??(?<!\.)\.\s*$/.exec(before)?.[1];

    const { projection, positions = [offset], hasFailed } = this.#draft ?? {};
    const expected = (hasFailed && this.#draft?.expected()) || [];
    const takesOnlyWords = expected.length > 0 && expected.every(({ kind }) => kind === 'token');
    /** What the checker is to see, unless the file has no macros. */
    this.projection = projection;
    /** @type {number | undefined} Where to ask the checker, if at all. */
    this.position = takesOnlyWords && this.suggestions.length ? undefined : positions[0];
  }

  get suggestions() {
    return (this.#suggestions ??= distinct(this.#suggest(), (each) => [each.label, each.import]));
  }

  /** @returns {Suggestion[]} */
  #suggest() {
    const [catalogue, draft, offset] = [this.#catalogue, this.#draft, this.#offset];
    const macros = Array.from(draft ? macrosOf(draft.view) : [], ([name, definition]) => ({
      name,
      definition,
    }));
    if (this.owner !== undefined) {
      const namespaces = this.#source.matchAll(NAMESPACE);
      const specifier = [...namespaces].find(([, name]) => name === this.owner)?.[2];
      const members = specifier ? catalogue.offeredBy(specifier, path.dirname(this.#file)) : [];
      return members.filter(canBeUsed).map((macro) => suggestionOf(macro));
    }
    // The first macro of a file must come from somewhere, but not in a project that has none.
    if (!draft && (this.span.start === offset || !packagesFor(this.#file).usesMacros)) return [];

    const tokens = Tokens.near(this.#file, this.#source, offset);
    if (tokens.isInText(offset)) return [];
    const link = tokens.links.find(({ start, end }) => start < offset && offset < end);
    if (link) {
      if (!link.specifier || !link.braces || !touches(link.braces, offset)) return [];
      const listed = link.entries.filter(({ name }) => !touches(name, offset));
      return catalogue
        .offeredBy(link.specifier, path.dirname(this.#file))
        .filter(({ name }) => !listed.some((entry) => entry.name.text === name))
        .map((macro) =>
          suggestionOf(isWord(macro.name) ? macro : { ...macro, name: `(${macro.name})` }),
        );
    }

    const expected = draft?.expected() ?? [];
    /** @type {Suggestion[]} */
    const words = expected
      .filter(({ kind, text }) => kind === 'token' && isWord(text))
      .map(({ text }) => ({ label: text, kind: 'word', sortText: Rank.expected }));
    if (words.length > 0 && draft?.hasFailed && expected.every(({ kind }) => kind === 'token'))
      return words;

    const importable = catalogue.for(tokens).flatMap(({ specifier, macros: offered }) =>
      offered
        .filter(canBeUsed)
        .filter(
          (macro) =>
            !macros.some(
              (had) => had.name === macro.name || isSame(had.definition, macro.definition),
            ),
        )
        .map((macro) => ({
          ...suggestionOf(macro, Rank.importable),
          import: { specifier, edit: importing(tokens, macro.name, specifier) },
        })),
    );
    const isInBody =
      draft &&
      bodiesIn(tokens.trees, ownDefinitions(draft.view)).some((body) => touches(body, offset));
    // Where the checker sees the body, it knows the API.
    const api = isInBody && draft.positions.length === 0 ? macroApi() : [];
    const inScope = macros.filter(canBeUsed).map((macro) => suggestionOf(macro));
    return [...words, ...api, ...inScope, ...importable];
  }

  /**
   * A character such as a space asks only for what must come next, unless the checker disagrees.
   * @param {number} count How many completions the checker has.
   * @param {string | undefined} trigger
   */
  suggestionsBeside(count, trigger) {
    const wantsAll = !trigger || count > 0 || this.owner !== undefined;
    return this.suggestions.filter(({ kind }) => wantsAll || kind === 'word');
  }

  /**
   * The label for a name that the checker offers, or nothing if only a macro can name it.
   * @param {string} name
   * @param {string} sortText
   */
  labelFor(name, sortText) {
    if (HELPER_SUFFIX.test(name) && !this.#source.includes(name)) return undefined;
    if (!this.#draft || this.owner !== undefined || !sortText.startsWith(Rank.inScope)) return name;
    const { projection, view } = this.#draft;
    if (isPrivate(name, projection, view.analysis)) return undefined;
    return projection.names.get(name) ?? name;
  }
}

module.exports = { Completion };
