// What a generated program means: the same program without macros, in which each binding has a
// name of its own. Nothing can be captured there, so no name needs choosing.
//
// Each use stamps the names of its template. A stamped name refers to a binding with that stamp, or
// else to what it meant without it where the macro was defined.
//
// Walking a node makes its declarations and gives a function for its text, which is called when
// all that is hoisted has been declared.
'use strict';

const { MACROS } = require('./generate.js');

/** Nested uses multiply. */
const MOST_NAMES = 600;

/** A statement that JavaScript or the manual does not allow where it lands. */
class Misfit {
  constructor(place) {
    this.fate = place.statement.fate;
  }
}

const keyOf = ({ spelling, stamp }, prefix = '') => `${prefix}${spelling} ${stamp?.serial ?? ''}`;
const holdsVars = (scope) => scope.kind === 'body';

function* outwards(scope) {
  for (; scope; scope = scope.parent) yield scope;
}

function lookUp(name, from, prefix) {
  for (const scope of outwards(from)) {
    const binding = scope.bindings.get(keyOf(name, prefix));
    if (binding) return binding;
  }
  return name.stamp && lookUp({ ...name, stamp: name.stamp.earlier }, name.stamp.scope, prefix);
}

/** Pattern variables go by spelling, so a definition must not come to hold a copy of itself. */
function mayHoldCopyOf(use, node) {
  if (Array.isArray(node)) return node.some((each) => mayHoldCopyOf(use, each));
  if (!node?.type) return false;
  const rank = ({ name }) => MACROS.indexOf(name.spelling);
  const isUse = node.type === 'use' || node.type === 'call';
  return node.type === 'definition' || (isUse && rank(node) >= rank(use)) || mayHoldCopyOf(use, Object.values(node));
}

