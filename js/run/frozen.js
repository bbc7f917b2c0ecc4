// ES modules that macros require. Node loads each once and for all, even one that threw or was
// stopped, and does not say what it imports.
'use strict';

const addon = require('../addon.js');
const { isEditable, textOf } = require('./required.js');

/** What only looks like an import costs no more than a needless dependency. */
const SPECIFIER = /(?:\bfrom|\bimport|\brequire|\*\/|^)[ \t(]*(['"`])([^'"`\n]+)\1/gm;

/** @type {Map<string, { text: string | undefined, imports: string[] }>} As each was first seen. */
const loaded = new Map();

/** @param {string} file */
function entryOf(file) {
  let entry = loaded.get(file);
  if (!entry) {
    const text = textOf(file);
    const source = Buffer.from(text ?? '', 'latin1').toString();
    const imports = [...(file.endsWith('.json') ? [] : source.matchAll(SPECIFIER))]
      .flatMap(([, , specifier]) => addon.resolve(specifier, file) ?? [])
      .filter(isEditable);
    loaded.set(file, (entry = { text, imports }));
  }
  return entry;
}

/**
 * A loaded ES module and all that it imports, short of installed packages.
 * @param {string} file
 */
function filesFrozenWith(file) {
  const files = new Set([file]);
  for (const each of files) for (const imported of entryOf(each).imports) files.add(imported);
  return [...files];
}

/** @param {string} file */
const isOutdated = (file) =>
  filesFrozenWith(file).some((each) => entryOf(each).text !== textOf(each));

module.exports = { filesFrozenWith, isOutdated };
