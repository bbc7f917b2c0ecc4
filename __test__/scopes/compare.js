// Runs a generated program as sweet-rs compiles it and as `expand.js` does, and compares what the
// two saw of their variables.
'use strict';

const esbuild = require('esbuild');
const sweet = require('sweet-rs');
const { expansionOf } = require('./expand.js');
const { VARIABLES, randomProgram, sourceOf } = require('./generate.js');

/** Everything that the code observes, in order. */
function observationsOf(code) {
  const [seen, again, classes, labels, entries] = [[], [], [], new Map(), new Map()];
  let [serial, depth] = [0, 0];

  function labelOf(value) {
    if (typeof value === 'object') return JSON.stringify(Object.entries(value).map(([key, each]) => [key, labelOf(each)]));
    if (typeof value !== 'function') return String(value);
    if (!labels.has(value)) labels.set(value, `function ${/\d+(?=\))/.exec(/(enter|hold)\(.*/.exec(value)?.[0])} ${++serial}`);
    return labels.get(value);
  }

  /** It can be called and destructured. */
  function value(label) {
    const made = (argument) => [made, argument];
    labels.set(made, `value ${label} ${++serial}`);
    const part = (_, key) => (typeof key === 'string' && key.length === 1 ? value(`${label}.${key}`) : () => 'value');
    const proxy = new Proxy(made, { get: part });
    labels.set(proxy, labels.get(made));
    return proxy;
  }

  /** A default value may call its own function. */
  function see(read) {
    depth++;
    try {
      if (depth < 10) seen.push(labelOf(read()));
    } catch (error) {
      seen.push(error.name);
    }
    depth--;
    return value('seen');
  }

  /** Says whether a place has been passed too often, which ends any recursion. */
  function enter(place, limit = 8) {
    seen.push(`at ${place}`);
    entries.set(place, (entries.get(place) ?? 0) + 1);
    return entries.get(place) > limit;
  }

  const globals = {
    value,
    see,
    enter,
    hold: (held) => classes.push(held),
    held: (has) => classes.findLastIndex(has),
    // An assignment needs no brackets, which would put off the expansion of what is in them.
    probe: {
      set now(read) {
        see(read);
        again.push(read);
      },
    },
    ...Object.fromEntries(VARIABLES.map((name) => [name, value(name)])),
  };
  see(() => new Function(...Object.keys(globals), `return function () {\n${code}\n};`)(...Object.values(globals))());
  again.slice().forEach(see);
  return seen;
}

function withoutTypes(code) {
  return esbuild.transformSync(code, { loader: 'ts' }).code;
}

function outcomeOf(program, mode) {
  const expansion = expansionOf(program);
  const source = sourceOf(program);
  const run = (code) => observationsOf(mode === 'typed' ? withoutTypes(code) : code);
  const expected = run(expansion);
  try {
    const { code } = sweet.compile(source, { filename: mode === 'typed' ? 'main.ts' : 'main.js' });
    return { source, expansion, code, expected, actual: run(code) };
  } catch (error) {
    return { source, expansion, code: error.message, expected, actual: [] };
  }
}

const differs = ({ actual, expected }) => String(actual) !== String(expected) || expected.includes('SyntaxError');

function fatesIn(node) {
  if (typeof node !== 'object') return [];
  if (node.fate?.isDropped) return [];
  return [...(node.fate ? [node.fate] : []), ...Object.values(node).flatMap(fatesIn)];
}

/** Drops each statement that the difference does not need. */
function shrink(program, mode) {
  for (const fate of fatesIn(program)) {
    if (fate.isDropped) continue;
    const kept = fatesIn(program);
    fate.isDropped = true;
    if (!differs(outcomeOf(program, mode))) kept.forEach((each) => (each.isDropped = false));
  }
}

/** Gives how much was observed, and a small program if the two differ. */
function compare(seed, mode) {
  const program = randomProgram(seed, mode);
  const outcome = outcomeOf(program, mode);
  if (!differs(outcome)) return { observed: outcome.expected.length };
  shrink(program, mode);
  const { source, code, expansion, actual, expected } = outcomeOf(program, mode);
  const at = expected.findIndex((each, index) => each !== actual[index]);
  const heading = `seed ${seed} saw ${actual[at]} for ${expected[at]}`;
  return { observed: 0, difference: `${heading}:\n${source}\ncompiles to\n${code}\nbut means\n${expansion}` };
}

module.exports = { compare };
