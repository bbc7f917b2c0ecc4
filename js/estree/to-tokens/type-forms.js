// How the nodes of TypeScript are written, in the notation of notation.js.
'use strict';

/** @import { Form } from '../types.js' */

const KEY = '«%computed[»$key«%computed]»';
const SIGNATURE = '«$typeParameters»($params‹, ›)«$returnType»';
const ARROW = '«$typeParameters»($params‹, ›) => $returnType';
const INSTANCE = '$expression«$typeArguments»';

const KEYWORDS =
  'Any BigInt Boolean Intrinsic Never Null Number Object String Symbol Undefined Unknown Void';

/** @param {unknown} modifier Of a mapped type. */
const signOf = (modifier) => (modifier === '+' || modifier === '-' ? modifier : '');

/** @type {Record<string, Form>} */
const TYPE_FORMS = {
  TSAsExpression: '$expression as $typeAnnotation',
  TSSatisfiesExpression: '$expression satisfies $typeAnnotation',
  TSTypeAssertion: '<$typeAnnotation>$expression',
  TSNonNullExpression: '$expression!',
  TSInstantiationExpression: '$expression$typeArguments',

  TSTypeAnnotation: (_node, parent) =>
    /^TS(FunctionType|ConstructorType|TypePredicate)$/.test(String(parent?.type))
      ? '$typeAnnotation'
      : ': $typeAnnotation',
  TSTypeParameterInstantiation: '<$params‹, ›>',
  // As text, `<T>() => {}` would open an element.
  TSTypeParameterDeclaration: ({ params }, parent) =>
    parent?.type === 'ArrowFunctionExpression' && params?.length === 1
      ? '<$params‹›,>'
      : '<$params‹, ›>',
  TSTypeParameter: '«const »«in »«out »$name« extends $constraint»« = $default»',

  ...Object.fromEntries(
    KEYWORDS.split(' ').map((word) => [`TS${word}Keyword`, word.toLowerCase()]),
  ),
  TSThisType: 'this',
  TSLiteralType: '$literal',
  TSTemplateLiteralType: '`$quasis‹{$types}›`',
  TSTypeReference: '$typeName«$typeArguments»',
  TSQualifiedName: '$left.$right',
  TSTypeQuery: 'typeof $exprName«$typeArguments»',
  TSImportType: 'import($source«, $options»)«.$qualifier»«$typeArguments»',
  TSParenthesizedType: '($typeAnnotation)',
  TSArrayType: '$elementType[]',
  TSIndexedAccessType: '$objectType[$indexType]',
  TSUnionType: '$types‹ | ›',
  TSIntersectionType: '$types‹ & ›',
  TSTypeOperator: '$operator $typeAnnotation',
  TSInferType: 'infer $typeParameter',
  TSConditionalType: '$checkType extends $extendsType ? $trueType : $falseType',
  TSFunctionType: ARROW,
  TSConstructorType: `«abstract »new ${ARROW}`,
  TSTypePredicate: '«asserts »$parameterName« is $typeAnnotation»',
  TSTypeLiteral: '{ $members‹; ›}',
  TSMappedType: ({ readonly, optional }) =>
    `{ ${signOf(readonly)}«readonly »[$key in $constraint« as $nameType»]` +
    `${signOf(optional)}«%optional?»«: $typeAnnotation»}`,
  TSTupleType: '[$elementTypes‹, ›]',
  TSNamedTupleMember: '$label«%optional?»: $elementType',
  TSOptionalType: '$typeAnnotation?',
  TSRestType: '...$typeAnnotation',
  TSJSDocNullableType: ({ postfix }) => (postfix ? '$typeAnnotation?' : '?$typeAnnotation'),

  TSPropertySignature: `«readonly »${KEY}«%optional?»«$typeAnnotation»`,
  TSMethodSignature: `«get »«set »${KEY}«%optional?»${SIGNATURE}`,
  TSCallSignatureDeclaration: SIGNATURE,
  TSConstructSignatureDeclaration: `new${SIGNATURE}`,
  TSIndexSignature: (_node, parent) =>
    `«static »«readonly »[$parameters‹, ›]$typeAnnotation${parent?.type === 'ClassBody' ? ';' : ''}`,

  TSTypeAliasDeclaration: '«declare »type $id«$typeParameters» = $typeAnnotation;',
  TSInterfaceDeclaration:
    '«declare »interface $id«$typeParameters»« extends $extends‹, ›» { $body}',
  TSInterfaceBody: '$body‹; ›',
  TSInterfaceHeritage: INSTANCE,
  TSClassImplements: INSTANCE,
  TSExpressionWithTypeArguments: INSTANCE,
  TSEnumDeclaration: '«declare »«const »enum $id {\n$body}',
  TSEnumBody: '$members‹, ›',
  TSEnumMember: '$id« = $initializer»',
  TSModuleDeclaration: ({ global, body }) =>
    `«declare »${global ? 'global' : '$kind $id'}${body ? ' $body' : ';'}`,
  TSModuleBlock: '{\n$body‹\n›}',
  TSImportEqualsDeclaration: 'import «type »$id = $moduleReference;',
  TSExternalModuleReference: 'require($expression)',
  TSExportAssignment: 'export = $expression;',
  TSNamespaceExportDeclaration: 'export as namespace $id;',
};

module.exports = { KEY, SIGNATURE, TYPE_FORMS };
