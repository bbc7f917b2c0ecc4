// A checker's message about a macro's variable, in terms of the user's code that it stands for.
'use strict';

const { WORD } = require('./words.js');

/** @import { View } from './view.js' */

const LONGEST = 40;

/** @type {(text: string) => string | undefined} */
const firstWord = (text) => new RegExp(WORD.source, 'u').exec(text)?.[0];

/**
 * The user's expression that a constant of a template has been given, as by `const value = $e`.
 * @param {View} view
 * @param {number} mention An offset in the text.
 */
function usersValue(view, mention) {
  const { text, source } = view;
  const head = `const ${firstWord(text.slice(mention))} = `;
  const declaration = text.lastIndexOf(head, mention);
  if (declaration < 0) return undefined;
  const start = declaration + head.length;
  const end = text.indexOf(';', start);
  const [use, value] = [view.toSource(mention, mention + 1), view.toSource(start, end)];
  const written = source.slice(value.start, value.end);
  const isInUse = use.start <= value.start && value.end <= use.end;
  return isInUse && written === text.slice(start, end) ? written : undefined;
}

/**
 * A variable that no template spells, such as the one that carries the value of a `do`, goes by
 * its use.
 * @param {string} message It starts with a name in quotes, or with a path.
 * @param {View} view
 * @param {number} mention Where the text has that name.
 * @param {string} template What the macro has at that place.
 */
function withUsersOperand(message, view, mention, template) {
  const name = firstWord(message);
  if (!name || !message.startsWith(`'${name}`)) return message;
  const { start, end } = view.toSource(mention, mention + 1);
  const isSpelled = template.match(WORD)?.includes(name);
  const operand = usersValue(view, mention) ?? (isSpelled ? name : view.source.slice(start, end));
  const line = operand.replace(/\s+/g, ' ');
  const shown = line.length > LONGEST ? `${line.slice(0, LONGEST).toWellFormed()}...` : line;
  const rest = message.slice(1 + name.length);
  return rest.startsWith("'") || !shown.includes(' ') ? `'${shown}${rest}` : `'(${shown})${rest}`;
}

module.exports = { withUsersOperand };
