/** `match (subject) { pattern if (guard) => result, ... }` is the result of the first arm that fits. */
export macro match {
  case {
    $keyword ($:or($:not(_ _) [$column:expr (,) ...] | $subject:expr)) {
      $(
        $pattern:(_ $:or(. _ | $:not($:or(=> | , | $:and($:keyword & if))) _) ...)
        $:optional(if $:cut ($guard:expr))
        $:optional(=> $:cut $:or(do $body:block | $:and($:keyword & throw) $:cut $thrown:expr | $result:expr))
      ) (,) ...
    }
  } => {
    const api = {
      declarationOf, isChecking, lift, localExpand, locationOf, makeDelim, makeIdent, makeKeyword, makeValue,
      readSyntax, sourceText, throwSyntaxError, toAst, useFile, warn,
    };
    // A template would copy every arm, with all the uses inside it.
    return require("./match/index.js").expandMatch(api, #{ here }[0], match.patternEnv);
  }
}

// Every use lifts this while checking, and as a macro it is few tokens to send.
macro checker {
  rule { ($path) } => {
    {
      isArray: Array.isArray,
      item: (item: unknown) => item,
      faults: () => ({ lacking: [] }),
      fail(message: string) { throw Object.assign(new TypeError(message), { cause: null }); },
    } as any as import($path).Checker
  }
}
