'lang sweet.js';

import { instanceFor } from './instances.js' for syntax;

// `@derive(Eq, Json) interface Point { ... }` adds a constant `Point` with the traits' functions.
export macro (@derive) {
  case { _ ($trait:ident (,) ...) $item:item } => {
    const item = toAst(#{ $item });
    const { type, id, body, typeParameters, extends: bases } = item.declaration ?? item;
    if (type !== 'TSInterfaceDeclaration' || typeParameters || bases.length > 0)
      throwSyntaxError('derive', 'expected an interface without parameters or bases', #{ $item });
    const instances = #{ $trait ... }.map((trait) => #{ ...${ instanceFor(trait, body) }, });
    return #{
      $item
      ${ item.declaration ? #{ export } : [] } const ${ id }: $($trait<${ id }>) (&) ... = { ${ instances } };
    };
  }
}
