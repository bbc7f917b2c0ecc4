'lang sweet.js';

// `@derive(Eq, Json) interface Point { ... }` adds a constant `Point` with the traits' functions.
export macro (@derive) {
  case { _ ($trait:ident (,) ...) $item:item } => {
    const item = toAst(#{ $item }), { id, body, typeParameters, extends: bases } = item.declaration ?? item;
    if (bases?.length !== 0 || typeParameters) throwSyntaxError('derive', 'expected an interface without parameters or bases', item);
    function of(by: unknown, node: any): any {
      const fields = node.members ?? node.body;
      if (fields) return #{ ${ by }.record({ ${ fields.map((field: any) => of(by, field)) } }) };
      if (/^TS(String|Number|Boolean)Keyword$/.test(node.type)) return #{ ${ by }.primitive(${ sourceText(node) }) };
      if (node.type === 'TSArrayType') return #{ ${ by }.list(${ of(by, node.elementType) }) };
      if (node.type === 'TSTypeReference' && !node.typeArguments) return #{ ${ by }.lazy(() => ${ node.typeName }) };
      if (node.type !== 'TSPropertySignature' || node.computed) throwSyntaxError('derive', 'cannot derive this', node);
      const value = of(by, node.typeAnnotation?.typeAnnotation ?? node.key);
      return #{ ${ node.key }: ${ node.optional ? #{ ${ by }.optional(${ value }) } : value }, };
    }
    letstx $instance ... = #{ $trait ... }.map((by) => of(by, body)), $export = item.declaration ? #{ export } : [];
    return #{ $item $export const ${ id }: $($trait<${ id }>) (&) ... = { $(...$instance) (,) ... }; };
  }
}
