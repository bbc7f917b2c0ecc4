// `assert(test, message)` and `invariant(test, message)` throw an error that shows the test and the
// values in it. Only `invariant` does so in production.

// The function that makes the error, with a line for each part that was reached. Functions and
// namespaces such as `Math` say nothing. `room` bounds the work on a large value, of which only the
// start is shown. It is a macro so that its tokens are made once for a file, and not at each use.
macro failure {
  rule { ($any ...) } => {
    (message $any ..., test $any ..., sources $any ..., values $any ...) => {
      let room = 0;
      const show = (value $any ..., holders $any ...) $any ... => {
        if (room-- < 0) return "...";
        if (typeof value === "string") return JSON.stringify(value);
        if (typeof value === "bigint") return value + "n";
        if (typeof value === "function") return "[Function]";
        if (Object.is(value, -0)) return "-0";
        if (Object(value) !== value || value instanceof Error || value instanceof RegExp) return String(value);
        if (holders.includes(value)) return "[Circular]";
        const inner = (item $any ...) => show(item, [...holders, value]);
        if (Array.isArray(value)) return "[" + value.slice(0, 200).map(inner) + "]";
        const name = value.constructor?.name ?? "Object";
        if (value instanceof Map || value instanceof Set) return name + "(" + inner(Array.from(value)) + ")";
        if (typeof value.toJSON === "function") return name + "(" + inner(value.toJSON()) + ")";
        const fields = Object.keys(value).slice(0, 200).map((key) => JSON.stringify(key) + ":" + inner(value[key]));
        return (name === "Object" ? "{" : name + " {") + fields + "}";
      };
      const lines = new Set([message + ": " + test]);
      values.forEach((value $any ..., index $any ...) => {
        if (typeof value === "function" || [Math, JSON, Reflect].includes(value)) return;
        let shown = "[Unreadable]";
        room = 200;
        try { shown = show(value, []); } catch {}
        lines.add(sources[index] + ": " + shown.replace(/^([^]{200})[^]+/, "$1..."));
      });
      return Object.assign(new Error(Array.from(lines).join("\n  ")), { name: "AssertionError" });
    }
  }
}

macro check {
  case { _ ($proves, $test:expr $:optional(, $message:expr)) } => {
    const text = sourceText(#{ $test });
    const [values, test] = toAst(#{ [values, $test] }).elements;
    const hasTypes = require("./shared/dialect.js").isTypeScript(useFile());
    const { recording, sources } = require("./assert/parts.js").recordParts(test, {
      values,
      text,
      typed: hasTypes || isChecking(),
      proves: unwrapSyntax(#{ $proves }) === "always",
      sourceText,
      declarationOf,
    });
    const annotation = hasTypes ? #{ : any } : [];
    // A linter would count a constant of ours against the user's, and never runs the code.
    const failed = isChecking() ? #{ new Array().concat } : lift(#{ failure(${ annotation }) }, "failure");
    // TypeScript sees that nothing comes after `if (true) throw`, but not after `if (!false) throw`.
    const fails = test.value === false ? #{ true } : #{ !${ recording } };
    return #{
      const values = new Array();
      if (${ fails }) {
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
