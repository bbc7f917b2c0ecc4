// The TextMate grammar that is injected into those of JavaScript and TypeScript.
//
// It sees every such file, so each rule at its top level starts with text that is not ordinary code.
// Patterns and templates may hold any tokens, which would derail the host's grammar, so they are
// coloured token by token. Compile-time code is handed back to the host.
'use strict';

const re = String.raw;

const START = re`(?<![\w$.#])`;
const END = re`(?![\w$])`;
const WORD = re`[\p{L}_$][\p{L}\p{N}_$]*`;
const PLAIN_WORD = re`(?!(?:as|extends|implements|in|instanceof|is|of|satisfies)${END})${WORD}`;
const CLAUSE = re`\{\s*(?:rule|case)\s`;
const SIGNS = re`[-+*/%&|^~!?<>=:.@#\\]+`;
const NAME = re`${WORD}|\([^()\s]+\)|${SIGNS}`;
const EXPORT = re`${START}(?:(export)\s+)?`;
const FIXITY = 'left|right|prefix|postfix';
const CONTROL = `await break case catch continue default do else export finally for if import return
  switch throw try while yield`;
const STORAGE = 'async class const enum extends function interface let static var';
const OPERATORS = 'as delete in instanceof new of satisfies typeof void';

const DEFINER = 'storage.type.macro';
// In any scope but a few such as this, VS Code paints a lone `<` or `>` red, as a stray bracket.
const ANGLE = 'keyword.operator.relational';
const MACRO = `${ANGLE} entity.name.function.macro`;
const EXPORTED = 'keyword.control.export';
const KEYWORD = 'keyword.control.macro';
const VARIABLE = 'variable.other.constant.pattern';

/** @param {string} scope */
const named = (scope) => ({ name: `${scope}.sweet` });
/** @param {string[]} scopes of the groups, in order */
const groups = (...scopes) => Object.fromEntries(scopes.map((scope, i) => [i + 1, named(scope)]));
/** @param {string[]} rules */
const include = (...rules) => rules.map((rule) => ({ include: rule }));
/** @param {string} scope @param {string} match */
const token = (scope, match) => ({ ...named(scope), match });
/** @param {string} scope @param {string} list */
const words = (scope, list) => token(scope, `${START}(?:${list.split(/\s+/).join('|')})${END}`);

/** @param {string} begin @param {string} inside @param {string[]} scopes */
const braces = (begin, inside, ...scopes) => ({
  begin: re`${begin}\s*\{`,
  beginCaptures: groups(...scopes),
  end: re`\}`,
  patterns: include(inside),
});

const definitions = [
  braces(
    re`${EXPORT}(macro|macroclass)\s+(${PLAIN_WORD}|\(${SIGNS}\))(?:\s*\([^()]*\))?`,
    '#clauses',
    EXPORTED,
    DEFINER,
    MACRO,
  ),
  // Any other name needs a second sign, since `macro = {` and `macro as {` are ordinary code.
  braces(
    re`${EXPORT}(macro)\s+(?:(?<=^macro |export macro )(?!=>?\s)|(?=\S+\s*${CLAUSE}))(${NAME})`,
    '#clauses',
    EXPORTED,
    DEFINER,
    MACRO,
  ),
  braces(
    re`${EXPORT}(let)\s+(${NAME})\s*(=)\s*(macro)`,
    '#clauses',
    EXPORTED,
    'storage.type',
    MACRO,
    'keyword.operator.assignment',
    DEFINER,
  ),
  braces(
    re`${EXPORT}(literalset|conventions)\s+(${PLAIN_WORD})`,
    '#tokens',
    EXPORTED,
    DEFINER,
    MACRO,
  ),
  braces(
    re`${EXPORT}(operator)\s+(${NAME})\s+([\d.]+)(?:\s+(${FIXITY}))?(?=\s*\{\s*\$)`,
    '#tokens',
    EXPORTED,
    DEFINER,
    MACRO,
    'constant.numeric',
    'storage.modifier',
  ),
  {
    match: re`${EXPORT}(operator)\s+(${NAME})\s+(${FIXITY})(?=\s+[\d.]+\s*=)`,
    captures: groups(EXPORTED, DEFINER, MACRO, 'storage.modifier'),
  },
  {
    match: re`${EXPORT}(syntax|syntaxrec)\s+(${WORD}|\([^()\s]+\)(?!\s*=>))(?=\s*=(?!=))`,
    captures: groups(EXPORTED, DEFINER, MACRO),
  },
];

/** As in `import { (|>) }`. With a `/` first, it may be a comment or a regular expression. */
const listedName = token(MACRO, re`(?<=[{,\s])\((?!/[^)])${SIGNS}\)`);

