//! What a definition says, and what it compiles to.
//!
//! A definition is only tokens until something needs more. Then `clause` splits it into rules,
//! `pattern` compiles each to a program for the matcher, and `template` to parts that can be
//! filled. Nothing here parses JavaScript or expands a use.

mod builtin;
mod class;
mod clause;
mod head;
pub mod pattern;
mod procedure;
mod rule;
mod sets;
pub mod template;
mod value;

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::hygiene::{BindingId, DefinitionId, Roles, ScopeId, Scopes};
use crate::syntax::{CommentId, Cursor, Kind, Site, Symbol, Syntax};
use crate::tree::precedence::Precedence;

pub use builtin::Builtin;
pub use clause::{Body, Clause, Product};
pub use head::{Head, has_definition, head_at, may_be_in_head, name_at, name_token, spell};
pub use procedure::{Procedure, ProcedureId, Procedures};
pub use value::{Attribute, Attributes, Value, View};

/// What the `body` of a definition holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `rule` and `case` clauses.
    Rules,
    /// The clauses of a `macroclass`.
    Class,
    /// `function (stx) { ... }`
    Primitive,
    /// An expression whose value is a transformer or an operator's function.
    Function,
    /// An expression whose value is plainly no function.
    Value,
    /// The operands' variables and a template, as two groups. Then perhaps a placeholder, its
    /// variable and the template for an operand that has it.
    OperatorTemplate,
    LiteralSet,
    Conventions,
    /// A specifier and the name of an export.
    ForSyntax,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    /// Not an operator.
    None,
    Prefix,
    Postfix,
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub name: Symbol,
    /// Of its name.
    pub site: Site,
    /// All of it as it is written, with any `export`.
    pub extent: Site,
    /// Those before it.
    pub comments: CommentId,
    pub form: Form,
    pub body: Cursor,
    /// Of a class.
    pub parameters: Option<Cursor>,
    pub fixity: Fixity,
    pub precedence: Precedence,
    pub scope: ScopeId,
    /// Its own binding, which tells what was defined before it.
    pub binding: BindingId,
    /// Whether it has been checked for mistakes, or needs no check.
    pub checked: bool,
}

impl Definition {
    pub fn roles(&self) -> Roles {
        match (self.fixity, self.form) {
            (Fixity::Prefix, _) => Roles::PREFIX,
            (Fixity::Postfix | Fixity::Left | Fixity::Right, _) => Roles::SUFFIX,
            (_, Form::Rules | Form::Primitive | Form::Function) => Roles::MACRO,
            _ => Roles::PASSIVE,
        }
    }

    /// The punctuator that an operator allows in its right operand, and the variable for it.
    pub fn placeholder(&self, syntax: &Syntax) -> Option<(Kind, Symbol)> {
        let body = (self.form == Form::OperatorTemplate).then_some(self.body)?;
        let mut tokens = syntax.from(body).skip(2);
        Some((tokens.next()?.kind, tokens.next()?.symbol()))
    }
}

/// Those of a compile: its own, and those of the modules that it links.
#[derive(Default)]
pub struct Definitions {
    all: Vec<Definition>,
    bodies: FxHashMap<DefinitionId, Rc<Body>>,
}

impl Definitions {
    pub fn add(&mut self, definition: Definition) -> DefinitionId {
        let id = self.next_id();
        self.all.push(definition);
        id
    }

    pub fn next_id(&self) -> DefinitionId {
        DefinitionId(self.all.len() as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        (0..).map(DefinitionId).zip(&self.all)
    }

    /// The clauses of a definition, if they have been needed.
    #[inline]
    pub fn body(&self, id: DefinitionId) -> Option<&Rc<Body>> {
        self.bodies.get(&id)
    }

    pub fn into_vec(self) -> Vec<Definition> {
        self.all
    }
}

impl Index<DefinitionId> for Definitions {
    type Output = Definition;

    fn index(&self, id: DefinitionId) -> &Definition {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<DefinitionId> for Definitions {
    fn index_mut(&mut self, id: DefinitionId) -> &mut Definition {
        &mut self.all[id.0 as usize]
    }
}

/// Compiles the rules of definitions, each once.
pub struct RuleCompiler<'s> {
    pub syntax: &'s mut Syntax,
    pub scopes: &'s mut Scopes,
    pub definitions: &'s mut Definitions,
}
