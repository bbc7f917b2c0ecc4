// Seeded programs with `do` in every place, each with a twin that has a function there instead.
// Both are generators that note every effect, so their traces must be the same.
'use strict';

const forms = (text) => text.trim().split(/\s*¦\s*/);

/** `E` is an expression, `D` a `do`, `X` one that yields, `A` a target, `P` a pattern, `S` a statement and `L` a loop's body. */
const GRAMMAR = {
  E: forms(`D ¦ D ¦ D ¦ D ¦ D ¦ D ¦ (E + E) ¦ (E === E) ¦ (E && E) ¦ (E || E) ¦ (E ?? E) ¦ (E ? E : E) ¦ (E, E) ¦ !E ¦ (typeof E) ¦ (void E)
    ¦ (A = E) ¦ (A += E) ¦ (A ||= E) ¦ (A &&= E) ¦ (A ??= E) ¦ (o[key(E)]++) ¦ (delete o[key(E)]) ¦ (delete some(E)?.[key(E)])
    ¦ f(E, E) ¦ f(E, ...list, E) ¦ f(...list.map((each) => { return each; }), X) ¦ show({ [loud(function () { return 1; }())]: X }) ¦ swapped(E, E) ¦ o.method(E, E) ¦ o[name(E)](E) ¦ (o.method)(E) ¦ self(E).method(E) ¦ this.method(E)
    ¦ new Made(E, E).text ¦ o.method\`a\${E}b\${E}\` ¦ \`\${list}\${E}\${E}\` ¦ show([E, ...list, , E]) ¦ show([[a, E], { b }, E])
    ¦ show({ a, p: E, ...o, [key(E)]: E, b }) ¦ self(E)[key(E)] ¦ some(E)?.[key(E)] ¦ some(E)?.method(E, E).length ¦ o.maybe?.(E)
    ¦ some(E)?.inner?.method(E) ¦ some(E)?.inner.maybe?.(E)?.[0] ¦ (yield E) ¦ (yield* [E, E]) ¦ show((P = source(E)))
    ¦ new (class extends base(E) { [key(E)]() {} })().constructor.length ¦ run(function* () { return R; }) ¦ ((x = Q) => x + Q)()
    ¦ foreign(E, X) ¦ foreign(D) ¦ new Foreign(X).text ¦ foreign\`\${D}\` ¦ host.method(E, X) ¦ Math.sign(D) ¦ console.log(E, D) ¦ (probe || X)
    ¦ show({ [loud(E)]: X, [loud(E)]() {}, q: D }) ¦ (o[loud(E)] = X) ¦ (o[loud(E)] += X) ¦ new (class { [loud(E)]() {} [key(X)]() {} })().constructor.length
    ¦ names(class {}, () => {}, X, N) ¦ names(E ? function () {} : X) ¦ names(...Object.values({ p: class {}, [loud(E)]: class {}, r: N, s: X }))
    ¦ (([a = X, , self(E).p = D, [b = X] = items(E)] = items(E)), a) ¦ (({ q: self(E).p = X, [loud(E)]: a, missing: b = D, ...self(E).q } = o), a)
    ¦ (([a = D, self(E).p = D, [b = D] = items(E)] = items(E)), a) ¦ (({ q: self(E).p = D, [loud(E)]: a, missing: b = D, ...self(E).q } = o), a)
    ¦ (([a = Q, [, b]] = [f(), watched()]), b) ¦ (([, a = Q] = watched()), a) ¦ -D ¦ (E * D < E)
    ¦ (class extends base(D) { static k = f(); }).k ¦ names(class { [loud(D)]() {} static [key(D)] = f(); }) ¦ names(class extends spied() { [key(Q)]() {} })
    ¦ names(class Own { [key(W)]() {} }) ¦ names(class { #own; [key(Y)]() {} }) ¦ names(class extends base(Z) {})`),
  A: forms('a ¦ b ¦ o.p ¦ o[key(E)] ¦ self(E).q'),
  P: forms('[a = E, b = E] ¦ [, [a] = [E], ...b] ¦ { p: a = E, missing: b = E } ¦ { [key(E)]: a, none: { b = E } = {} } ¦ { missing: A = E }'),
  S: forms(`E; ¦ E; ¦ a = E; ¦ b++; ¦ list.push(1); ¦ o = traced(); ¦ swapped = swap(); ¦ f(E); ¦ if (E) S ¦ if (E) { S } else if (E) S else S
    ¦ { const c = E, d = c + E; f(c, d); } ¦ { let { p: c = E, missing: d = E } = source(E); f(c, d); } ¦ { const [c = E, ...d] = [E, E]; f(c, d); }
    ¦ while (more() && E) L ¦ do L while (more() && E); ¦ for (let i = 0, j = i + E; more() && E; i++, E) { keep(() => i + j); L }
    ¦ for (E; more(); E) L ¦ for (const c of [E, E]) L ¦ for (const { c = E } of [{}, { c: E }]) { f(c); L } ¦ for (A in { x: 1, y: E }) L
    ¦ switch (E) { case E: f(1); case E: f(2); break; default: f(3); case E: f(4); }
    ¦ try { if (E) throw new Fault(E); } catch ({ text, c = E }) { CAUGHT f(text, c); } finally { f(5); } ¦ J ¦ J
    ¦ change(); ¦ { const c = N; let d; d = N; f(names(c, d)); }
    ¦ { const [c = X, , { p: d = c } = o, e = () => {}, g = (keep(() => c), D), ...h] = items(E); f(c, d, names(e), g, h); }
    ¦ { let [[c = D] = items(E), d = X, e = class extends base(X) {}] = items(E); f(c, d, names(e)); }
    ¦ { const { missing: c = X, [loud(E)]: d, none: [e = D] = items(E), ...g } = o; f(c, d, e, g); } ¦ for (var [v = X] of [items(E)]) { f(v); L }
    ¦ try { const [c = X, { d } = null] = items(E); } catch (e) { CAUGHT if (e.name !== "TypeError") throw e; }
    ¦ switch (E) { case (keep(() => inner()), X): f(1); case inner(): default: const c = E, { d = function () { return 1; }() } = {}; class K { static k = 2; } function inner() { try { return c + d + K.name + K.k; } catch {} } }
    ¦ { const [c = D, { p: d = c } = o, e = () => {}, g = (keep(() => c), D), ...h] = items(E); f(c, d, names(e), g, h); }
    ¦ { const { missing: c = D, [loud(E)]: d, ...g } = o; f(c, d, g); } ¦ for (let [w = D] of [items(E)]) { keep(() => w); L }
    ¦ { switch (E) { case (keep(() => late()), Q): f(1); break; case late(): default: const c = f(); function late() { try { return c; } catch {} } } f(typeof late); }
    ¦ switch (E) { case (keep(() => { try { return c + K.name; } catch {} }), D): f(1); default: const c = E; class K {} }
    ¦ while (D) { if (!more()) break; } ¦ { const c = a - D; f(c); }`),
  leaves: forms('a ¦ b ¦ 0 ¦ 1 ¦ null ¦ "s" ¦ o.p ¦ o.q ¦ f() ¦ a++ ¦ list.length'),
};

