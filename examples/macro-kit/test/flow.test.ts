import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { createServer } from 'vite';
import { expand } from './expand.js';

test('If and For render the children that they should', async (context) => {
  // Node cannot run JSX.
  const vite = await createServer({
    root: fileURLToPath(new URL('../demo', import.meta.url)),
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  context.after(() => vite.close());
  const { Team } = await vite.ssrLoadModule('/Team.tsx');
  const reports = [
    { name: 'Bo', role: 'cook', reports: [] },
    { name: 'Cy', reports: [] },
  ];
  const html = renderToStaticMarkup(createElement(Team, { lead: { name: 'Ada', reports } }));
  assert.deepEqual(html.match(/(?<=>)[^<]+/g), [
    'The team of Ada',
    'The team of Bo',
    'COOK',
    'The team of Cy',
  ]);
});

test('a missing attribute is an error', () => {
  assert.throws(() => expand('<For each={a} of={b}>{a}</For>'), /2:\d+: For: expected key=/);
});
