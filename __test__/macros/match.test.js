'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { compile } = require('sweet-rs');
const { evaluate, expand, refuses } = require('./support.js');

const matcher = (arms) => evaluate(`const Color = { Red: 7 }; (value) => match (value) { ${arms} }`);

test('constants are compared strictly', () => {
  const kind = matcher(`
    0 => "zero", -1.5 => "negative", 1n => "big", "0" => "text", \`t\` => "template", true => "true", null => "null",
    undefined => "undefined", NaN => "NaN", -Infinity => "lowest", Color.Red => "red", 2 | 3 | "4" => "few", _ => "other",`);
  assert.deepEqual(
    [0, -1.5, 1n, '0', 't', true, null, undefined, NaN, -Infinity, 7, 3, '4', 4, false].map(kind),
    ['zero', 'negative', 'big', 'text', 'template', 'true', 'null', 'undefined', 'NaN', 'lowest', 'red', 'few', 'few', 'other', 'other'],
  );
});

test('a string is a string, whatever word it holds', () => {
  const kind = matcher('"NaN" => 1, "_" => 2, ["..."] => "throw", { "null": a, true: b } => ({ a, b, c: ";" }), _ => 0');
  assert.deepEqual(['NaN', NaN, '_', ['...'], [1], { null: 1, true: 2 }].map(kind), [1, 0, 2, 'throw', 0, { a: 1, b: 2, c: ';' }]);
});

test('an array pattern wants an array of its length, or longer with a rest', () => {
  const shape = matcher('[] => "empty", [_, _] => "pair", [0, ...] => "zero first", [[x], ...rest] => [x, rest], [...all] => all, _ => "no"');
  assert.deepEqual(
    [[], [1, 2], [0], [[1], 2, 3], [[1, 2]], 'ab', { length: 0 }, null].map(shape),
    ['empty', 'pair', 'zero first', [1, [2, 3]], [[1, 2]], 'no', 'no', 'no'],
  );
});

test('an object pattern wants its keys to be present', () => {
  const shape = matcher(`
    { a: { b: [c] } } => c, { "x-y": 1, 0: first } => first, { default: d, ...others } => [d, others],
    { present } => String(present), {} => "object", _ => "no"`);
  assert.deepEqual(
    [{ a: { b: [1] } }, { a: null }, { 'x-y': 1, 0: 2 }, { default: 3, more: 4 }, { present: undefined }, 'text', null].map(shape),
    [1, 'object', 2, [3, { more: 4 }], 'undefined', 'no', 'no'],
  );
});

test('a guard sees the bindings, and a false one goes on to the next arm', () => {
  const order = matcher('[a, b] if (a < b) => "up", [a, b] if (a > b) => "down", n if (n === 0) => "zero", _ => "flat"');
  assert.deepEqual([[1, 2], [2, 1], [1, 1], 0].map(order), ['up', 'down', 'flat', 'zero']);
});

test('the subject is evaluated once, and only the chosen arm runs', () => {
  assert.deepEqual(evaluate('const log = []; match (log.push("subject")) { 0 => log.push("no"), 1 => log.push("yes"), _ => log.push("late") }; log'), ['subject', 'yes']);
});

test('no fit throws a TypeError whose cause is the subject', () => {
  const subject = Object.create(null);
  assert.throws(() => matcher('0 => 0')(subject), (error) => {
    return error instanceof TypeError && error.cause === subject && error.message === 'No pattern fits the value of value';
  });
});

test('an arm may throw', () => {
  assert.throws(() => matcher('0 => 0, n => throw new RangeError(n)')(5), { name: 'RangeError', message: '5' });
});

test('the names in the expansion and in the program stay apart', () => {
  const source = 'const subject = 1, Array = 2, TypeError = 3, box = 4, _0 = 5; match ([{ k: 0, z: 6 }]) { [{ k, ...r }] => [subject, Array, TypeError, box, _0, r.z] }';
  assert.deepEqual(evaluate(source), [1, 2, 3, 4, 5, 6]);
});

