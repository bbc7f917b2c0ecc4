// `grammar { name: /regex/, ... }` is an object with a class for each rule.

macroclass production {
  describe "a rule such as `digit: /[0-9]/`";
  transparent;
  rule { $name:or($:ident | $:keyword | true | false | null) : $literal:regex }
}

export macro grammar {
  case { _ { $rule:production (,) ... } } => {
    const { GrammarError, compileGrammar } = require("./grammar/compile.js");
    const { isTypeScript } = require("./shared/dialect.js");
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