const compileTime = [
  braces('(#)', '#templateTokens', KEYWORD),
  {
    begin: '(#)(`)',
    beginCaptures: groups(KEYWORD, 'string.template'),
    end: '(`)',
    endCaptures: groups('string.template'),
    patterns: [token('constant.character.escape', re`\\.`), ...include('#hole', '#atoms')],
  },
  token(KEYWORD, re`${START}letstx(?=\s+\$)`),
  token(KEYWORD, re`(?<=["']\s)for\s+syntax${END}`),
];

// Where an operand starts, the host would take the braces of `match (x) {` for an object.
const OPERAND = re`(?:(?<=[(\[]|[=?:|&]\s|=>\s|return\s|await\s|yield\s)|(?<=,\s)(?=match\s))`;
const STATEMENT = `(?:for|function|if|import|keyof|switch|while|with)${END}`;
const PARENTHESES = re`(?<group>\((?:[^()]|\g<group>)*\))`;
const useWithBody = {
  begin: re`${OPERAND}(?!${STATEMENT})(${WORD})(?=\s*${PARENTHESES}\s*\{)`,
  beginCaptures: groups(MACRO),
  end: re`(?<=\})`,
  patterns: [{ begin: re`\(`, end: re`\)`, patterns: include('#host') }, braces('', '#host')],
};

const clauses = [
  ...include('#comments'),
  {
    // A case ends where the next clause starts, and every `=> { }` up to there is its code.
    begin: re`${START}(case)${END}(?:\s+(infix|jsx)${END})?`,
    beginCaptures: groups(KEYWORD, 'storage.modifier'),
    end: re`(?=\}|${START}(?:rule|case)${END})`,
    patterns: [braces('(=>)', '#host', 'storage.type.function.arrow'), ...include('#clauses')],
  },
  {
    match: re`${START}(rule)${END}(?:\s+(infix|jsx)${END})?`,
    captures: groups(KEYWORD, 'storage.modifier'),
  },
  {
    begin: re`${START}(where)\s*\(`,
    beginCaptures: groups(KEYWORD),
    end: re`\)`,
    patterns: include('#host'),
  },
  words(KEYWORD, 'attributes describe pattern transparent use with'),
  ...include('#tokens'),
];

const atoms = [
  ...include('#comments'),
  // On one line and closed, since an apostrophe may also be the text of an element.
  token('string.quoted', re`"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])*'`),
  token('string.regexp', re`(?<=[(,=:]|[(,=:]\s)/(?![\s>)])(?:\\.|\[(?:\\.|[^\]])*\]|[^/\\])+/\w*`),
  token('constant.numeric', re`${START}\d[\w.]*`),
  token('storage.type.function.arrow', '=>'),
  token(ANGLE, '[<>]'),
  words('keyword.control', CONTROL),
  words('storage.type', STORAGE),
  words('keyword.operator.expression', OPERATORS),
  words('constant.language', 'false null super this true undefined'),
  token('entity.name.function', re`${WORD}(?=\()`),
  token('variable.other', WORD),
];

/** The rules for a run of tokens, whose groups are coloured by `self`. @param {string} self */
const tokens = (self) => [
  { match: re`(\$[\w$]*)(:${WORD})`, captures: groups(VARIABLE, 'entity.name.type.class') },
  token(VARIABLE, re`\$[\w$]+`),
  token(KEYWORD, re`\$(?=[(\[])|\.\.\.`),
  braces('', self),
  {
    ...named('string.template'),
    begin: '`',
    end: '`',
    patterns: [
      token('constant.character.escape', re`\\.`),
      { ...braces(re`\$`, '#tokens'), ...named('meta.template.expression') },
    ],
  },
  ...include('#atoms'),
];

/** @param {string} host the scope of a language, such as `source.ts` */
const injectionInto = (host) => ({
  scopeName: `sweet.injection.${host}`,
  injectionSelector: 'L:source -comment -string -meta.tag',
  patterns: [...definitions, listedName, ...compileTime, useWithBody],
  repository: {
    host: { patterns: include(host) },
    clauses: { patterns: clauses },
    tokens: { patterns: tokens('#tokens') },
    templateTokens: { patterns: [...include('#hole'), ...tokens('#templateTokens')] },
    hole: braces(re`(\$)(?=\{)`, '#host', KEYWORD),
    atoms: { patterns: atoms },
    comments: {
      patterns: [
        token('comment.line', '//.*'),
        { ...named('comment.block'), begin: re`/\*`, end: re`\*/` },
      ],
    },
  },
});

/** For the view of an expansion, whose file may be in any of the four dialects. */
const expansion = { scopeName: 'source.sweet-expansion', patterns: include('source.tsx') };

module.exports = { expansion, injectionInto };
