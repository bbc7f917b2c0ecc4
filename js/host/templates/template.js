// Fills in a template, giving fresh syntax objects.
//
// The result has the template's layout: a variable or hole starts where it stands in the template,
// so `return $x` is safe, and keeps the breaks inside it. `$x ...` keeps those between its rounds
// too.
'use strict';

const { SyntaxFault } = require('../../protocol/errors.js');
const { Binding } = require('../../syntax/bindings.js');
const { decodeAlone, decodeComment, decodeInto } = require('../../syntax/decode.js');
const { Layout, gapBetween } = require('../../syntax/layout.js');
const { Kind, GAP, MADE, deepCopy, shallowCopy } = require('../../syntax/objects.js');
const { childrenOf, fillingOf, syntaxOf } = require('./holes.js');
const { driversOf, isOurs, meets } = require('./repetition.js');

/** @import { TemplateItem, WireToken } from '../../protocol/index.js' */
/** @import { Variables } from '../../syntax/bindings.js' */
/** @import { Syntax, Token } from '../../syntax/objects.js' */

/**
 * What one filling shares among its lists. `mutable` is for `#{ }`, whose result is the macro's to
 * change.
 * @typedef {{ holes: unknown[], filled: Syntax[][], mutable: boolean }} Filling
 */

/**
 * @param {TemplateItem} item
 * @returns {boolean}
 */
const isBare = (item) =>
  'variable' in item || ('repeat' in item && !item.separator && isBare(item.repeat));

/** Writes one list. */
class Writer {
  /** @type {Syntax[]} */
  list = [];
  layout = new Layout();
  /** The gap before items that have given no token yet. */
  pending = 0;
  /** Whether the next variable goes on from the last, as in a later round of `$x ...`. */
  continues = false;
  /**
   * @type {Token | undefined} The last two tokens that variables gave, as they were before copying.
   */
  previous = undefined;
  /** @type {Token | undefined} */
  earlier = undefined;

  /** @param {Filling} filling */
  constructor(filling) {
    this.filling = filling;
  }

  /**
   * @param {TemplateItem[]} items
   * @param {Variables} variables
   */
  items(items, variables) {
    for (const item of items) this.item(item, variables);
    return this.list;
  }

  /**
   * Those of an element, where `{${ nodes }}` stands for children without the braces.
   * @param {any[]} items
   * @param {Variables} variables
   */
  parts(items, variables) {
    const { holes } = this.filling;
    items.forEach((item, index) => {
      const isChild = item.group?.[0] === Kind.Braces && items[index - 1]?.token?.[1] !== '=';
      const { hole, at } = (isChild && item.items.length === 1 && item.items[0]) || {};
      const children = hole === undefined ? undefined : childrenOf(holes[hole], at);
      if (children) this.splice(children, at);
      else this.item(item, variables);
    });
  }

  /**
   * @param {any} item A `TemplateItem`.
   * @param {Variables} variables
   */
  item(item, variables) {
    if (item.token) {
      this.token(item.token);
    } else if (item.variable) {
      this.variable(item.variable, variables);
    } else if (item.group) {
      const inner = new Writer(this.filling);
      if (item.group[0] === Kind.Jsx) inner.parts(item.items, variables);
      else inner.items(item.items, variables);
      const group = decodeAlone(item.group, inner.list);
      this.layout.place(group.token, this.gapAt(item.group));
      this.list.push(group);
    } else if (item.repeat) {
      this.repetition(item, variables);
    } else if (item.sequence) {
      this.sequence(item, variables);
    } else if (item.or) {
      this.alternatives(item, variables);
    } else {
      const { holes, filled } = this.filling;
      this.splice((filled[item.hole] ??= fillingOf(holes[item.hole], item.at)), item.at);
    }
  }

  /** @param {WireToken} wire */
  gapAt(wire) {
    const gap = this.pending | (wire[2] & GAP);
    this.pending = 0;
    return gap;
  }

  /** @param {WireToken} wire */
  token(wire) {
    decodeInto(this.list, wire, this.layout, this.gapAt(wire), this.filling.mutable);
  }

