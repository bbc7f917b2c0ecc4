// What the host needs for macros written for sweet.js 0.7.
'use strict';

const { tokensOfResult } = require('../../host/templates/holes.js');
const { describe } = require('../../protocol/errors.js');
const { decode } = require('../../syntax/decode.js');
const { legacyApi } = require('./api.js');

/** @type {import('../../host/extension.js').Extension} */
const extension = {
  api: legacyApi,
  callers: {
    primitive(macro, { tokens }) {
      const returned = macro(decode(tokens));
      if (!returned?.result || !returned.rest)
        throw new TypeError(
          `a primitive macro must return { result, rest }, not ${describe(returned)}`,
        );
      return { type: 'tokens', tokens: tokensOfResult([returned.result, returned.rest]) };
    },
  },
};

module.exports = extension;
