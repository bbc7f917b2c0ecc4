// Files that hold scripts among markup: Vue, Svelte and Astro components, and HTML.
//
// Each script is expanded as a module of its own, behind blanks that keep its lines and columns, so
// that errors and maps speak of the file.
'use strict';

const path = require('node:path');
const { isCompileError } = require('../files/report.js');

/** @import { Diagnostic, Result } from '../index.js' */
/** @typedef {{ start: number, end: number, extension: string }} Block */
/** @typedef {(text: string, filename: string) => Promise<Result | undefined>} Expand */

/** @param {string} file */
const isComponent = (file) => /\.(?:vue|svelte|astro)$/.test(file);

const FRONTMATTER = /^(\s*---[^\S\r\n]*\r?\n)([^]*?)^---/m;
/** A comment, or an opening or closing tag. A quoted attribute may hold a `>`. */
const MARKUP = /<!--[^]*?-->|<(\/?)([a-z][\w:.-]*)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

/**
 * The extension for a `<script>`'s language, or nothing if the framework does not compile it.
 * @param {string} attributeText
 * @param {boolean} isAstro
 */
function extensionOf(attributeText, isAstro) {
  if (isAstro) return attributeText.trim() ? undefined : '.ts';
  const { lang = 'js', type = 'module' } = Object.fromEntries(
    Array.from(attributeText.matchAll(ATTRIBUTE), ([, name, ...value]) => [name, value.join('')]),
  );
  if (!/module|(?:java|type)script/.test(type)) return undefined;
  if (/^(?:jsx?|javascript)$/.test(lang)) return '';
  return lang === 'tsx' ? '.tsx' : /^(?:ts|typescript)$/.test(lang) ? '.ts' : undefined;
}

/**
 * @param {string} text
 * @param {string} file
 */
function scriptsOf(text, file) {
  /** @type {Block[]} */
  const blocks = [];
  const isAstro = file.endsWith('.astro');
  const markup = new RegExp(MARKUP);
  const frontmatter = isAstro && FRONTMATTER.exec(text);
  if (
    frontmatter &&
    !text
      .slice(0, frontmatter.index)
      .replace(/<!--[^]*?-->/g, '')
      .trim()
  ) {
    const start = frontmatter.index + frontmatter[1].length;
    markup.lastIndex = start + frontmatter[2].length;
    blocks.push({ start, end: markup.lastIndex, extension: '.ts' });
  }

  // A script in these is markup for the browser.
  const container = file.endsWith('.vue') ? 'template' : 'svelte:head';
  let depth = 0;
  for (let tag; (tag = markup.exec(text));) {
    const [, closes, name, attributes] = tag;
    if (!name || attributes.endsWith('/')) continue;
    if (name === container) depth = Math.max(0, depth + (closes ? -1 : 1));
    const isCustomBlock = container === 'template' && depth === 0;
    if (closes || !(name === 'script' || name === 'style' || isCustomBlock)) continue;
    const start = markup.lastIndex;
    const end = text.indexOf(`</${name}`, start);
    if (end < 0) continue;
    markup.lastIndex = end;
    const extension =
      name === 'script' && depth === 0 ? extensionOf(attributes, isAstro) : undefined;
    if (extension !== undefined) blocks.push({ start, end, extension });
  }
  return blocks;
}

/**
 * The compiler tells the dialect by the extension, so it knows a script by a name of its own.
 * @param {Diagnostic[]} diagnostics
 * @param {string} alias
 * @param {string} file
 */
function rename(diagnostics, alias, file) {
  for (const diagnostic of diagnostics) {
    const rules = (diagnostic.rules ?? []).flatMap(({ place, stoppedAt }) => [place, stoppedAt]);
    for (const place of [diagnostic, ...diagnostic.notes, ...rules])
      if (place.file === alias) place.file = file;
  }
}

/**
 * @param {string} text
 * @param {string} file
 * @param {Block} block
 * @param {Expand} expand
 */
async function expandBlock(text, file, { start, end, extension }, expand) {
  const alias = file + extension;
  const script = text.slice(start, end);
  const blanks = text.slice(0, start).replace(/./g, ' ');
  const result = await expand(blanks + script, alias).catch((error) => {
    if (isCompileError(error)) rename(error.diagnostics, alias, file);
    throw error;
  });
  if (!result) return undefined;
  rename(result.diagnostics, alias, file);
  const { code } = result;
  // It keeps a file a module when its imports are gone, but `<script setup>` refuses it.
  const marker = /\bexport\s*\{\s*\}/.test(script) ? -1 : code.search(/export \{ ?\};\s*$/);
  const first = Math.min(blanks.length, code.search(/\S|$/));
  return { result, alias, first, last: marker < 0 ? code.length : marker };
}

