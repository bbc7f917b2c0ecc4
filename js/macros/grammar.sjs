// `grammar { name: /regex/, ... }` is an object with a class for each rule.

import { GrammarError, compileGrammar } from "./grammar/compile.js" for syntax;
import { isTypeScript } from "./shared/dialect.js" for syntax;

macroclass production {
  describe "a rule such as `digit: /[0-9]/`";
  transparent;
  rule { $name:or($:ident | $:keyword | true | false | null) : $literal:regex }
}

export macro grammar {
  case { _ { $rule:production (,) ... } } => {
    const names = #{ $rule$name ... };
    const literals = #{ $rule$literal ... };
    const rules = new Map();
    names.forEach((name, index) => {
      const rule = unwrapSyntax(name);
      if (rules.has(rule)) throwSyntaxError("grammar", `the rule \`${rule}\` is defined twice`, name);
      rules.set(rule, sourceText(literals[index]));
    });

    try {
      const body = readSyntax(compileGrammar(rules, isTypeScript(useFile())), #{ here });
      return #{ /* @__PURE__ */ (() => { ${ body } })() };
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      throwSyntaxError("grammar", error.message, literals[[...rules.keys()].indexOf(error.rule)], error.span);
    }
  }
}
