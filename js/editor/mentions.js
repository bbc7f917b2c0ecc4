// Where the names of macros are written, which is what hover, references and rename go by.
'use strict';

const { flatten } = require('../checking/bodies.js');
const { isWord } = require('../checking/words.js');
const { isEditable, realPath } = require('./disk.js');
const { distinct, encloses, touches } = require('./spans.js');
const { Tokens } = require('./tokens.js');

/** @import { View } from '../checking/view.js' */
/** @import { Definition, Description, Mention, Renaming, Span } from './types.js' */
/** @import { Workspace } from './workspace.js' */

/** @type {WeakMap<View, Mention[]>} */
const known = new WeakMap();

/** @param {View} view */
const ownDefinitions = ({ file, analysis }) =>
  analysis.definitions.filter((each) => each.file === file);

/**
 * The macros that the top of a file can name.
 * @param {View} view
 * @returns {Map<string, Definition>}
 */
const macrosOf = (view) =>
  new Map([
    ...view.analysis.imports.map(
      ({ name, definition }) => /** @type {const} */ ([name, definition]),
    ),
    ...ownDefinitions(view).map((each) => /** @type {const} */ ([each.macro, each])),
  ]);

/**
 * The words in a file's definitions that may name something outside them.
 * @param {View} view
 */
function wordsInDefinitions(view) {
  const own = ownDefinitions(view);
  if (own.length === 0) return [];
  const all = flatten(Tokens.of(view.file, view.source).trees);
  return all.filter(
    (tree, index) =>
      tree.kind === 'identifier' &&
      all[index - 1]?.text !== '.' &&
      own.some((each) => encloses(each, tree) && tree.start >= each.name.end),
  );
}

/**
 * @param {View} view
 * @returns {Mention[]}
 */
function findMentions(view) {
  const { file, source, analysis } = view;
  /** @type {Mention[]} */
  const mentions = [];
  /** @type {(span: Span, definition: Definition | undefined, role: Mention['role']) => void} */
  const add = ({ start, end }, definition, role) => {
    if (!definition) return;
    // Without a namespace before it, or parentheses around it.
    const written = source.slice(start, end);
    const [, before = '', name = written] =
      /^(\(|[\w$]+\s*\.\s*(?=[\w$]))(.+?)\)?$/.exec(written) ?? [];
    start += before.length;
    mentions.push({ file, start, end: start + name.length, name, definition, role });
  };
  for (const definition of ownDefinitions(view)) add(definition.name, definition, 'definition');
  for (const { name, definition } of analysis.uses) add(name, definition, 'use');
  const macros = macrosOf(view);
  for (const word of wordsInDefinitions(view)) add(word, macros.get(word.text ?? ''), 'use');
  for (const { keyword, entries } of Tokens.of(file, source).links) {
    for (const { name, alias } of entries) {
      const isImport = keyword === 'import';
      const named = isImport ? analysis.imports : analysis.exports;
      const definition = named.find((each) => each.name === alias.text)?.definition;
      add(name, definition, isImport && name === alias ? 'import' : 'entry');
      add(alias, definition, isImport ? 'alias' : 'entry');
    }
  }
  return distinct(mentions, ({ start }) => start).sort((a, b) => a.start - b.start);
}

/** @param {View} view */
function mentionsIn(view) {
  const mentions = known.get(view) ?? findMentions(view);
  known.set(view, mentions);
  return mentions;
}

/** @type {(view: View, offset: number) => Mention | undefined} */
const mentionAt = (view, offset) =>
  mentionsIn(view).find(
    (mention) =>
      touches(mention, offset) &&
      (offset < mention.end || !/[\w$]/.test(view.source.charAt(offset))),
  );

/** @type {(a: Definition, b: Definition) => boolean} */
const isSame = (a, b) =>
  a.name.start === b.name.start && (a.file === b.file || realPath(a.file) === realPath(b.file));

/** @type {(view: View, mention: Pick<Mention, 'definition'>) => Mention[]} */
const highlightsOf = (view, { definition }) =>
  mentionsIn(view).filter((other) => isSame(other.definition, definition));

/**
 * Every mention of the same macro, under any name.
 * @param {Workspace} workspace
 * @param {Mention} mention
 */
function referencesTo(workspace, { file, definition }) {
  workspace.settle();
  const files = distinct([file, ...workspace.files, definition.file], realPath);
  return files.flatMap((each) => {
    const view = workspace.viewOf(each);
    return view ? highlightsOf(view, { definition }) : [];
  });
}

/**
 * As with a value, an alias is renamed in its file alone, and a package's macro gets one.
 * @param {Workspace} workspace
 * @param {Mention} mention
 * @returns {Renaming[]} None if the name is not the user's to change.
 */
function renamingsOf(workspace, mention) {
  const all = referencesTo(workspace, mention).filter(({ name }) => name === mention.name);
  const here = all.filter(({ file }) => file === mention.file);
  if (here.some(({ role }) => role === 'alias')) return here;
  const isOurs =
    mention.name === mention.definition.macro
      ? isEditable(mention.definition.file)
      : all.some(({ role, file }) => role === 'entry' && isEditable(file));
  if (isOurs) return all.filter(({ file }) => isEditable(file));
  if (!here.some(({ role }) => role === 'import') || !isWord(mention.name)) return [];
  return here.map((each) =>
    each.role === 'import' ? { ...each, prefix: `${each.name} as ` } : each,
  );
}

/**
 * @param {Workspace} workspace
 * @param {Mention} mention
 * @param {string} [newName]
 */
function whyNotRenamed(workspace, mention, newName = mention.name) {
  if (renamingsOf(workspace, mention).length === 0)
    return `\`${mention.name}\` is defined in a package.`;
  if (isWord(mention.name) ? isWord(newName) : /^[-+*/%&|^<>=!?~:.@#]+$/.test(newName)) return;
  return `\`${newName}\` cannot take the place of \`${mention.name}\`.`;
}

/** A longer one would only push the documentation out of sight. */
const READABLE_PATTERN = 120;

/**
 * @param {Definition} definition
 * @returns {Description}
 */
function describe({ kind, macro, rules, documentation }) {
  const keyword = {
    macro: 'macro',
    operator: 'operator',
    class: 'macroclass',
    value: 'syntax',
    set: 'macro set',
  }[kind];
  const name = isWord(macro) ? macro : `(${macro})`;
  const patterns = rules.map(({ pattern }) => {
    const shown = documentation && pattern.length > READABLE_PATTERN ? '…' : pattern;
    return `\n  rule { ${shown} }`.replace('{  }', '{}');
  });
  const signature = `${keyword} ${name}${rules.length > 0 ? ` {${patterns.join('')}\n}` : ''}`;
  return { signature, documentation: documentation ?? '' };
}

module.exports = {
  describe,
  highlightsOf,
  isSame,
  macrosOf,
  mentionAt,
  mentionsIn,
  ownDefinitions,
  referencesTo,
  renamingsOf,
  whyNotRenamed,
  wordsInDefinitions,
};
