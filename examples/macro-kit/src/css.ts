'lang sweet.js';

import { createHash } from 'node:crypto' for syntax;
import { relative } from 'node:path' for syntax;

// css`color: red` is the name of a class with those rules.
export macro css {
  case { _ $rules:template } => {
    const { quasis, expressions } = toAst(#{ $rules });
    if (expressions.length > 0) throwSyntaxError('css', 'use a CSS variable here', expressions[0]);
    // The name outlasts an edit of the rules, which then updates the sheet alone.
    const { file, line, column } = useLocation();
    const place = `${relative('.', file ?? '')}:${line}:${column}`;
    const name = `c${createHash('sha256').update(place).digest('hex').slice(0, 8)}`;
    addImport(emitAsset(`${name}.css`, `.${name} { ${quasis[0].value.raw} }\n`));
    return #{ ${ name } };
  }
}
