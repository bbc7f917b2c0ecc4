// The macro API, for code that Node loads. Each function is that of the macro which is running.
'use strict';

const { running } = require('./host/running.js');
const { templatesV1 } = require('./host/templates/portable.js');
const { Type } = require('./syntax/objects.js');

/** @param {string} name */
const forward =
  (name) =>
  (/** @type {unknown[]} */ ...inputs) => {
    if (!running.api)
      throw new Error(
        `\`${name}\` can only be called while a macro runs. Import the module that calls it \`for syntax\`.`,
      );
    return running.api[name](...inputs);
  };

/** @param {string} name */
function ownedByMacro(name) {
  throw new Error(
    `Only the body of a macro has its \`${name}\`. Pass it to the code that needs it.`,
  );
}

// Node finds the names of an ES import in this text.
exports.makeValue = forward('makeValue');
exports.makeIdent = forward('makeIdent');
exports.makeKeyword = forward('makeKeyword');
exports.makePunc = forward('makePunc');
exports.makeRegex = forward('makeRegex');
exports.makeDelim = forward('makeDelim');
exports.readSyntax = forward('readSyntax');
exports.unwrapSyntax = forward('unwrapSyntax');
exports.sourceText = forward('sourceText');
exports.toAst = forward('toAst');
exports.localExpand = forward('localExpand');
exports.getExpr = forward('getExpr');
exports.getIdent = forward('getIdent');
exports.getLit = forward('getLit');
exports.syntaxValue = forward('syntaxValue');
exports.throwSyntaxError = forward('throwSyntaxError');
exports.throwSyntaxCaseError = forward('throwSyntaxCaseError');
exports.readFile = forward('readFile');
exports.addDependency = forward('addDependency');
exports.useFile = forward('useFile');
exports.matchPatterns = forward('matchPatterns');
exports.__fresh = forward('__fresh');
exports.useLocation = forward('useLocation');
exports.locationOf = forward('locationOf');
exports.warn = forward('warn');
exports.isChecking = forward('isChecking');
exports.readEnv = forward('readEnv');
exports.emitAsset = forward('emitAsset');
exports.addMetadata = forward('addMetadata');
exports.lift = forward('lift');
exports.addImport = forward('addImport');
exports.declarationOf = forward('declarationOf');
exports.templatesV1 = templatesV1;
// @ts-expect-error: the package comes without types.
exports._ = require('underscore');
exports.require = () => ownedByMacro('require');
exports.match = {
  get patternEnv() {
    return ownedByMacro('match');
  },
};
exports.parser = Object.freeze({ Token: Type });