test('a binding is new for each evaluation', () => {
  assert.equal(evaluate('const sum = (xs) => match (xs) { [] => 0, [x, ...rest] => sum(rest) + x }; sum([1, 2, 3])'), 6);
  assert.deepEqual(evaluate('const fs = []; for (var i = 0; i < 2; i++) fs.push(match (i) { n => () => n }); fs.map((f) => f())'), [0, 1]);
});

test('match stands wherever an expression may', () => {
  const source = `
    class A { field = match (1) { n => n + 1 }; }
    const f = (x = match (2) { n => n + 1 }) => x;
    [new A().field, f(), 2 * match (1) { n => n + 1 }, \`\${match (5) { n => n }}\`, match (match (1) { 1 => [6] }) { [n] => n }]`;
  assert.deepEqual(evaluate(source), [2, 3, 4, '5', 6]);
});

test('await works in the subject, in guards and in arms', async () => {
  const f = evaluate('async (x) => match (await x) { n if (await (n > 1)) => "big", n => `${await n}` }');
  assert.deepEqual(await Promise.all([f(2), f(1)]), ['big', '1']);
});

test('a result that is a promise is not awaited', async () => {
  const f = evaluate('async (x) => [match (x) { 0 => await 0, _ => Promise.resolve(x) }]');
  assert.ok((await f(1))[0] instanceof Promise);
});

test('await is found in nested matches and in the result of a macro, but not in nested functions', async () => {
  const f = evaluate('macro later { rule { $x } => { await $x } } async (x) => match (x) { [y] => String(match (y) { z => [later z] }) }');
  assert.equal(await f([Promise.resolve(3)]), '3');
  assert.equal(await evaluate('match (4) { n => async () => await n }')(), 4);
});

test('yield passes values both ways, with this and arguments', () => {
  const { steps } = evaluate(`({
    *steps(x) { return match (x) { n if (yield "guard") => [yield n, this.id, (() => arguments[1])(), { arguments }.arguments.length], _ => 0 }; },
  })`);
  const running = steps.call({ id: 'me' }, 1, 'extra');
  assert.deepEqual([running.next().value, running.next(true).value, running.next('sent').value], ['guard', 1, ['sent', 'me', 'extra', 2]]);
});

test('a function inside an arm that yields keeps its own this', () => {
  const f = evaluate('(function* () { yield match (0) { _ => yield [this, function () { return this; }.call("inner")] }; })');
  assert.deepEqual(f.call('outer').next().value, ['outer', 'inner']);
});

test('an async generator can await, yield and delegate in arms', async () => {
  const all = evaluate(`
    async function* inner() { yield 3; }
    (async function* () { match (1) { n => yield await n }; match (2) { n => yield n }; match (0) { _ => yield* inner() }; })`);
  const seen = [];
  for await (const value of all()) seen.push(value);
  assert.deepEqual(seen, [1, 2, 3]);
  assert.deepEqual([...evaluate('(function* () { match ([1, 2]) { xs => yield* xs }; })')()], [1, 2]);
});

test('this, arguments and super work in plain arms', () => {
  const source = 'class A { f() { return 1; } } class B extends A { id = 2; f() { return match (0) { _ => [super.f(), this.id, arguments[0]] }; } } new B().f(3)';
  assert.deepEqual(evaluate(source), [1, 2, 3]);
});

test('super works beside yield', () => {
  assert.deepEqual([...evaluate('({ __proto__: { f: () => 1 }, *f() { match (0) { _ => yield super.f() }; } })').f()], [1]);
});

test('=== compares with a name, a path or an expression from around the match', () => {
  const kind = evaluate(`const OK = 200, codes = { if: 410, list: [7] }; (value) => match (value) {
    [OK, === OK] => OK, === OK => "ok", === codes.if | 404 => "absent", === codes.list[0] => "listed", === (OK + 1) => "next", "if" | "do" => "word", _ => "no" }`);
  assert.deepEqual([[1, 200], [1, 1], 200, 410, 404, 7, 201, 'if'].map(kind), [1, 'no', 'ok', 'absent', 'absent', 'listed', 'next', 'word']);
});

