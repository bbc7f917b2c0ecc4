// A macro as a project would write it, with three modules of TypeScript behind it.

import { email as pattern } from "../node_modules/zod/src/v4/core/regexes.ts" for syntax;

export macro email {
  case { _ ($address:lit) } => {
    if (!pattern.test(unwrapSyntax(#{ $address })))
      throwSyntaxError("email", "this is no address", #{ $address });
    return #{ $address };
  }
}
