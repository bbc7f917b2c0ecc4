// `comptime(expression)` and `comptime { statements }` run while compiling, and leave their value.
//
// The code becomes the body of a macro that is used once. So it is like any compile-time code: it
// may use macros, types, `require` and imports `for syntax`, but no run-time variable. The
// constants that it names are declared again before it.

import { spell } from "./comptime/spell.js" for syntax;

syntax answers = new (require("./comptime/answers.js").Answers)();

macro operand { rule { ($value:expr) } => { $value } }

export macro comptime {
  case { $comptime $:or(($value:expr) | $body:block) } => {
    const { awaits, constantsOf } = require("./comptime/constants.js");
    const known = syntaxValue(#{ answers });
    const code = #{ $:or($value | $body) };
    const use = JSON.stringify([useLocation(), locationOf(#{ $comptime }), sourceText(code)]);
    const { literal, problem } = known.of(use, () => {
      const constants = constantsOf(code, { declarationOf, locationOf, throwSyntaxError }, known);
      // Only code that awaits pays for the worker thread.
      const run = awaits(code)
        ? #{ $:or($value | await (async () => $body)()) }
        : #{ $:or($value | (() => $body)()) };
      // Under the name of the use, so that an exception is reported there.
      const [answer] = localExpand(#{
        let $comptime = macro {
          case { _ } => { ${ constants } return [makeValue(JSON.stringify(spell(${ run })), null)]; }
        }
        $comptime
      });
      return JSON.parse(unwrapSyntax(answer));
    });
    if (problem) throwSyntaxError("comptime", problem, code);
    return #{ operand(${ readSyntax(literal, #{ here }) }) };
  }
}