  /**
   * @param {WireToken} wire
   * @param {Variables} variables
   */
  variable(wire, variables) {
    const name = /** @type {string} */ (wire[1]);
    const value = variables.lookup(name);
    if (value === undefined) return this.token(wire);
    if (value === null)
      throw new SyntaxFault(
        `\`${name}\` is not bound in this use; \`$:or(${name} | ...)\` gives it a fallback`,
        wire,
      );
    if (value.level > 0)
      throw new SyntaxFault(`\`${name}\` repeats, so it needs \`...\` after it`, wire);
    return this.splice(syntaxOf(value.match, 'a pattern variable must hold'), wire);
  }

  /**
   * @param {Syntax[]} list
   * @param {WireToken} place
   */
  splice(list, place) {
    const { continues } = this;
    if (!continues) {
      this.pending |= place[2] & GAP;
      this.previous = undefined;
    }
    for (const syntax of list) {
      const copy = this.filling.mutable ? deepCopy(syntax) : shallowCopy(syntax);
      const { token } = copy;
      if (this.previous) {
        this.layout.place(token, gapBetween(this.earlier, this.previous, syntax.token));
      } else {
        this.layout.place(token, this.gapAt(place));
        if (place[7])
          token.leadingComments = place[7].map(decodeComment).concat(token.leadingComments ?? []);
      }
      token.flags &= ~MADE;
      this.list.push(copy);
      this.earlier = this.previous;
      this.previous = syntax.token;
    }
  }

  /**
   * @param {Extract<TemplateItem, { sequence: unknown }>} item
   * @param {Variables} variables
   */
  sequence(item, variables) {
    this.pending |= item.flags & GAP;
    const [first] = item.mentions;
    if (!first || item.mentions.some((variable) => isOurs(variable, variables))) {
      this.items(item.sequence, variables);
      return;
    }
    const [, , , context, start, end, line] = first;
    this.token([Kind.Name, '$', 0, context, start, end, line]);
    this.item(
      { group: [Kind.Parens, [], 0, context, start, end, line], items: item.sequence },
      variables,
    );
  }

  /**
   * @param {Extract<TemplateItem, { repeat: unknown }>} item
   * @param {Variables} variables
   */
  repetition({ repeat, separator, otherwise, tiers }, variables) {
    const drivers = driversOf(tiers, variables);
    if (!drivers) {
      this.item(repeat, variables);
      for (const wire of otherwise) this.token(wire);
      return;
    }
    let inner = variables;
    const bindings = drivers.map(({ name, value }) => (inner = new Binding(name, value, inner)));
    const rounds = drivers[0]?.value.match.length ?? 0;
    const { continues } = this;
    const keepsBreaks = !separator && isBare(repeat);
    if (rounds === 0 && !continues) this.pending |= gapBefore(repeat);
    for (let round = 0; round < rounds; round++) {
      for (let i = 0; i < drivers.length; i++) bindings[i].value = drivers[i].value.match[round];
      if (round > 0 && separator) this.token(separator);
      if (round > 0) this.continues = keepsBreaks;
      this.item(repeat, inner);
    }
    this.continues = continues;
  }

  /**
   * @param {Extract<TemplateItem, { or: unknown }>} item
   * @param {Variables} variables
   */
  alternatives({ or, needs, at }, variables) {
    const chosen = or.find((_, index) => meets(needs[index], variables));
    if (!chosen)
      throw new SyntaxFault(
        'every alternative of this `$:or` has a variable that is not bound',
        at,
      );
    this.pending |= at[2] & GAP;
    this.items(chosen, variables);
  }
}

/**
 * @param {any} item A `TemplateItem`.
 * @returns {number}
 */
function gapBefore(item) {
  if (item.repeat) return gapBefore(item.repeat);
  return (item.flags ?? (item.token ?? item.variable ?? item.group ?? item.at)[2]) & GAP;
}

/**
 * @param {TemplateItem[]} template
 * @param {Variables} variables
 * @param {unknown[]} holes
 * @param {boolean} mutable
 */
function fill(template, variables, holes, mutable) {
  return new Writer({ holes, filled: [], mutable }).items(template, variables);
}

module.exports = { fill };
