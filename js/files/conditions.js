// The conditions under which this process resolves packages, apart from `import` and `require`.
// Node tells them only to a `resolve` hook, which never runs for an import that expansion removes.
'use strict';

const { parseArgs } = require('node:util');

function conditions() {
  const inherited = (process.env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"])*"|\S)+/g) ?? []).map(
    (word) => word.replace(/\\(.)|"/g, '$1'),
  );
  const { values } = parseArgs({
    args: [...inherited, ...process.execArgv],
    options: { conditions: { type: 'string', short: 'C', multiple: true } },
    strict: false,
  });
  return [
    'node',
    ...(values['no-addons'] ? [] : ['node-addons']),
    ...(process.features.require_module ? ['module-sync'] : []),
    ...(values.conditions ?? []).map(String),
  ];
}

module.exports = { conditions };
