// How each type of node is written, in the notation of notation.js.
'use strict';

const { KEY, SIGNATURE, TYPE_FORMS } = require('./type-forms.js');

/** @import { Form, Node } from '../types.js' */

const DECORATORS = '«$decorators‹ › »';
const ANNOTATED = '«%optional?»«$typeAnnotation»';
const FUNCTION = `«async »function«%generator*» «$id»${SIGNATURE}`;
const BLOCK = '{\n$body‹\n›}';
const CLASS =
  `${DECORATORS}«declare »«abstract »class« $id»«$typeParameters»` +
  '« extends $superClass«$superTypeArguments»»« implements $implements‹, ›» $body';
const METHOD = `«get »«set »«async »«%generator*»${KEY}«%optional?»$value`;
const MODIFIERS = `${DECORATORS}«declare »«$accessibility »«static »«abstract »«override »`;
const FIELD = `${MODIFIERS}«readonly »«accessor »${KEY}«%optional?»«%definite!»«$typeAnnotation»« = $value»;`;
const VARIABLES = '«declare »$kind $declarations‹, ›';
const AWAIT_USING = '«declare »await using $declarations‹, ›';
const SOURCE = '$source« with { $attributes‹, › }»';
const OPERATION = '$left $operator $right';

/** @type {(one?: Node, other?: Node) => boolean} */
const areAlike = (one, other) =>
  one?.type === 'Identifier' && other?.type === 'Identifier' && one.name === other.name;

/** @param {Node} property */
const isMethodProperty = ({ value, method, kind }) =>
  value?.type === 'FunctionExpression' && (method || kind === 'get' || kind === 'set');

/** @type {(parent: Node | undefined, field: string) => boolean} */
const isMethodValue = (parent, field) =>
  field === 'value' &&
  parent !== undefined &&
  (parent.type === 'Property'
    ? isMethodProperty(parent)
    : parent.type.endsWith('MethodDefinition'));

/** @type {(node: Node) => string} */
const elements = (node) =>
  node.elements?.at?.(-1) === null ? '[$elements‹, ›,]' : '[$elements‹, ›]';

/** @type {Record<string, Form>} */
const EXPRESSIONS = {
  Identifier: `${DECORATORS}$$«%definite!»${ANNOTATED}`,
  PrivateIdentifier: '#$$',
  Literal: '$$',
  ThisExpression: 'this',
  Super: 'super',
  MetaProperty: '$meta.$property',
  TemplateLiteral: '`$quasis‹{$expressions}›`',
  TemplateElement: (_node, _parent, field) => (field === 'quasis' ? '$$' : null),
  TaggedTemplateExpression: '$tag«$typeArguments»$quasi',
  ArrayExpression: elements,
  ObjectExpression: '{ $properties‹, ›}',
  Property(node) {
    const name = node.value?.type === 'AssignmentPattern' ? node.value.left : node.value;
    if (node.shorthand && !node.computed && areAlike(node.key, name)) return '$value';
    return isMethodProperty(node) ? METHOD : `«get »«set »${KEY}: $value`;
  },
  SpreadElement: '...$argument',
  ParenthesizedExpression: '($expression)',
  SequenceExpression: '$expressions‹, ›',
  UnaryExpression: ({ operator, argument }) =>
    operator?.length > 1 || (operator !== '!' && argument?.operator?.[0] === operator)
      ? '$operator $argument'
      : '$operator$argument',
  UpdateExpression: ({ prefix }) => (prefix ? '$operator$argument' : '$argument$operator'),
  BinaryExpression: OPERATION,
  LogicalExpression: OPERATION,
  AssignmentExpression: OPERATION,
  ConditionalExpression: '$test ? $consequent : $alternate',
  AwaitExpression: 'await $argument',
  YieldExpression: 'yield«%delegate*»« $argument»',
  DoExpression: '(do $body)',
  ChainExpression: '$expression',
  MemberExpression({ computed, optional }) {
    if (computed) return '$object«%optional?.»[$property]';
    return optional ? '$object?.$property' : '$object.$property';
  },
  CallExpression: '$callee«%optional?.»«$typeArguments»($arguments‹, ›)',
  NewExpression: 'new $callee«$typeArguments»($arguments‹, ›)',
  ImportExpression: 'import«.$phase»($source«, $options»)',
  ArrowFunctionExpression: `«async »${SIGNATURE} => $body`,
  FunctionExpression(node, parent, field) {
    if (!isMethodValue(parent, field)) return `${FUNCTION} $body`;
    return node.body ? `${SIGNATURE} $body` : `${SIGNATURE};`;
  },
  ClassExpression: CLASS,

  ArrayPattern: (node) => DECORATORS + elements(node) + ANNOTATED,
  ObjectPattern: `${DECORATORS}{ $properties‹, ›}${ANNOTATED}`,
  AssignmentPattern: `${DECORATORS}$left = $right`,
  RestElement: `${DECORATORS}...$argument«$typeAnnotation»`,
};