/**
 * Gives the file with its scripts expanded, or nothing if none has macros.
 * @param {string} text
 * @param {string} file
 * @param {Block[]} blocks
 * @param {Expand} expand
 * @returns {Promise<Result | undefined>}
 */
async function expandBlocks(text, file, blocks, expand) {
  const expansions = [];
  for (const block of blocks) {
    const expansion = await expandBlock(text, file, block, expand);
    if (expansion) expansions.push({ ...block, ...expansion });
  }
  if (expansions.length === 0) return undefined;

  const { pathToFileURL } = require('node:url');
  const { renameSources } = require('../files/maps.js');
  const { Splice, identityMap } = require('../files/splice.js');
  const splice = new Splice();
  const markup = splice.from(text, identityMap(text, pathToFileURL(file).href));
  let copied = 0;
  for (const { start, end, result, alias, first, last } of expansions) {
    const map = result.sourceMap
      ? renameSources(result.sourceMap, (path) => pathToFileURL(path === alias ? file : path).href)
      : undefined;
    markup(copied, start);
    // A template's string would end the element.
    const script = splice.from(result.code, map);
    let from = first;
    for (const { index } of result.code.matchAll(/(?<=<)\/(?=script)/gi)) {
      script(from, index);
      script(index, (from = index + 1), '\\/');
    }
    script(from, last);
    copied = end;
  }
  markup(copied, text.length);
  return {
    code: splice.code,
    sourceMap: JSON.stringify({ ...splice.map(), file: path.basename(file) }),
    dependencies: expansions.flatMap(({ result }) => result.dependencies),
    diagnostics: expansions.flatMap(({ result }) => result.diagnostics),
    ...joinEffects(expansions.map(({ result }) => result)),
  };
}

/** @param {Result[]} results Those of the scripts of one file. */
function joinEffects(results) {
  const assets = results.flatMap((result) => result.assets ?? []);
  const clash = assets.find((a) => assets.some((b) => a.name === b.name && a.text !== b.text));
  if (clash) throw new Error(`two scripts of one file emit different assets as ${clash.name}`);
  /** @type {Map<string, unknown[]>} */
  const lists = new Map();
  for (const [key, list] of results.flatMap(({ metadata = {} }) => Object.entries(metadata)))
    lists.set(key, [...(lists.get(key) ?? []), ...list]);
  return { assets, metadata: Object.fromEntries(lists) };
}

/**
 * @param {string} text
 * @param {string} file
 * @param {Expand} expand
 */
const expandComponent = (text, file, expand) =>
  expandBlocks(text, file, scriptsOf(text, file), expand);

/**
 * Expands a script that Vite has cut out of a page. Its map leads to the script, as Vite expects,
 * and its errors to the page.
 * @param {string} script
 * @param {string} file
 * @param {string} extension
 * @param {Expand} expand
 */
async function expandExcerpt(script, file, extension, expand) {
  /** @param {Diagnostic[]} diagnostics */
  const locate = (diagnostics) => {
    if (diagnostics.length === 0) return;
    rename(diagnostics, file + extension, file);
    const page = require('../files/decode.js').readIfPresent(file)?.toString() ?? '';
    // An HTML parser gives every line break as `\n`.
    const text = page.replace(/\r\n?/g, '\n');
    const start = Math.max(0, text.indexOf(script));
    const lead = require('../files/splice.js').endOf(text.slice(0, start));
    for (const place of diagnostics.flatMap((diagnostic) => [diagnostic, ...diagnostic.notes])) {
      if (place.file !== file) continue;
      if (place.line === 1) place.column += lead.column;
      place.line += lead.line;
      if ('frame' in place) place.frame = text.split('\n')[place.line - 1] ?? '';
    }
  };
  const result = await expand(script, file + extension).catch((error) => {
    if (isCompileError(error)) locate(error.diagnostics);
    throw error;
  });
  if (result) locate(result.diagnostics);
  return result;
}

module.exports = { expandComponent, expandExcerpt, isComponent };
