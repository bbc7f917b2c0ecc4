import assert from 'node:assert/strict';
import { test } from 'node:test';
import { t } from 'example-kit';
import { translations } from 'example-kit/translate';
import { expand } from './expand.js';

test('t looks a message up each time, and fills it in', () => {
  const greet = (translate: string) => t`Hello, ${translate}!`;
  assert.equal(greet('Ada'), 'Hello, Ada!');
  translations.set('Hello, {translate}!', '{translate}, bonjour !');
  assert.equal(greet('Ada'), 'Ada, bonjour !');
  const name = 'Bo';
  assert.equal(t`${name}, ${name}!`, 'Bo, Bo!');
});

test('its messages are extracted, with a warning for a value without a name', () => {
  const { metadata, diagnostics } = expand('t`Hi, ${name}`;\nt`${list.length} left`;');
  assert.deepEqual(metadata?.messages, [
    { message: 'Hi, {name}', line: 2 },
    { message: '{0} left', line: 3 },
  ]);
  assert.deepEqual(
    diagnostics.map(({ severity, line, column }) => [severity, line, column]),
    [['warning', 3, 5]],
  );
});
