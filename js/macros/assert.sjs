// `assert(test, message)` and `invariant(test, message)` throw an error that shows the test and the
// values in it. Only `invariant` does so in production.

// A macro, so that its tokens are made once for a file and not at each use.
macro failure {
  case { _ } => { return readSyntax(require("./assert/failure.js").failureSource(useFile()), null); }
}

macro check {
  case { _ ($proves, $test:expr $:optional(, $message:expr)) } => {
    const text = sourceText(#{ $test });
    const [values, test] = toAst(#{ [values, $test] }).elements;
    const { recording, sources } = require("./assert/parts.js").recordParts(test, {
      values,
      text,
      file: useFile(),
      proves: unwrapSyntax(#{ $proves }) === "always",
      sourceText,
    });
    // A linter would count a constant of ours against the user's, and never runs the code.
    const failed = isChecking() ? #{ new Array().concat } : lift(#{ failure }, "failure");
    return #{
      const values = new Array();
      if (!${ recording }) {
        throw ${ failed }($:or($message | "Assertion failed"), ${ text }, ${ makeValue(sources, null) }, values);
      }
    };
  }
}

// Bundlers replace `process.env.NODE_ENV` without defining `process`, so `typeof process` would turn
// assertions off in every browser. Trying to read it does not. The second reading is the one that
// a bundler can fold, which drops the code after it.
export macro assert {
  rule { ($test:expr $:optional(, $message:expr) $:optional(,)) } => {
    (do {
      if (
        /* @__PURE__ */ (() => {
          try {
            // @ts-ignore
            return process.env.NODE_ENV !== "production";
          } catch {
            return false;
          }
        })() &&
        // @ts-ignore
        process.env.NODE_ENV !== "production"
      ) { check(sometimes, $test $:or(, $message | )) }
    })
  }
}

let invariant = macro {
  rule { ($test:expr $:optional(, $message:expr) $:optional(,)) } => {
    (do { check(always, $test $:or(, $message | )) })
  }
  // Where nothing imports the name, any other form means a global.
  case { $name } where (!declarationOf(#{ $name }, { follow: false })) else "write `invariant(test, message)`" => {
    return #{ invariant };
  }
}
export { invariant };
