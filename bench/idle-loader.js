// A webpack loader that changes nothing.
'use strict';

module.exports = (source) => source;