test('instanceof, as, alternatives and optional keys', () => {
  const show = matcher(`
    instanceof RangeError { message } => message, instanceof TypeError | instanceof (globalThis.URL) as whole => whole.name,
    [size] | { size } => size, { name, title? } => [name, title], { method?: "GET" } => "get", _ => "no"`);
  assert.deepEqual(
    [new RangeError('far'), new TypeError(), [1], { size: 2 }, { name: 'Ada' }, { name: 'Bo', title: 'Dr' }, {}, { method: 'PUT' }].map(show),
    ['far', 'TypeError', 1, 2, ['Ada', undefined], ['Bo', 'Dr'], 'get', 'no'],
  );
});

test('a do arm may leave its loop or function, from inside the switch', () => {
  const total = evaluate(`(steps) => {
    let sum = 0;
    for (const step of steps) {
      sum += match (step) { "skip" => do { continue; }, "end" => do { break; }, "quit" => do { return "quit"; }, n => do { const twice = n * 2; twice + 1 } };
    }
    return sum;
  }`);
  assert.deepEqual([[1, 'skip', 2], [1, 'end', 2], [1, 'quit']].map(total), [8, 3, 'quit']);
});

test('the subject keeps its value when a guard assigns to its variable, or a binding takes its name', () => {
  assert.equal(evaluate('let x = 1; const step = () => !++x; match (x) { 1 if (step()) => "guard", 2 => "changed", 1 => "kept" }'), 'kept');
  assert.equal(evaluate('let x = 1; match (x) { 1 if (x++ > 5) => "guard", 2 => "changed", 1 => "kept" }'), 'kept');
  assert.equal(evaluate('const x = [[1]]; match (x) { [x] => match (x) { [x] => x } }'), 1);
  assert.equal(evaluate('const x = 1; match (x + 1) { x => x }'), 2);
});

test('the items of an array literal are evaluated once and in order, and fit as the array would', () => {
  assert.deepEqual(evaluate('let a = 1; match ([a, a++, a++]) { [2, ...] => 0, [1, _, _] as whole => [whole, a] }'), [[1, 1, 2], 3]);
  assert.deepEqual(evaluate('[match ([1, 2]) { [a] => a, { length } => length }, match ([...[1, 2]]) { [_, b] => b }, match ([1, 2].slice(1)) { [a] => a }]'), [2, 2, 2]);
  assert.throws(() => evaluate('const a = 1; match ([a, a + 1]) { [0, _] => 0 }'), { message: 'No pattern fits the value of [a, a + 1]', cause: [1, 2] });
});

for (const file of ['main.js', 'main.ts']) {
  test(`a tag is read once, in ${file}`, () => {
    for (const tag of [(n) => `"${n}"`, (n) => `Kind.k${n}`]) {
      const arms = [1, 2, 3, 4, 5, 6].map((n) => `{ n${n}, kind: ${tag(n)} } if (n${n} > 0) => 0, { kind: ${tag(n)} } => ${n}`);
      const { code } = expand(`const Kind = { k6: "6" }; const pick = (value) => match (value) { ${arms} };`, file);
      const pick = Function(`${compile(code, { filename: file, stripTypes: true }).code.replace(/export \{ ?\};/, '')}; return pick`)();
      const seen = [];
      const note = (trap) => (target, key) => (seen.push(`${trap} ${key}`), Reflect[trap](target, key));
      assert.equal(pick(new Proxy({ kind: '6' }, { get: note('get'), has: note('has') })), 6);
      assert.deepEqual(seen.filter((each) => each !== 'has kind'), ['get kind', 'has n6']);
      assert.equal(seen[0], 'get kind');
    }
  });
}

