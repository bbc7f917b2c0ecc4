//! The classes and forms that every pattern knows.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Ident,
    Lit,
    Expr,
    Stmt,
    Block,
    Binding,
    Type,
    Keyword,
    Num,
    Str,
    Regex,
    Template,
    Jsx,
    Static,
}

/// With their names in patterns and in errors.
pub(super) const BUILTINS: [(Builtin, &str, &str); 14] = [
    (Builtin::Ident, "ident", "identifier"),
    (Builtin::Lit, "lit", "literal"),
    (Builtin::Expr, "expr", "expression"),
    (Builtin::Stmt, "stmt", "statement"),
    (Builtin::Block, "block", "block"),
    (Builtin::Binding, "binding", "binding pattern"),
    (Builtin::Type, "type", "type"),
    (Builtin::Keyword, "keyword", "keyword"),
    (Builtin::Num, "num", "number"),
    (Builtin::Str, "str", "string"),
    (Builtin::Regex, "regex", "regular expression"),
    (Builtin::Template, "template", "template literal"),
    (Builtin::Jsx, "jsx", "JSX element"),
    (Builtin::Static, "static", "the name of a compile-time value"),
];

pub(super) const FORMS: [&str; 13] = [
    "or",
    "and",
    "not",
    "optional",
    "once",
    "describe",
    "cut",
    "fail",
    "bind",
    "literal",
    "invoke",
    "invokeRec",
    "invokeOnce",
];

/// Those that sweet.js 0.7 had, which keep its looser rules.
pub(super) const SWEET07_CLASSES: [&str; 5] = ["expr", "ident", "lit", "invoke", "invokeRec"];

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        BUILTINS.iter().find(|(_, known, _)| *known == name).map(|(builtin, ..)| *builtin)
    }

    pub fn name(self) -> &'static str {
        self.row().1
    }

    pub fn description(self) -> &'static str {
        self.row().2
    }

    fn row(self) -> (Builtin, &'static str, &'static str) {
        BUILTINS.into_iter().find(|(builtin, ..)| *builtin == self).expect("each class has a row")
    }
}
