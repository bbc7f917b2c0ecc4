// Tells a watcher where to wait for an import that leads nowhere.
//
// A compile's `dependencies` are the files that it read, so they lack a macro module that is gone,
// as after a switch of branches. Any missing module may turn out to be one.
'use strict';

const { existsSync } = require('node:fs');
const path = require('node:path');
const addon = require('../addon.js');
const { isRelative } = require('./kinds.js');

const EXTENSIONS = ['.sjs', '.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts'];

/**
 * The files that a path in an import can stand for.
 * @param {string} target
 */
function spellingsOf(target) {
  if (/\.(?:sjs|[cm]?ts|tsx)$/.test(target)) return [target];
  const stem = target.replace(/\.(?:[cm]?js|jsx)$/, '');
  const stems = stem === target ? [stem, path.join(stem, 'index')] : [stem];
  return [target, ...stems.flatMap((name) => EXTENSIONS.map((extension) => name + extension))];
}

/**
 * The outermost part of a path that does not exist, which is the first to come back.
 * @param {string} file
 * @returns {string}
 */
function firstMissing(file) {
  const folder = path.dirname(file);
  return folder === file || existsSync(folder) ? file : firstMissing(folder);
}

/**
 * Lasts from build to build, since the name of an alias or a package does not tell its place.
 * @type {Map<string, string>}
 */
const lastSeen = new Map();

/** @type {(specifier: string, importer: string) => string} */
const keyOf = (specifier, importer) => `${path.dirname(importer)}\0${specifier}`;

/**
 * @param {string} specifier
 * @param {string} importer
 * @param {string} file Where the import leads.
 */
function noteFound(specifier, importer, file) {
  if (!isRelative(specifier)) lastSeen.set(keyOf(specifier, importer), file);
}

/**
 * The absent files of which any would mend an import.
 * @param {string} specifier
 * @param {string} importer
 */
function awaitedBy(specifier, importer) {
  const isPath = isRelative(specifier) || path.isAbsolute(specifier);
  const named = isPath ? spellingsOf(path.resolve(path.dirname(importer), specifier)) : [];
  const files = new Set(named.concat(lastSeen.get(keyOf(specifier, importer)) ?? []));
  return [...files].filter((file) => !existsSync(file));
}

/**
 * The same for the option `modules`, about which the compiler asks no resolver.
 * @param {import('../index.js').Options['modules']} modules
 * @param {string} file
 */
const awaitedModules = (modules, file) =>
  (modules ?? []).flatMap((module) =>
    typeof module === 'string' && !addon.resolve(module, file) ? awaitedBy(module, file) : [],
  );

module.exports = { awaitedBy, awaitedModules, firstMissing, noteFound };
