// `comptime(expression)` and `comptime { statements }` run while compiling, and leave their value.
//
// The code becomes the body of a macro that is used once. So it is like any compile-time code: it
// may use macros, types, `require` and imports `for syntax`, but no run-time variable.

import { spell } from "./comptime/spell.js" for syntax;

macro operand { rule { ($value:expr) } => { $value } }

export macro comptime {
  case { $comptime $:or(($value:expr) | $body:block) } => {
    // Under the name of the use, so that an exception is reported there.
    const [answer] = localExpand(#{
      let $comptime = macro {
        case { _ } => { return [makeValue(JSON.stringify(spell($:or($value | (() => $body)()))), null)]; }
      }
      $comptime
    });
    const { literal, problem } = JSON.parse(unwrapSyntax(answer));
    if (problem) throwSyntaxError("comptime", problem, #{ $:or($value | $body) });
    return #{ operand(${ readSyntax(literal, #{ here }) }) };
  }
}
