// What exists only for macros written for sweet.js, as the extensions to register with a host.
'use strict';

const COMPAT = [require('./sweet07/extension.js'), require('./sweet3/extension.js')];

module.exports = { COMPAT };
