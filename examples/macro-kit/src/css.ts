'lang sweet.js';

import { createHash } from 'node:crypto' for syntax;
import { relative } from 'node:path' for syntax;

// css`color: red` is the name of a class with those rules.
export macro css {
  case { _ $rules:template } => {
    const { quasis, expressions } = toAst(#{ $rules });
    if (expressions.length > 0) throwSyntaxError('css', 'use a CSS variable here', expressions[0]);
    // The name outlasts an edit of the rules, which then updates the sheet alone.
    // The two places differ where another macro's template has the rules.
    const places = [useLocation(), locationOf(#{ $rules })].map((at) => [relative('.', at.file ?? ''), at.line, at.column]);
    const name = `c${createHash('sha256').update(places.join()).digest('hex').slice(0, 8)}`;
    addImport(emitAsset(`${name}.css`, `.${name} { ${quasis[0].value.raw} }\n`));
    return #{ ${ name } };
  }
}