/** @type {Record<string, Form>} */
const STATEMENTS = {
  Program: '$body‹\n›',
  BlockStatement: BLOCK,
  EmptyStatement: ';',
  ExpressionStatement: '$expression;',
  DebuggerStatement: 'debugger;',
  WithStatement: 'with ($object) $body',
  ReturnStatement: 'return« $argument»;',
  ThrowStatement: 'throw $argument;',
  LabeledStatement: '$label: $body',
  BreakStatement: 'break« $label»;',
  ContinueStatement: 'continue« $label»;',
  IfStatement: 'if ($test) $consequent« else $alternate»',
  SwitchStatement: 'switch ($discriminant) {\n$cases‹\n›}',
  SwitchCase: ({ test }) => `${test ? 'case $test' : 'default'}:\n$consequent‹\n›`,
  TryStatement: 'try $block« $handler»« finally $finalizer»',
  CatchClause: 'catch «($param) »$body',
  WhileStatement: 'while ($test) $body',
  DoWhileStatement: 'do $body while ($test);',
  ForStatement: 'for («$init»; «$test»; «$update») $body',
  ForInStatement: 'for ($left in $right) $body',
  ForOfStatement: 'for «await »($left of $right) $body',
  VariableDeclaration: ({ kind }, _parent, field) =>
    (kind === 'await using' ? AWAIT_USING : VARIABLES) +
    (field === 'init' || field === 'left' ? '' : ';'),
  VariableDeclarator: '$id« = $init»',
  FunctionDeclaration: `${FUNCTION} $body`,
  TSDeclareFunction: `«declare »${FUNCTION};`,
  ErrorStatement: null,
};

/** @type {Record<string, Form>} */
const CLASSES = {
  ClassDeclaration: CLASS,
  ClassBody: BLOCK,
  Decorator: '@$expression',
  StaticBlock: `static ${BLOCK}`,
  MethodDefinition: MODIFIERS + METHOD,
  TSAbstractMethodDefinition: MODIFIERS + METHOD,
  TSEmptyBodyFunctionExpression: (_node, parent, field) =>
    isMethodValue(parent, field) ? `${SIGNATURE};` : null,
  PropertyDefinition: FIELD,
  TSAbstractPropertyDefinition: FIELD,
  AccessorProperty: FIELD,
  TSAbstractAccessorProperty: FIELD,
  TSParameterProperty: `${MODIFIERS}«readonly »$parameter`,
  ErrorMember: null,
};

/** @type {Record<string, Form>} */
const MODULES = {
  ImportDeclaration({ unnamed, named, importKind }) {
    const hasBraces = named.length > 0 || (unnamed.length === 0 && importKind === 'type');
    const names = hasBraces ? '«$unnamed‹, ›, »{ $named‹, ›} from ' : '«$unnamed‹, › from »';
    return `import «$phase »«type »${names}${SOURCE};`;
  },
  ImportDefaultSpecifier: '$local',
  ImportNamespaceSpecifier: '* as $local',
  ImportSpecifier: ({ imported, local }) =>
    areAlike(imported, local) ? '«type »$local' : '«type »$imported as $local',
  ImportAttribute: '$key: $value',
  ExportNamedDeclaration: ({ declaration }) =>
    declaration
      ? `${DECORATORS}export $declaration`
      : `export «type »{ $specifiers‹, ›}« from ${SOURCE}»;`,
  ExportSpecifier: ({ exported, local }) =>
    areAlike(exported, local) ? '«type »$local' : '«type »$local as $exported',
  ExportAllDeclaration: `export «type »*« as $exported» from ${SOURCE};`,
  ExportDefaultDeclaration: ({ declaration }) =>
    `export default $declaration${/Declar/.test(declaration?.type) ? '' : ';'}`,
};

/** @type {Record<string, Form>} An element's token has no `<`, and no closing tag. */
const JSX = {
  JSXElement: '⟨$openingElement«$children‹›»⟩',
  JSXOpeningElement(_node, element) {
    const end = element?.closingElement || element?.children?.length ? '>' : ' /';
    return element ? `$name«$typeArguments»« $attributes‹ ›»${end}` : null;
  },
  JSXClosingElement: null,
  JSXFragment: '⟨$openingFragment$children‹›⟩',
  JSXOpeningFragment: (_node, fragment) => (fragment ? '>' : null),
  JSXClosingFragment: null,
  JSXIdentifier: '$$',
  JSXNamespacedName: '$namespace:$name',
  JSXMemberExpression: '$object.$property',
  JSXAttribute: '$name«=$value»',
  JSXSpreadAttribute: '{...$argument}',
  JSXText: '$$',
  JSXExpressionContainer: '{$expression}',
  JSXEmptyExpression: '',
  JSXSpreadChild: '{...$expression}',
};

const FORMS = new Map(
  Object.entries({ ...EXPRESSIONS, ...STATEMENTS, ...CLASSES, ...MODULES, ...JSX, ...TYPE_FORMS }),
);

module.exports = { FORMS };
