import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expand } from './expand.js';

test('css gives a class, and imports its sheet', () => {
  const { code, assets = [] } = expand('const a = css`color: red`, b = css`top: 0`;');
  const [a, b] = code.match(/(?<= = ")\w+/g) ?? [];
  assert.notEqual(a, b);
  assert.deepEqual(
    assets.map(({ text }) => text),
    [`.${a} { color: red }\n`, `.${b} { top: 0 }\n`],
  );
  for (const { specifier } of assets) assert.ok(code.includes(`import "${specifier}";`));

  const nested = expand('macro both { rule {} => { [css`top: 0`, css`top: 1px`] } }\nf(both, both);');
  assert.equal(new Set(nested.code.match(/"c\w{8}"/g)).size, 4);
});

test('an edit of the rules leaves the code as it was', () => {
  assert.equal(expand('f(css`color: red`)').code, expand('f(css`color: blue`)').code);
});

test('css refuses a value that is only known at run time', () => {
  assert.throws(() => expand('css`color: ${color}`'), /use\.tsx:2:14: css: use a CSS variable/);
});
