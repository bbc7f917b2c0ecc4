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
    Item,
    Member,
    Param,
}

/// With their names in patterns and in errors.
pub(super) const BUILTINS: [(Builtin, &str, &str); 17] = [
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
    (Builtin::Item, "item", "statement or declaration"),
    (Builtin::Member, "member", "member of a class"),
    (Builtin::Param, "param", "parameter"),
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

    /// Whether a macro that has this name, and names it in its own patterns, means itself.
    pub fn yields_to_own_macro(self) -> bool {
        matches!(self, Builtin::Item | Builtin::Member | Builtin::Param)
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
