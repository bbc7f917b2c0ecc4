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
      item: (list: unknown[], at: number) => list[at],
      narrowedItem: (item: unknown) => item,
      is: () => true,
      faults: () => ({ lacking: [] }),
      fail(message: string) { throw Object.assign(new TypeError(message), { cause: null }); },
    } as any as import($path).Checker
  }
}

// `placed { whole } { returned } { inferred } { operand }` is the one for where it stands: where the
// type is known or of no use, after `return`, as a variable's value, or elsewhere. The left sides only look.
macro placed {
  rule infix {
    $:not($:not($:or(=> | ; | else | { _ ... } | (_ ...) | $:declarer $:ident : $:type =)))
    | { $code ... } _ _ _ $:not($:passesType)
  } => { $code ... }
  rule infix { $:not(_) | { $code ... } _ _ _ $:not($:not(;)) } => { $code ... }
  rule infix { $:not($:not(return)) | _ { $code ... } _ _ $:not($:passesType) } => { $code ... }
  rule infix { $:not($:not($:declarer $:ident =)) | _ _ { $code ... } _ $:not($:passesType) } => { $code ... }
  rule { _ _ _ { $code ... } } => { $code ... }
}

// A checker's `do` gets a function as a variable's value, and a wrong arm would be reported at the
// variable. One with a `var` gets none. Under a directive, the error stays on the line that it covers.
macro checked {
  rule infix { $:not($:not($:underDirective $:optional($:declarer) $:ident : $:type =)) | $choice } => { $choice }
  rule infix { $:not($:not($:declarer $:ident : $:type =)) | (do { $body ... }) $:not($:passesType) } => {
    (do { var inPlace: unknown; $body ... })
  }
  rule { $choice } => { $choice }
}

macroclass underDirective {
  rule { $word:or(export | const | let | var) }
  where (#{ $word }[0].token.leadingComments?.some(({ value }) => value.includes("@ts-")))
}

macroclass declarer { rule { $:or(const | let | var) } }

// What gives an expected type to the operand before it.
macroclass passesType { rule { $:or(as | satisfies | $[|] | $[||] | ?? | !) } }

// `Wanted` hands the expected type on to the arms.
macro unbox {
  rule { ($box ...) } => {
    (function <Wanted, Box extends readonly Wanted[]>(box: Box) { return box[0] as Box[0] & Wanted; })($box ...)
  }
}
