'lang sweet.js';

// `@derive(Eq, Json) interface Point { ... }` adds a constant `Point` with the traits' functions.
export macro (@derive) {
  rule { ($trait:ident (,) ...) $:optional($export:(export)) interface $name:ident $body:block } => {
    $:or($export | ) interface $name $body
    $:or($export | ) const $name: $($trait<$name>) (&) ... = { $(...instance($trait, $body)) (,) ... };
  }
  case { _ $traits $item:item } => {
    return throwSyntaxError('derive', 'expected an interface without parameters or bases', #{ $item });
  }
}

macro instance {
  case { _ ($trait, $type:type) } => {
    function of(node: any): unknown {
      if (/^TS(String|Number|Boolean)Keyword$/.test(node.type)) return #{ $trait.primitive(${ sourceText(node) }) };
      if (node.type === 'TSArrayType') return #{ $trait.list(${ of(node.elementType) }) };
      if (node.type === 'TSTypeReference') return #{ $trait.lazy(() => ${ node.typeName }) };
      if (node.type === 'TSTypeLiteral') return #{ $trait.record({ ${ node.members.map(of) } }) };
      if (node.type !== 'TSPropertySignature' || node.computed) throwSyntaxError('derive', 'cannot derive this', node);
      const value = of(node.typeAnnotation?.typeAnnotation ?? node.key);
      return #{ ${ node.key }: ${ node.optional ? #{ $trait.optional(${ value }) } : value }, };
    }
    return #{ ${ of(toAst(#{ $type })) } };
  }
}