/** The ends of a `do`: as it is written, and as a function's body. */
const ENDS = [
  ['V', 'return V'],
  ['if (C) { V } else { V }', 'if (C) { return V } else { return V }'],
  ['if (C) V', 'if (C) return V'],
  ['{ const c = C; c + V }', '{ const c = C; return c + V }'],
  ['switch (C) { case 0: case 1: V; break; case null: f(); default: V }', 'switch (C) { case 0: case 1: return V; case null: f(); default: return V }'],
  ['try { if (C) throw 1; V } catch (e) { if (e !== 1) throw e; V } finally { f(6) }', 'try { if (C) throw 1; return V } catch (e) { if (e !== 1) throw e; return V } finally { f(6) }'],
  ['end: { if (C) { V; break end; } V }', 'end: { if (C) { return V; } return V }'],
  ['', ''],
];

/** Those that do not yield, for a parameter, and those that can tell whether they are in a class. */
const FIXED = {
  Q: ['block { a++; b }', '(a++, b)'],
  W: ['block { keep(() => Own.name); 1 }', '(keep(() => Own.name), 1)'],
  Y: ['block { #own in o }', '(#own in o)'],
  Z: ['block { (function () { return typeof this; })() }', '(function () { return typeof this; })()'],
};

/** A `do` whose value is a function or a class without a name. */
const NAMELESS = ['() => {}', 'class {}', 'function () {}'].flatMap((value) =>
  ['', 'let none;'].map((start) => [`block { ${start} (${value}) }`, `(() => ${value})()`]),
);

