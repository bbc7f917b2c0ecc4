// What this process was started with, on its command line and in NODE_OPTIONS.
'use strict';

const { parseArgs } = require('node:util');

function flags() {
  const inherited = process.env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"])*"|\S)+/g) ?? [];
  return parseArgs({
    args: [...inherited.map((word) => word.replace(/\\(.)|"/g, '$1')), ...process.execArgv],
    options: {
      conditions: { type: 'string', short: 'C', multiple: true },
      import: { type: 'string', multiple: true },
    },
    strict: false,
  }).values;
}

/**
 * Those under which packages resolve, apart from `import` and `require`. Node tells them only to a
 * `resolve` hook, which never runs for an import that expansion removes.
 */
function conditions() {
  const given = flags();
  return [
    'node',
    ...(given['no-addons'] ? [] : ['node-addons']),
    ...(process.features.require_module ? ['module-sync'] : []),
    ...(given.conditions ?? []).map(String),
  ];
}

/** The specifiers of `--import`. */
const preloads = () => (flags().import ?? []).map(String);

module.exports = { conditions, preloads };
