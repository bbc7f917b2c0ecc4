// Which variables a `...` in a template steps through.
//
// Those that stand directly in it and repeat. Those of a repetition inside it join in if one of
// them is too deep for that inner repetition alone. If that finds none, all that repeat do.
'use strict';

const { SyntaxFault } = require('../../protocol/errors.js');

/** @import { TemplateItem, WireToken } from '../../protocol/index.js' */
/** @import { Value, Variables } from '../../syntax/bindings.js' */

/**
 * `nesting` counts the repetitions between the variable and the item, and `within` is the outermost
 * of them.
 * @typedef {{ name: string, at: WireToken, nesting: number, within: TemplateItem | undefined }}
 *   Mention
 */

/** @type {WeakMap<object, Mention[]>} */
const mentionsByItem = new WeakMap();

/**
 * @param {TemplateItem} item
 * @param {number} nesting
 * @param {TemplateItem | undefined} within
 * @returns {Mention[]}
 */
function findMentions(item, nesting, within) {
  if ('variable' in item)
    return [{ name: String(item.variable[1]), at: item.variable, nesting, within }];
  if ('repeat' in item) return findMentions(item.repeat, nesting + 1, within ?? item);
  const children =
    'items' in item
      ? item.items
      : 'sequence' in item
        ? item.sequence
        : 'or' in item
          ? item.or.flat()
          : [];
  return children.flatMap((child) => findMentions(child, nesting, within));
}

/** @param {TemplateItem} item */
function mentionsIn(item) {
  let mentions = mentionsByItem.get(item);
  if (!mentions) mentionsByItem.set(item, (mentions = findMentions(item, 0, undefined)));
  return mentions;
}

/**
 * If not, the item is as it was written: it belongs to a macro that this one defines, or is a
 * spread.
 * @param {TemplateItem} item
 * @param {Variables} variables
 */
const hasOurVariable = (item, variables) =>
  mentionsIn(item).some(({ name }) => variables.lookup(name) !== undefined);

/**
 * @param {TemplateItem} item What is repeated. It has one of our variables.
 * @param {Variables} variables
 * @returns {{ name: string, value: Value }[]} Of equal lengths. None if this use has bound none
 *   that repeats.
 */
function driversOf(item, variables) {
  const bound = [];
  let isSomeMissing = false;
  for (const mention of mentionsIn(item)) {
    const value = variables.lookup(mention.name);
    if (value) bound.push({ name: mention.name, value, mention });
    isSomeMissing ||= value === null;
  }

  const repeating = bound.filter(({ value }) => value.level > 0);
  if (repeating.length === 0 && isSomeMissing) return [];
  if (repeating.length === 0)
    throw new SyntaxFault(
      `\`...\` has nothing to repeat: \`${bound[0].name}\` does not repeat here`,
      bound[0].mention.at,
    );
  if (repeating.length === 1) return repeating;

  const tooDeep = new Set(
    repeating
      .filter(({ value, mention }) => value.level > mention.nesting)
      .map(({ mention }) => mention.within),
  );
  const drivers =
    tooDeep.size > 0 ? repeating.filter(({ mention }) => tooDeep.has(mention.within)) : repeating;
  const [first] = drivers;
  const odd = drivers.find(({ value }) => value.match.length !== first.value.match.length);
  if (!odd) return drivers;
  const counts = `${first.value.match.length} and ${odd.value.match.length} times`;
  throw new SyntaxFault(
    `\`${first.name}\` and \`${odd.name}\` repeat together, but matched ${counts}`,
    odd.mention.at,
  );
}

/**
 * Whether all the variables in some items are bound.
 * @param {TemplateItem[]} items
 * @param {Variables} variables
 * @returns {boolean}
 */
function areBound(items, variables) {
  return items.every((item) => {
    if ('variable' in item) return variables.lookup(String(item.variable[1])) != null;
    if ('or' in item) return item.or.some((alternative) => areBound(alternative, variables));
    return areBound(
      'repeat' in item
        ? [item.repeat]
        : 'items' in item
          ? item.items
          : 'sequence' in item
            ? item.sequence
            : [],
      variables,
    );
  });
}

module.exports = { mentionsIn, hasOurVariable, driversOf, areBound };
