// `assert(test)` and `assert(test, message)` throw an error that shows the test and the values in it.

import { enclose, expanded } from "./shared/enclose.sjs";
import { recordParts } from "./assert/parts.js" for syntax;
import { isTypeScript } from "./shared/dialect.js" for syntax;

// Bundlers replace `process.env.NODE_ENV` without defining `process`, so `typeof process` would turn
// assertions off in every browser. Trying to read it does not. The second reading is the one that
// a bundler can fold, which drops the code after it.
macro inDevelopment {
  rule { ($code:expr) } => {
    void (
      /* @__PURE__ */ (() => {
        try {
          // @ts-ignore
          return process.env.NODE_ENV !== "production";
        } catch {
          return false;
        }
      })() &&
      // @ts-ignore
      process.env.NODE_ENV !== "production" && $code
    )
  }
}

// A line for each part that was reached. Functions and namespaces such as `Math` say nothing.
macro listing {
  rule { ($values:ident, $sources:expr) } => {
    $values.map((value, index) => {
      if (typeof value === "function" || [Math, JSON, Reflect].includes(value)) return "";
      let shown;
      try {
        const isData = typeof value === "string" || (typeof value === "object" && !(value instanceof Error || value instanceof RegExp));
        shown = !isData ? String(value) : JSON.stringify(value, (_, item) => {
          return item instanceof Map || item instanceof Set ? Array.from(item) : typeof item === "bigint" ? String(item) : item;
        });
      } catch {
        shown = Object.prototype.toString.call(value);
      }
      return `\n  ${$sources[index]}: ${String(shown).replace(/^([^]{200})[^]+/, "$1...")}`;
    }).filter((line, index, lines) => lines.indexOf(line) === index).join("")
  }
}

export macro assert {
  case { _ ($test:expr $:optional(, $message:expanded) $:optional(,)) } => {
    const text = sourceText(#{ $test });
    const { recording, sources } = recordParts(toAst(#{ $test }), {
      values: toAst(#{ values }),
      typed: isTypeScript(useFile()),
      sourceOf(node) {
        const source = sourceText(#{ ${ node } });
        return source !== "" && text.includes(source) ? source : null;
      },
    });
    letstx $source ... = sources.map((source) => makeValue(source, #{ here }));
    letstx $heading = #{ $:or($message$code + ${ `: ${text}` } | ${ `Assertion failed: ${text}` }) };
    return #{
      inDevelopment(enclose (values = new Array()) {
        if (!${ recording }) {
          const message = $heading + listing(values, [$source (,) ...]);
          throw Object.assign(new Error(message), { name: "AssertionError" });
        }
      })
    };
  }
}