/** Gives the body of a generator, with `do` and without. */
function twins(seed) {
  const below = (count) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  const pick = (list) => list[below(list.length)];
  let count = 0;

  function fill([text, twin = text], symbols, make) {
    const parts = (text.match(symbols) ?? []).map(make);
    return [text, twin].map((each, side) => {
      let next = 0;
      return each.replace(symbols, () => parts[next++][side]);
    });
  }

  function doExpression(depth, around, start = '') {
    const id = count++;
    const before = below(2) ? make('S', depth - 1, around) : ['', ''];
    // A `break` in the `switch` of an end would be that one's.
    const end = pick(ENDS).map((text) => text.replaceAll('end', `end${id}`));
    const inside = end[0].startsWith('switch') ? { ...around, loop: undefined } : around;
    const last = fill(end, /\b[CV]\b/g, () => make('E', depth - 1, inside).map((text) => `(${text})`));
    const [written, twin] = [0, 1].map((side) => `f(${id}); change(); ${start} ${before[side]} ${last[side] || 'let none;'}`);
    return [`block { ${written} }`, `(yield* (function* () { ${twin} }).call(this))`];
  }

  /** The twin throws what it cannot jump to. */
  function jump(depth, around) {
    const [test, twin] = make('E', depth - 1, around);
    const word = around.loop === undefined ? 'return' : pick(['break', 'continue', 'return']);
    const target = word === 'return' ? 'return' : word + around.loop;
    return [`if (${test}) ${word};`, `if (${twin}) throw "${target}";`];
  }

  function loopBody(depth, around) {
    const loop = count++;
    const [body, twin] = make('S', depth, { ...around, loop });
    const caught = `if (e === "break${loop}") break; if (e !== "continue${loop}") throw e;`;
    return [`{ ${body} f(7); }`, `{ try { ${twin} f(7); } catch (e) { ${caught} } }`];
  }

  function make(symbol, depth, around) {
    if (symbol in FIXED) return FIXED[symbol];
    if (symbol === 'R') return make('E', depth, {});
    if (symbol === 'L') return loopBody(depth, around);
    if (symbol === 'J') return jump(depth, around);
    if (symbol === 'E' && depth <= 0) return Array(2).fill(pick(GRAMMAR.leaves));
    if (symbol === 'N') return pick(NAMELESS);
    if (symbol === 'X') return doExpression(depth, around, 'yield;');
    if (symbol === 'D') return doExpression(depth, around);
    const form = symbol === 'S' && depth <= 0 ? pick(GRAMMAR.S.slice(2, 8)) : pick(GRAMMAR[symbol]);
    // What stands for a jump must pass a `catch`, and a `switch` has its own `break`.
    const inside = form.includes('CAUGHT') ? { isCaught: true } : around;
    if (form === 'J' && around.isCaught) return ['f(8);', 'f(8);'];
    const deeper = (part) => make(part, 'DJLPX'.includes(part) ? depth : depth - 1 - below(2), inside);
    return fill([form.replace('CAUGHT', '')], /\b[ADEJLNPQRSWXYZ]\b/g, deeper);
  }

  const statements = [make('S', 4, {}), make('S', 3, {})];
  return [0, 1].map((side) => statements.map((each) => each[side]).join('\n'));
}

/** Runs a body, and gives all that it did. */
const WORLD = `
  const trace = [], kept = [], list = [0];
  let a = 0, b = "", rounds = 0, objects = 0;
  const show = (value) => JSON.stringify(value, (key, each) => (each === undefined ? "?" : each))?.slice(0, 60);
  const f = (...values) => (trace.push(show(values)), trace.length % 3);
  const swap = () => { const at = trace.length; return (...values) => f("swapped", at, ...values); };
  function traced() {
    const id = objects++, values = { p: 1 };
    const object = Object.create({
      get method() { f("method", id); return function (...all) { f(this === object, ...all); return "m"; }; },
      get maybe() { return f("maybe", id) ? this.method : undefined; },
      get inner() { f("inner", id); return object; },
    });
    for (const key of ["p", "q"])
      Object.defineProperty(object, key, {
        get: () => (f("get", id, key), values[key]),
        set: (value) => (f("set", id, key, value), (values[key] = value)),
        enumerable: true,
        configurable: true,
      });
    return object;
  }
  let o = traced(), swapped = swap();
  const key = (value) => (f("key", value) ? "p" : "q"), name = (value) => (f("name", value), "method");
  const self = (value) => (f("self", value), o), some = (value) => (f("some", value) ? o : null);
  const source = (value) => Object.assign([undefined, undefined, f(value)], { p: value });
  const base = (value) => (f("base", value), class {}), more = () => rounds++ % 3 < 2 && rounds < 40, keep = (get) => kept.push(get);
  class Made { constructor(...values) { this.text = show(values); } }
  class Fault extends Made {}
  // Globals, which the program changes without assigning to their names.
  function change() {
    const at = trace.length, made = class extends Made { constructor(...values) { super(at, ...values); } };
    Object.assign(globalThis, { foreign: swap(), Foreign: made, host: traced(), console: { log: swap() } });
    Math.sign = swap();
  }
  change();
  Object.defineProperty(globalThis, "probe", { get: () => f("probe") });
  const loud = (value) => ({ toString: () => key(value) }), names = (...values) => show(values.map((each) => each?.name));
  const items = (value) => ({
    [Symbol.iterator]() {
      let left = f("open", value) * 3;
      const next = () => (f("next", left), { done: left-- <= 0, value: undefined });
      return { next, return: () => (f("close", left), {}) };
    },
  });
  const watched = () => ({ [Symbol.iterator]: () => ({ next: () => ({ get value() { f("value"); } }) }) });
  const spied = () => new Proxy(class {}, { get: (target, name) => (f("base", name), target[name]) });
  function run(generator) {
    try {
      for (let steps = generator.call(traced()), step = steps.next(); ; step = steps.next(f("yield", step.value)))
        if (step.done) return step.value;
    } catch (thrown) {
      if (thrown !== "return") throw thrown;
    }
  }
`;

const programOf = (body) => `${WORLD}
  run(function* () {\n${body}\n});
  globalThis.outcome = [...trace, show([a, b, kept.map((get) => get())])];`;

module.exports = { programOf, twins };
