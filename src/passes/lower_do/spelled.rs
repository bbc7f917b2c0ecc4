//! The calls that an engine or a tool knows by their spelling, which saving the callee would hide.

use swc_ecma_ast::*;

use super::Lowering;
use super::operands::{Evaluated, of};
use super::steady::Change;
use super::value::statements_of;
use crate::tree::build;

/// Globals that do something else, or do not exist, under another name.
const FORMS: [&str; 10] = [
    "eval",
    "require",
    "Worker",
    "SharedWorker",
    "URL",
    "withDefaults",
    "$state",
    "$derived",
    "$bindable",
    "$inspect",
];

/// They work under any name, but minifiers, bundlers and test runners treat them in their own way.
const WATCHED: [&str; 4] = ["console", "module", "jest", "vi"];

/// What a path such as `a.b.c` starts with.
fn root_of(callee: &Expr) -> &Expr {
    match callee {
        Expr::Member(MemberExpr { obj: inner, prop: MemberProp::Ident(_), .. })
        | Expr::Paren(ParenExpr { expr: inner, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr: inner, .. })
        | Expr::TsAs(TsAsExpr { expr: inner, .. }) => root_of(inner),
        other => other,
    }
}

/// Whether it is `import.meta`, or a part of that.
pub(super) fn is_of_module(expression: &Expr) -> bool {
    root_of(expression).as_meta_prop().is_some_and(|it| it.kind == MetaPropKind::ImportMeta)
}

/// Such as `useState` for `use`.
fn has_prefix(name: &str, prefix: &str) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| !rest.starts_with(char::is_lowercase))
}

fn is_watched(callee: &Expr) -> bool {
    let method = callee.as_member().and_then(|member| member.prop.as_ident());
    let root = root_of(callee).as_ident().map(|name| &*name.sym);
    root.is_some_and(|name| WATCHED.contains(&name))
        || method.map(|name| &*name.sym).or(root).is_some_and(|name| has_prefix(name, "use"))
}

fn root_of_tag(object: &JSXObject) -> &Ident {
    match object {
        JSXObject::Ident(name) => name,
        JSXObject::JSXMemberExpr(member) => root_of_tag(&member.obj),
    }
}

impl Lowering<'_> {
    fn is_foreign(&self, name: &Ident) -> bool {
        matches!(self.names.change_of(name), Change::Global | Change::Imported)
            && !self.changes_at_most(name, Change::Never)
    }

    fn starts_foreign(&self, callee: &Expr) -> bool {
        root_of(callee).as_ident().is_some_and(|name| self.is_foreign(name))
    }

    fn must_stay(&self, callee: &Expr) -> bool {
        let is_form = |name: &Ident| {
            (FORMS.contains(&&*name.sym) || has_prefix(&name.sym, "define"))
                && self.names.change_of(name) == Change::Global
        };
        is_of_module(callee)
            || root_of(callee).as_ident().is_some_and(is_form)
            // It may be a method of that object.
            || callee.unwrap_parens().as_ident().is_some_and(|name| self.names.is_under_with(name))
    }

    /// Whether the arguments that go before the call neither do nor see anything.
    fn is_idle(&self, arguments: &[Evaluated]) -> bool {
        let moved = arguments.iter().rposition(|each| self.is_do_in(each)).map_or(0, |at| at + 1);
        arguments[..moved]
            .iter()
            .all(|each| matches!(each, Evaluated::Value(value) if self.does_nothing(value)))
    }

    fn does_nothing(&self, expression: &Expr) -> bool {
        match statements_of(expression) {
            Some(statements) => statements
                .iter()
                .all(|each| each.as_expr().is_some_and(|each| self.does_nothing(&each.expr))),
            None => self.is_inert(expression),
        }
    }

    /// Whether a callee is left in its call, to be read after a `do` in the arguments.
    pub(super) fn stays(&self, callee: &Expr, arguments: &[Evaluated]) -> bool {
        self.must_stay(callee) || self.starts_foreign(callee) && self.is_idle(arguments)
    }

    /// Whether it is a call or an element that is best left as it was written.
    pub(super) fn is_known_by_spelling(&self, expression: &mut Expr) -> bool {
        let is_tagged = expression.is_tagged_tpl();
        match of(expression).split_first() {
            Some((Evaluated::Callee(callee) | Evaluated::Constructor(callee), arguments)) => {
                let is_known = self.must_stay(callee)
                    || (is_tagged || is_watched(callee)) && self.starts_foreign(callee);
                is_known && !self.is_idle(arguments)
            }
            Some((Evaluated::Tag(JSXElementName::Ident(name), _), _)) => {
                build::is_variable_tag(&name.sym) && self.is_foreign(name)
            }
            Some((Evaluated::Tag(JSXElementName::JSXMemberExpr(member), _), _)) => {
                self.is_foreign(root_of_tag(&member.obj))
            }
            _ => false,
        }
    }
}
