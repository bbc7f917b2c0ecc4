// The API of the macro that is running, for `sweet-rs/macro-api`. It is kept on the global object,
// since a macro package may bring a copy of sweet-rs other than the one that compiles.
'use strict';

/** @type {Record<symbol, { api?: Record<string, any> }>} */
const globals = /** @type {any} */ (globalThis);

const running = (globals[Symbol.for('sweet-rs.running')] ??= { api: undefined });

module.exports = { running };
