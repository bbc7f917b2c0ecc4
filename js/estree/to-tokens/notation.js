// The notation of forms.js. A form is the text of a node, with these additions:
//
//   $field       The node in that field, or its word, such as an operator.
//   $field‹, ›   The nodes of a list, and what stands between them. A field in there is a list too,
//                which gives one node each time.
//   $$           The node's own name, literal or text.
//   «…»          Only if the node has the first field or word in it, as in `«async »`.
//   «%field…»    Only if it has that field.
//   ⟨…⟩          The one token of a JSX element.
'use strict';

const { BREAK, Kind, SPACE } = require('../../syntax/objects.js');
const { isWordField } = require('./words.js');

const Op = Object.freeze({
  Token: 0,
  Gap: 1,
  Open: 2,
  Close: 3,
  Leaf: 4,
  Word: 5,
  Child: 6,
  /** Jumps unless the node has a field. */
  When: 7,
  /** Jumps to the `Item`, which follows the steps of the separator. */
  List: 8,
  Between: 9,
  Item: 10,
  /** Jumps back to the separator if there is another item. */
  More: 11,
});

/**
 * @typedef {object} Step
 * @property {number} op
 * @property {string} text A spelling, or the name of a field.
 * @property {number} value A kind of token, a gap, or the index of the step to jump to.
 */

/** @type {Record<string, number>} */
const OPENERS = { '(': Kind.Parens, '[': Kind.Brackets, '{': Kind.Braces, '⟨': Kind.Jsx };
const PIECE = /«(%\w+)?|\$\w+‹?|\$\$|\w+|\.\.\.|\?\.|=>|[^]/g;

/** @param {string} form */
function compile(form) {
  /** @type {Step[]} */
  const steps = [];
  /** @type {number[]} The indices of the open `When` and `List` steps. */
  const open = [];
  /** @type {(op: number, text?: string, value?: number) => number} */
  const add = (op, text = '', value = 0) => steps.push({ op, text, value }) - 1;
  const isInList = () => open.some((index) => steps[index].op === Op.List);

  for (const { 0: piece, index } of form.matchAll(PIECE)) {
    if (piece[0] === '«') {
      const [, field] =
        /^«(\w+)/.exec(form.slice(index)) ?? /[%$](\w+)/.exec(form.slice(index)) ?? [];
      open.push(add(Op.When, field));
    } else if (piece === '»') {
      steps[Number(open.pop())].value = steps.length;
    } else if (piece.endsWith('‹')) {
      open.push(add(Op.List, piece.slice(1, -1)));
    } else if (piece === '›') {
      const list = Number(open.pop());
      steps[list].value = add(Op.Item, steps[list].text);
      add(Op.More, '', list + 1);
    } else if (piece === '$$') {
      add(Op.Leaf);
    } else if (piece[0] === '$') {
      const field = piece.slice(1);
      add(isWordField(field) ? Op.Word : isInList() ? Op.Between : Op.Child, field);
    } else if (piece === ' ' || piece === '\n') {
      add(Op.Gap, '', piece === ' ' ? SPACE : SPACE | BREAK);
    } else if (piece === '`') {
      add(index === 0 ? Op.Open : Op.Close, '', Kind.Template);
    } else if (piece in OPENERS) {
      add(Op.Open, '', OPENERS[piece]);
    } else if (')]}⟩'.includes(piece)) {
      add(Op.Close);
    } else {
      add(Op.Token, piece, /\w/.test(piece) ? Kind.Name : Kind.Punctuator);
    }
  }
  return steps;
}

/** @type {Map<string, Step[]>} */
const COMPILED = new Map();

/** @param {string} form */
function stepsOf(form) {
  let steps = COMPILED.get(form);
  if (!steps) COMPILED.set(form, (steps = compile(form)));
  return steps;
}

module.exports = { Op, stepsOf };
