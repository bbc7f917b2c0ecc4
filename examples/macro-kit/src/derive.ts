'lang sweet.js';

import type { Syntax } from 'sweet-rs/macro-api';

// `@derive(Eq, Json) interface Point { ... }` adds a constant `Point` with the traits' functions.
export macro (@derive) {
  case { _ ($trait:ident (,) ...) $item:item } => {
    const item = toAst(#{ $item });
    const { type, id, body, typeParameters, extends: bases } = item.declaration ?? item;
    if (type !== 'TSInterfaceDeclaration' || typeParameters || bases.length > 0)
      throwSyntaxError('derive', 'expected an interface without parameters or bases', #{ $item });

    function instance(trait: Syntax, node: any): Syntax[] {
      switch (node.type) {
        case 'TSStringKeyword':
        case 'TSNumberKeyword':
        case 'TSBooleanKeyword':
          return #{ ${ trait }.primitive(${ sourceText(node) }) };
        case 'TSArrayType':
          return #{ ${ trait }.list(${ instance(trait, node.elementType) }) };
        case 'TSTypeReference':
          return #{ ${ trait }.lazy(() => ${ node.typeName }) };
        case 'TSInterfaceBody':
          return #{ ${ trait }.record({ ${ node.body.map((field: any) => instance(trait, field)) } }) };
        case 'TSPropertySignature': {
          const value = instance(trait, node.typeAnnotation?.typeAnnotation ?? node.key);
          return #{ ${ node.key }: ${ node.optional ? #{ ${ trait }.optional(${ value }) } : value }, };
        }
        default:
          return throwSyntaxError('derive', `cannot derive ${sourceText(trait)} for this`, node);
      }
    }

    const instances = #{ $trait ... }.map((trait) => #{ ...${ instance(trait, body) }, });
    return #{
      $item
      ${ item.declaration ? #{ export } : [] } const ${ id }: $($trait<${ id }>) (&) ... = { ${ instances } };
    };
  }
}