test('the expansion is that of the manual', () => {
  const manual = fs.readFileSync(path.join(__dirname, '../../docs/macros.md'), 'utf8');
  const [, use, expansion] = /(const area[^`]*)```\s*That becomes:\s*```js\n([^`]*)/.exec(manual);
  assert.equal(expand(use).code.trim(), expansion.trim());
});

/** Each warning, after the text that it underlines. */
function warnings(source) {
  return expand(source).diagnostics.map(({ message, column, endColumn }) => `${source.slice(column - 1, endColumn - 1)}: ${message}`);
}

test('a name that looks like a comparison is warned about', () => {
  assert.match(warnings('const OK = 1; match (x) { { status: OK } => x.OK, _ => 0 }').join(), /^OK: .*write `=== OK`$/);
  assert.match(warnings('(status) => match (x) { { status } => 1, _ => 0 }').join(), /^status: .*write `status: === status`$/);
  assert.match(warnings('match (x) { [TypeError] => 1, _ => 0 }').join(), /^TypeError: /);
  assert.deepEqual(warnings('const a = 1, _b = 2; match (x) { [a] => `${a}`, { a } if (a) => 1, [_b, c] => 1, 1 as a => 1, [...a] => 0 }'), []);
});

test('an arm that is never reached is warned about', () => {
  const unreached = (arms) => warnings(`match (x) { ${arms} }`).map((text) => /^(.*): match: this arm is never reached/.exec(text)[1][0]).join('');
  for (const [arms, first] of [
    ['1 | 2 => 0, 2 => 0', '2'],
    ['A.b => 0, === A.b => 0', '='],
    ['[_, ...] => 0, [a, b] => a + b', '['],
    ['[] => 0, [_] => 0, [_, _, ...] => 0, [...all] => all', '['],
    ['{ kind: 1 } => 0, { kind: 2 } => 0, { kind: 2 | 1, n } => n', '{'],
    ['{ a?: 1 } => 0, { a: 1 } => 0', '{'],
    ['instanceof A => 0, instanceof A { b } => b', 'i'],
    ['_ as all => all, 1 => 0', '1'],
    ['1 if (y) => 0, 1 | 2 => 0, 2 | 3 => 0, "1" => 0', ''],
    ['{ a: 1 } => 0, { a?: 1 } => 0, { a } => a, {} => 0, instanceof A => 0', ''],
    ['[_] => 0, [_, _, ...] => 0, [...all] => all', ''],
  ]) assert.equal(unreached(arms), first, arms);
});

test('methods and keys called match are left alone', () => {
  assert.deepEqual(evaluate('const o = { match(x) { return x; } }; ["ab".match(/b/).index, "ab"?.match(/a/).index, o.match(2)]'), [1, 0, 2]);
});

test('deep nesting and many arms expand', () => {
  let nested = '0';
  for (let depth = 0; depth < 25; depth++) nested = `[match (${depth}) { n => n + ${nested} }][0]`;
  assert.equal(evaluate(nested), 300);
  assert.equal(matcher(Array.from({ length: 300 }, (_, n) => `[${n}] => ${n * 2}`).join())([299]), 598);
});

test('the expansion imports nothing', () => {
  assert.doesNotMatch(expand('match (x) { [a] => a }').code, /import|require/);
});

