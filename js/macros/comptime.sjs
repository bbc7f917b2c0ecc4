// `comptime(expression)` and `comptime { statements }` run while compiling, and leave their value.
//
// The code becomes the body of a macro that is used once. So it is like any compile-time code: it
// may use macros, types, `require` and imports `for syntax`, but no run-time variable.

import { spell } from "./comptime/spell.js" for syntax;

export macro comptime {
  rule { { $statement ... } } => { comptime((() => { $statement ... })()) }

  case { _ ($code:expr) } => {
    const [answer] = localExpand(#{
      macro evaluate { case { _ } => { return [makeValue(JSON.stringify(spell($code)), null)]; } }
      evaluate
    });
    const { literal, problem } = JSON.parse(unwrapSyntax(answer));
    if (problem) throwSyntaxError("comptime", problem, #{ $code });
    return getExpr(readSyntax(literal, #{ here })).result;
  }
}
