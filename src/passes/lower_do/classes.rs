//! The head of a class: its base and its keys. Statements from there run before the class.

use swc_ecma_ast::*;

use super::Lowering;
use super::mentions::Mentions;

fn key_of(member: &ClassMember) -> Option<&Expr> {
    match member {
        ClassMember::Method(ClassMethod { key, .. })
        | ClassMember::ClassProp(ClassProp { key, .. }) => Some(&key.as_computed()?.expr),
        _ => None,
    }
}

/// Whether it has something to evaluate among the keys, which cannot be saved as they are.
fn is_evaluated_in_place(member: &ClassMember) -> bool {
    match member {
        ClassMember::Method(ClassMethod { function, .. })
        | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => {
            !function.decorators.is_empty()
        }
        ClassMember::ClassProp(ClassProp { decorators, .. })
        | ClassMember::PrivateProp(PrivateProp { decorators, .. }) => !decorators.is_empty(),
        ClassMember::AutoAccessor(accessor) => {
            !accessor.decorators.is_empty()
                || matches!(accessor.key, Key::Public(PropName::Computed(_)))
        }
        _ => false,
    }
}

impl Lowering<'_> {
    /// Whether the head has a `do`, and would mean something else before the class.
    pub(super) fn head_needs_class(&self, name: Option<&Ident>, class: &Class) -> bool {
        let keys = || class.body.iter().filter_map(key_of);
        let has_do_in_key = keys().any(|key| self.has_do(key));
        if !has_do_in_key && !self.has_do(&class.super_class) {
            return false;
        }
        let mut mentions = Mentions::of(name.map(|name| name.sym.clone())).or_private_names();
        !self.is_strict
            || !class.decorators.is_empty()
            // The `prototype` of the base is read before any key.
            || has_do_in_key
                && (class.super_class.is_some() || class.body.iter().any(is_evaluated_in_place))
            || keys().chain(class.super_class.as_deref()).any(|it| mentions.are_in(it, self))
    }
}
