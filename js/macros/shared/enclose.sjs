// Statements where only an expression may stand.

import { detach, suspensionsIn } from "./function-level.js" for syntax;

// An expression with its macros expanded, so that an `await` which one of them brings can be seen.
export macroclass expanded {
  rule { $written:expr } with $code = localExpand(#{ $written })
}

// `enclose (parameter = argument) { statements }` calls a function at once. If the statements await
// or yield, so does the call, and they cannot tell that they were moved. Their macros must have
// been expanded already, or each level of nesting would double the work.
export macro enclose {
  case { _ ($parameter:ident = $argument:expr) { $statement ... } } => {
    const { awaits, yields, delegates } = suspensionsIn(#{ $statement ... }, toAst);
    if (!yields) {
      return awaits
        ? #{ (await (async ($parameter) => { $statement ... })($argument)) }
        : #{ (($parameter) => { $statement ... })($argument) };
    }

    const standIns = { this: toAst(#{ self }), arguments: toAst(#{ args }) };
    const { detached, used, superNode } = detach(toAst(#{ $statement ... }), standIns);
    if (superNode) {
      throwSyntaxError(null, "`super` cannot be used here beside `yield`; call it through an arrow function defined before", #{ ${ superNode } });
    }
    letstx $body ... = used.size > 0 ? #{ ${ detached } } : #{ $statement ... };
    letstx $standIn ... = [...used].flatMap((word) => (word === "this" ? #{ self } : #{ args }));
    letstx $original ... = [...used].flatMap((word) => (word === "this" ? #{ this } : #{ arguments }));

    // `yield*` takes an async iterable only in an async generator, and only there does `await` parse.
    const parses = (code) => {
      try { return Boolean(toAst(code)); } catch { return false; }
    };
    letstx $async = awaits || (delegates && parses(#{ await 0 })) ? #{ async } : [];
    return #{ (yield* ($async function* ($parameter $(, $standIn) ...) { $body ... })($argument $(, $original) ...)) };
  }
}
