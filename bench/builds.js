// What the plugins add to a build, beside the same build of the already expanded sources.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { writeApp } = require('./app.js');
const { median, medianRatio, node, rounds, table, timed } = require('./measure.js');

async function compare(title, app) {
  const { root, prints } = writeApp(app);
  const build = (bundler, name, ...plugin) => {
    const folder = path.join(root, name);
    return timed(
      () => node(path.join(__dirname, 'bundle.js'), bundler, folder, ...plugin),
      () => {
        assert.equal(node(`${folder}.cjs`), prints);
        fs.rmSync(`${folder}.cjs`);
      },
    );
  };
  const rows = [];
  for (const bundler of ['rollup', 'webpack', 'vite', 'esbuild']) {
    const [macros, expanded, idle] = await rounds([
      build(bundler, 'macros', 'sweet'),
      build(bundler, 'expanded'),
      build(bundler, 'expanded', 'idle'),
    ]);
    rows.push([
      bundler,
      median(macros),
      median(expanded),
      medianRatio(macros, expanded),
      medianRatio(idle, expanded),
    ]);
  }
  table(
    `builds: 1,000 modules, ${title}; cold, with source maps, not minified`,
    ['', 'ms', 'expanded ms', 'x expanded', 'an idle plugin'],
    rows,
  );
}

async function main() {
  await compare('a tenth with imported rules', { usesBundled: false });
  await compare('all with match and assert', { usesBundled: true });
}

main();