function expandOnce(program) {
  let serial = 0;
  /** Functions in the blocks of sloppy code, until their function has been walked. */
  const escaping = [];

  const newBinding = (name, kind, scope) => ({ kind, scope, spelling: name.spelling, unique: `${name.spelling}_${++serial}` });

  function add(scope, key, binding, place) {
    if (scope.bindings.has(key) || scope.passed.has(key)) throw new Misfit(place);
    scope.bindings.set(key, binding);
    return binding;
  }

  function declareVar(name, place) {
    const [key, passed] = [keyOf(name), []];
    let { scope } = place;
    for (; !holdsVars(scope); scope = scope.parent) passed.push(scope);
    const known = scope.bindings.get(key) ?? scope.parent.bindings.get(key);
    const isVar = (binding) => ['var', 'parameter'].includes(binding.kind);
    if (scope.bindings.has(key) && !isVar(known)) throw new Misfit(place);
    const binding = known && isVar(known) ? known : add(scope, key, newBinding(name, 'var', scope), place);
    for (const block of passed) {
      const rival = block.bindings.get(key);
      if (rival?.kind === 'caught') rival.unique = binding.unique;
      else if (rival && rival.kind !== 'macro') throw new Misfit(place);
      block.passed.add(key);
    }
    return binding;
  }

  function letEscape({ name, binding, place }) {
    for (const scope of outwards(place.scope.parent)) {
      const rival = scope.bindings.get(keyOf(name));
      if (rival?.kind === 'let' || rival?.kind === 'generator') return;
      if (holdsVars(scope)) {
        if (scope.parent.bindings.has(keyOf(name))) return;
        binding.unique = declareVar(name, { ...place, scope }).unique;
        return;
      }
    }
  }

  /** Members go by their spelling, so two of one spelling are one too many. */
  function declareMember(name, members, place) {
    if (spelledIn(members, name.spelling)) throw new Misfit(place);
    return add(members, keyOf(name), newBinding(name, 'member', members), place);
  }

  function declare({ kind, name, prefix }, place) {
    const { scope } = place;
    const key = keyOf(name, kind === 'type' ? 'type ' : prefix);
    const isFunction = kind === 'function' || kind === 'generator';
    if (kind === 'var' || (isFunction && holdsVars(scope) && !scope.isModule)) return declareVar(name, place);
    if (kind === 'member') return declareMember(name, scope, place);
    if (kind === 'export') return add(scope, key, declareMember(name, scope.parent, place), place);
    if (kind === 'label' && [...outwards(scope)].some((each) => each.bindings.has(key))) throw new Misfit(place);
    const isBody = holdsVars(scope) || scope.parent?.kind === 'caught';
    if (isBody && scope.parent.kind !== 'members' && scope.parent.bindings.has(key)) throw new Misfit(place);
    const binding = add(scope, key, newBinding(name, kind, scope), place);
    if (kind === 'function' && !scope.strict) escaping.push({ name, binding, place });
    return binding;
  }

  const spelledIn = (scope, spelling) => [...scope.bindings.values()].find((each) => each.kind === 'member' && each.spelling === spelling);

  function reference({ name, prefix }, place) {
    const around = [...outwards(place.scope)];
    const binding = lookUp(name, place.scope, prefix) ?? (prefix && lookUp({ spelling: name.spelling }, place.scope, prefix));
    if (prefix && !binding) throw new Misfit(place);
    const between = around.slice(0, binding ? around.findIndex((scope) => scope.bindings === binding.scope.bindings) : undefined);
    if (prefix === ':' && between.some((scope) => scope.kind === 'parameters' || scope.kind === 'members')) throw new Misfit(place);
    // Neither a member nor a global can be renamed.
    const isFixed = !binding || binding.kind === 'member';
    if (isFixed && between.some((scope) => spelledIn(scope, name.spelling))) throw new Misfit(place);
    return binding ? binding.unique : name.spelling;
  }

  /** `:stmt` expands the uses that it reads, so all copies of a statement share their variables. */
  function expandMatched(node, place) {
    if (Array.isArray(node)) return node.map((each) => expandMatched(each, place));
    if (node.type === 'statement' && !node.fate.isDropped) return { ...node, body: expandMatched(node.body, { ...place, statement: node }) };
    if (node.type === 'definition') throw new Misfit(place);
    if (node.type !== 'use') return node;
    // What was matched is remembered by its place, which the copies of a use share.
    if (place.matched.has(place.statement.fate)) throw new Misfit(place);
    place.matched.add(place.statement.fate);
    return expandMatched(instantiate(lookUp(node.name, place.scope), node, node.values, place), place);
  }

  function instantiate(macro, use, values, place) {
    if (serial > MOST_NAMES) throw new Misfit(place);
    const { variables, made, pattern, template } = macro.definition;
    if (pattern.includes(':stmt')) values = values.with(2, expandMatched(values[2], { matched: new Set(), ...place }));
    const given = new Map(variables.map((variable, index) => [variable, values[index]]));
    if (made) given.set(made.variable, { ...use.name, spelling: made.spelling });
    const stamps = new Map();
    const copy = (node, isNested) => {
      if (Array.isArray(node)) return node.map((each) => copy(each, isNested));
      if (!node?.type) return node;
      if (node.type === 'hole' && given.has(node.variable)) {
        const body = given.get(node.variable);
        if (isNested && mayHoldCopyOf(use, body)) throw new Misfit(place);
        return node.isBlock ? ['{', { type: 'scope', kind: 'block', body }, '}'] : body;
      }
      if (node.type !== 'name') {
        const copied = { ...node };
        for (const key in node) copied[key] = copy(node[key], isNested || node.type === 'definition');
        return copied;
      }
      if (!stamps.has(node.stamp)) stamps.set(node.stamp, { serial: ++serial, earlier: node.stamp, scope: macro.scope });
      return { ...node, stamp: stamps.get(node.stamp) };
    };
    return copy(template);
  }

  function open(node, place) {
    const parent = place.scope;
    const scope = { kind: node.kind, parent, bindings: new Map(), passed: new Set(), isModule: node.isModule, strict: node.strict || parent?.strict };
    let head = '';
    if (node.group) {
      const [home, key] = [node.isExported ? parent.parent : parent, keyOf(node.group.name)];
      if (!node.isExported && parent.parent.kind === 'members' && parent.parent.bindings.has(key)) throw new Misfit(place);
      if (node.isExported && parent.bindings.has(key)) throw new Misfit(place);
      if (!home.bindings.has(key)) home.bindings.set(key, { ...newBinding(node.group.name, node.group.kind, home), members: new Map() });
      const group = home.bindings.get(key);
      scope.bindings = group.members;
      head = `${node.isExported ? 'export ' : ''}${group.kind} ${group.unique} `;
    }
    const before = escaping.length;
    const text = walk(node.body, { ...place, scope });
    if (holdsVars(scope)) escaping.splice(before).forEach(letEscape);
    return () => head + text();
  }

  function walk(node, place) {
    if (typeof node === 'string') return () => node;
    if (Array.isArray(node)) {
      const texts = node.map((each) => walk(each, place));
      return () => texts.map((text) => text()).join('');
    }
    switch (node.type) {
      case 'statement':
        return walk(node.fate.isDropped ? '' : [node.body, '\n'], { ...place, statement: node });
      case 'expression':
        return () => walk(node.body, place)();
      case 'scope':
        return open(node, place);
      case 'bind': {
        const binding = declare(node, place);
        return () => binding.unique;
      }
      case 'refer':
        return () => reference(node, place);
      case 'shorthand':
        return walk([`${node.of.name.spelling}: `, node.of], place);
      case 'definition':
        add(place.scope, keyOf(node.name), { kind: 'macro', scope: place.scope, definition: node }, place);
        return () => '';
      case 'use':
        return walk(instantiate(lookUp(node.name, place.scope), node, node.values, place), place);
      case 'call': {
        const binding = lookUp(node.name, place.scope);
        const isUse = binding.kind === 'macro';
        return walk(isUse ? instantiate(binding, node, [node.argument], place) : [binding.unique, '(', node.argument, ')'], place);
      }
      default:
        return () => '';
    }
  }

  return walk(program, {})();
}

/** Drops the statements that do not fit from the program, and gives its expansion. */
function expansionOf(program) {
  for (;;) {
    try {
      return expandOnce(program);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      error.fate.isDropped = true;
    }
  }
}

module.exports = { expansionOf };