test('misuses are refused where they are', () => {
  refuses('match (x) {}', /at least one arm/, 'match');
  refuses('match (x) { n => 1, 0 => 2 }', /`n` fits every value/, 'n');
  refuses('match (x) { 0: 1 }', /expected .*=>/, ':');
  refuses('match (x) { [a, + b] => 1 }', /expected .*pattern/, '+');
  refuses('match (x) { 0 => 1; 1 => 2 }', /expected .*,/, ';');
  refuses('match (x) { n if n > 1 => 1 }', /expected .*\(/, 'n');
  refuses('match (x) { [a, a] => 1 }', /`a` is bound twice/, 'a');
  refuses('match (x) { { a, ...a } => 1 }', /`a` is bound twice/, 'a');
  refuses('match (x) { 0 => { f(); } }', /not a block/, ';');
  refuses('match (x) { 0 => { f(1) } }', /write `do \{/, '{ f(1) }');
  refuses('match (x) { OK => 1, _ => 2 }', /write `=== OK`/, 'OK');
  refuses('match (x) { [left] | [] => 0 }', /`left` must be bound on both sides/, 'left');
  refuses('match (x) { [] | [right] => 0 }', /`right` must be bound on both sides/, 'right');
  refuses('match (x) { [a] as a => 0 }', /`a` is bound twice/, 'a');
  refuses('match (x) { [...a, b] => 0 }', /`...` comes last/, 'b');
  refuses('match (x) { === + => 0 }', /expected a value/, '+');
  refuses('match (x) { instanceof { a } => 0 }', /expected a class/, '{ a }');
  refuses('match (x) { { "a" } => 0 }', /expected `:`/, '{ "a" }');
  refuses('match (x) { 1 as 2 => 0 }', /expected a name/, '2');
  refuses('match (x) { 1, 2 => 0 }', /expected `=>`/, '1');
});

test('in TypeScript, an awaited subject gives the arms a function only if they cannot tell', async () => {
  const run = (arms) => {
    const source = `macro quit { rule {} => { (do { return "left"; }) } }
      (async () => String(match (await 1) { ${arms} }))()`;
    const typed = require('./support.js').expand(source, 'main.ts').code;
    const { code } = require('sweet-rs').compile(typed, { filename: 'main.ts', stripTypes: true });
    return require('node:vm').runInThisContext(code.replace(/export \{ ?\};/g, ''));
  };
  assert.equal(await run('1 if (true) => [1, 2], 2 => do { [3] }, _ => throw 0'), '1,2');
  assert.equal(await run('1 => [1, await 2]'), '1,2');
  assert.equal(await run('1 => [1, quit]'), 'left');
  assert.equal(await run('1 => do { quit; [1] }'), 'left');
  assert.equal(await run('1 if ([quit]) => [1]'), 'left');
});

test('in TypeScript, an operand that suspends in a function of its own means the same', async () => {
  const run = (source) => {
    const { code } = compile(expand(source, 'main.ts').code, { filename: 'main.ts', stripTypes: true });
    return require('node:vm').runInThisContext(code.replace(/export \{ ?\};/g, ''));
  };
  const all = async (items) => {
    const seen = [];
    for await (const item of items) seen.push(item);
    return seen;
  };
  const [promise] = await run('(async () => [match (1) { 0 => await 0, _ => Promise.resolve() }])()');
  assert.ok(promise instanceof Promise);
  const own = '[this, arguments[0], (() => this)(), { arguments }.arguments.length, function () { return this; }.call(5)]';
  assert.deepEqual([...run(`(function* () { "use strict"; yield [match (0) { _ if (!(yield 0)) => ${own} }]; }).call(1, 2)`)], [0, [[1, 2, 1, 1, 5]]]);
  assert.deepEqual([...run('({ __proto__: { f: () => 1 }, *f() { [match (0) { _ => yield super.f() }]; } })').f()], [1]);
  assert.deepEqual(await all(run('(async function* () { [match (0) { _ => yield* (async function* () { yield 1; })() }]; })()')), [1]);
  const arms = '1 => do { continue; }, 2 => await n, _ => match (n) { 3 => do { break; }, 4 => 0 }';
  assert.deepEqual(await run(`(async () => { const seen = []; for (const n of [1, 2, 3, 4]) seen.push(match (n) { ${arms} }); return seen; })()`), [2]);
  const breaking = '2 => await n, _ => match (n) { 3 => do { break; }, 4 => 0 }';
  assert.deepEqual(await run(`(async () => { const seen = []; for (const n of [2, 3, 4]) seen.push(match (n) { ${breaking} }); return seen; })()`), [2]);
  assert.equal(expand('async () => f(match (a) { 1 => g(match (b) { 1 => await 1, 1 => 2 }) });', 'main.ts').diagnostics.length, 1);
});
