// `npm run build [-- OPTIONS]`, with the options of `napi build`.
'use strict';

const { existsSync } = require('node:fs');
const { parseArgs } = require('node:util');
const { buildAddon, guidedBy, main, toolchain } = require('./addon.js');

main(() => {
  const { host, profile } = toolchain();
  const { target = host } = parseArgs({
    strict: false,
    options: { target: { type: 'string', short: 't' } },
  }).values;
  const isGuided = target === host && existsSync(profile);
  if (target === host && !isGuided)
    console.error(
      'There is no profile for this version of Rust here. `npm run profile` builds a faster addon with one.',
    );
  buildAddon(isGuided ? guidedBy(profile) : [], process.argv.slice(2));
});
