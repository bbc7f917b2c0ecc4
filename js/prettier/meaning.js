// What formatting must keep, as a string to compare: the tree of the expansion, the uses, the tokens
// of the definitions, and the comments. Spellings that Prettier chooses between count as the same.
'use strict';

const { isCompileError } = require('../files/report.js');
const { parse } = require('../index.js');

const JSON_ATOM = /"(?:[^"\\]|\\.)*"|[\d.]+/g;

const SPELLING = new Set([
  'start',
  'end',
  'range',
  'loc',
  'comments',
  'leadingComments',
  'trailingComments',
  'innerComments',
]);

/**
 * The children of an element as JSX passes them on, with `{" "}` as text.
 * @param {any[]} children
 */
function jsxChildren(children) {
  /** @type {unknown[]} */
  const merged = [];
  for (const child of children) {
    let item = child.expression?.value === ' ' ? ' ' : child;
    if (child.type === 'JSXText')
      item = child.value.replace(/^[ \t]*\n[ \t\n]*|[ \t]*\n[ \t\n]*$/g, '');
    if (typeof item === 'string' && typeof merged.at(-1) === 'string') item = merged.pop() + item;
    if (item !== '') merged.push(typeof item === 'string' ? item.replace(/[ \t\n]+/g, ' ') : item);
  }
  return merged;
}

/**
 * @param {any} node
 * @param {string} operator
 * @returns {unknown[]}
 */
const operandsOf = (node, operator) =>
  node.type === 'LogicalExpression' && node.operator === operator
    ? [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)]
    : [node];

/**
 * @this {any}
 * @param {string} key
 * @param {any} value
 * @returns {unknown}
 */
function essentials(key, value) {
  if (SPELLING.has(key) || (key === 'raw' && this.type)) return undefined;
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value))
    return key === 'children'
      ? jsxChildren(value)
      : value.filter((item) => item?.type !== 'EmptyStatement');
  if (value?.regex) return [value.regex.pattern, [...value.regex.flags].sort()];
  if (value?.type === 'LogicalExpression')
    return [value.operator, operandsOf(value, value.operator)];
  if (value?.types?.length === 1) return essentials.call(this, key, value.types[0]);
  const isKey = key === 'key' ? !this.computed : key === 'id' && this.type === 'TSEnumMember';
  if (isKey && value.type !== 'PrivateIdentifier') return String(value.name ?? value.value);
  return value;
}

/**
 * Formatting moves code, and a macro may write where it stands. So one that asks is expanded twice:
 * told one place for all, it must give the same, and told the truth, the same but for numbers and the
 * words that it makes up.
 * @param {import('./source.js').Source} source
 */
function expansionOf({ program: text, filename }) {
  let asksForPlace = false;
  /** @type {import('../index.js').Options['relocate']} */
  const relocate = ({ file }) => {
    asksForPlace = true;
    return { file, line: 1, column: 1 };
  };
  const fixed = JSON.stringify(parse(text, { filename, relocate }), essentials);
  if (!asksForPlace) return fixed;
  const known = new Set(fixed.match(JSON_ATOM));
  /** @param {string} atom */
  const isWritten = (atom) => known.has(atom) || text.includes(atom.slice(1, -1));
  const real = JSON.stringify(parse(text, { filename }), essentials);
  return (
    fixed + real.replace(JSON_ATOM, (atom) => (!/\d/.test(atom) && isWritten(atom) ? atom : ''))
  );
}

/**
 * Gives nothing for a source that does not compile.
 * @param {import('./source.js').Source} source
 */
function meaningOf(source) {
  let tree;
  try {
    tree = expansionOf(source);
  } catch (error) {
    if (isCompileError(error)) return undefined;
    throw error;
  }
  const uses = source.analysis.uses.map(({ definition, rule }) => [definition.macro, rule]);
  const statements = source.islands.filter(({ kind }) => kind === 'statement');
  const definitions = [...statements, ...source.templates].map((span) =>
    source.slice(span).replace(/\s+/g, ' '),
  );
  const comments = source.read.comments.map(({ text }) => text.replace(/\s+/g, '')).sort();
  // A helper is exported under a name with a hash of its module's text.
  const expansion = tree.replace(/\$[0-9a-f]{8}\b/g, '$');
  return expansion + JSON.stringify([uses, definitions, comments]);
}

module.exports = { meaningOf };
