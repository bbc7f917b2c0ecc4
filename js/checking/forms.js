// Finds the parts of templates and of `letstx` among the token trees of compile-time code.
'use strict';

const { flatten } = require('./bodies.js');

/** @import { Tree } from './bodies.js' */

/**
 * The braces of a template's holes. In `#{ }`, those of a template inside it are that one's own.
 * @param {Tree} group
 * @returns {Tree[]}
 */
function holesOf({ kind, children = [] }, isQuoted = kind === 'syntaxTemplate') {
  return children.flatMap((tree, index) => {
    const before = kind === 'template' ? undefined : children[index - 1];
    const followsDollar = before?.text === '$' && before.end === tree.start;
    if (tree.kind === 'braces' && followsDollar) return [tree];
    // In a literal inside a quoted template, the `$` and the braces both cover all of the hole.
    if (tree.kind === 'braces' && before?.start === tree.start)
      return [{ ...tree, start: tree.start + 1 }];
    const isOwn =
      tree.kind === 'braces' ? before?.text === '#' : followsDollar && tree.kind === 'brackets';
    return isOwn && !isQuoted ? [] : holesOf(tree, isQuoted);
  });
}

/**
 * Where the `=` is of the `pattern = syntax` that starts at an index, or -1.
 * @param {Tree[]} trees
 * @param {number} start
 */
const equalsAfter = (trees, start) => trees.findIndex(({ text }, at) => at > start && text === '=');

/** @type {(trees: Tree[], index: number) => boolean} */
const isCommaBeforePattern = (trees, index) =>
  trees[index].text === ',' &&
  flatten(trees.slice(index + 1, index + 2)).some(({ text }) => /^\$./.test(text ?? '')) &&
  equalsAfter(trees, index + 1) > 0;

/**
 * Where the `=` is of the binding that a `letstx`, or a comma in one, starts at an index, or -1.
 * @param {Tree[]} trees
 * @param {number} index
 * @param {boolean} isInLetstx
 */
function bindingAt(trees, index, isInLetstx) {
  const isKeyword = trees[index].text === 'letstx' && trees[index - 1]?.text !== '.';
  const binds = isKeyword || (isInLetstx && isCommaBeforePattern(trees, index));
  return binds ? equalsAfter(trees, index + 1) : -1;
}

/**
 * Whether the statement before this is surely over, even if it lacks its semicolon.
 * @param {Tree} tree
 */
const partsStatements = ({ text = '' }) => /^(?:;|const|let|var|return)$/.test(text);

module.exports = { bindingAt, partsStatements, equalsAfter, holesOf, isCommaBeforePattern };
