// Follows the plan that the core made for a template, with the variables that a call has bound.
'use strict';

const { SyntaxFault } = require('../../protocol/errors.js');

/** @import { Need, Tier, WireToken } from '../../protocol/index.js' */
/** @import { Value, Variables } from '../../syntax/bindings.js' */

/** @typedef {{ name: string, at: WireToken, value: Value }} Driver */

/** @param {WireToken} variable */
const nameOf = (variable) => /** @type {string} */ (variable[1]);

/**
 * An item with none of ours is as it was written: it belongs to a macro that this one defines, or
 * is a spread.
 * @param {WireToken} variable
 * @param {Variables} variables
 */
const isOurs = (variable, variables) => variables.lookup(nameOf(variable)) !== undefined;

/**
 * @param {Tier[]} tiers
 * @param {Variables} variables
 * @returns {Driver[] | undefined} Of equal lengths. None if this use has bound none that repeats,
 *   and nothing if no variable is ours.
 */
function driversOf(tiers, variables) {
  /** @type {Driver[]} */
  const drivers = [];
  /** @type {Driver[]} */
  const others = [];
  let isSomeMissing = false;
  for (const tier of tiers) {
    const steps = tier.some(
      ([at, nesting]) => (variables.lookup(nameOf(at))?.level ?? 0) > nesting,
    );
    for (const [at] of tier) {
      const name = nameOf(at);
      const value = variables.lookup(name);
      if (value) (steps && value.level > 0 ? drivers : others).push({ name, at, value });
      isSomeMissing ||= value === null;
    }
  }
  if (drivers.length > 0) return inStep(drivers);

  // An inner repetition will have nothing left to repeat, unless there are no rounds.
  const shallow = others.filter(({ value }) => value.level > 0);
  if (shallow.length > 0) return inStep(shallow);
  if (isSomeMissing) return [];
  if (others.length === 0) return undefined;
  const [{ name, at }] = others;
  throw new SyntaxFault(`\`...\` has nothing to repeat: \`${name}\` does not repeat here`, at);
}

/** @param {Driver[]} drivers */
function inStep(drivers) {
  const [first] = drivers;
  const odd = drivers.find(({ value }) => value.match.length !== first.value.match.length);
  if (!odd) return drivers;
  const counts = `${first.value.match.length} and ${odd.value.match.length} times`;
  throw new SyntaxFault(
    `\`${first.name}\` and \`${odd.name}\` repeat together, but matched ${counts}`,
    odd.at,
  );
}

/**
 * A name that is no pattern variable is an ordinary one, and needs no binding.
 * @param {Need[]} needs
 * @param {Variables} variables
 * @returns {boolean}
 */
function meets(needs, variables) {
  return needs.every((need) =>
    typeof need === 'string'
      ? variables.lookup(need) !== null
      : need.some((choice) => meets(choice, variables)),
  );
}

module.exports = { driversOf, isOurs, meets };
