//! Patterns. `parse` reads one into a tree, and `assemble` turns that into a program for the
//! matcher.

mod assemble;
mod parse;

use std::collections::BTreeMap;

use super::value::{Attributes, Value};
use super::{Attribute, Builtin};
use crate::hygiene::{DefinitionId, ScopeId};
use crate::syntax::{Cursor, Symbol, Symbols, Syntax, Token};

/// What takes tokens from the input.
#[derive(Clone, Copy)]
pub enum Test {
    Any,
    /// All that is left of the list.
    Rest,
    /// A token of this spelling.
    Literal(Token),
    /// A name with the binding that this one has in that scope.
    SameBinding(Token, ScopeId),
    Builtin(Builtin),
    /// An expression, where the pattern goes on with `=>`.
    ExpressionBeforeArrow,
    Class {
        id: DefinitionId,
        name: Token,
        recursive: bool,
    },
}

impl Test {
    pub fn class_name(self, symbols: &mut Symbols) -> Symbol {
        match self {
            Test::Class { name, .. } => name.symbol(),
            Test::Builtin(builtin) => symbols.intern(builtin.name()),
            Test::ExpressionBeforeArrow => symbols.intern(Builtin::Expr.name()),
            Test::Any | Test::Rest | Test::Literal(_) | Test::SameBinding(..) => Symbol::NONE,
        }
    }
}

pub enum Element {
    Take(Test),
    Group(Token, Vec<Element>),
    Sequence(Vec<Element>),
    Named(Token, Box<Element>),
    Repeat(Box<Element>, Option<Token>),
    Or(Vec<Element>),
    And(Vec<Element>),
    Not(Box<Element>, Symbol),
    /// With what to call it in errors.
    Optional(Box<Element>, Symbol),
    Once(Box<Element>, Symbol, Token),
    Describe(Symbol, Box<Element>),
    Cut,
    /// Fails with the message, always or when the code gives `when`.
    Fail {
        message: Symbol,
        code: Option<Cursor>,
        when: bool,
    },
    /// Matches the node against what the code gives.
    Compute(Cursor, Box<Element>),
}

/// An instruction. The matcher goes on to the next unless it says otherwise, and backtracks if it
/// fails.
#[derive(Clone, Copy)]
pub enum Op {
    /// `piece` is the depth in groups, if a capture of several pieces is open there.
    Take {
        test: Test,
        variable: Option<u32>,
        piece: Option<u32>,
    },
    Enter {
        group: Token,
        piece: Option<u32>,
    },
    /// Enters the tokens of a variable, or those that code gives.
    EnterValue(u32),
    EnterComputed(Cursor),
    /// Requires the end of what was entered, and goes on after it.
    Leave,
    Open(u32),
    Close {
        variable: u32,
        depth: u32,
        reversed: bool,
    },
    /// Requires the second variable to equal the first, now or once all rounds are in.
    Same(u32, u32),
    SameInAll(u32, u32),
    /// Goes on, and comes back to go there if that fails.
    Fork(u32),
    Jump(u32),
    JumpAtEnd(u32),
    /// Remembers the place and the choices so far, until the matching `Pop`.
    Push {
        bounds_cut: bool,
    },
    Pop,
    /// Fails if nothing was taken since `Push`.
    Progressed,
    /// Forgets the first choice made since `Push`.
    Settle,
    /// Forgets all choices and failures since `Push`.
    Commit,
    /// The inside of a `not` has matched.
    Refute(Symbol),
    /// Forgets the failures since `Push`, and with a description fails with that instead.
    Relabel(Option<Symbol>),
    /// Binds each token that is left as a round of its own: all that a last `$x ...` comes to.
    Each(u32),
    Begin(u32),
    Round(u32),
    End {
        repeat: u32,
        reversed: bool,
    },
    /// Takes the separator, or goes there.
    Separator {
        token: Token,
        piece: Option<u32>,
        otherwise: u32,
    },
    /// Counts an alternative that may come once.
    Count(u32, Symbol),
    /// After the repetition. With a name, the alternative had to come.
    Counted(u32, Option<Symbol>),
    Cut,
    Fail {
        message: Symbol,
        code: Option<Cursor>,
        when: bool,
    },
    /// Turns to what stands before an infix use, and back.
    LookBack,
    LookAhead,
}

pub struct PatternVariable {
    /// `NONE` for one that only the matcher uses.
    pub name: Symbol,
    pub depth: u32,
    pub class: Option<DefinitionId>,
    /// That of a built-in class too.
    pub class_name: Symbol,
    /// Whether another has to equal it, so that what it holds decides whether the rest can match.
    pub compared: bool,
}

#[derive(Default)]
pub struct Repeat {
    pub variables: Vec<u32>,
    /// A repeated `or` keeps no place for the rounds in which a variable was not bound.
    pub sparse: bool,
}

#[derive(Default)]
pub struct Pattern {
    pub program: Vec<Op>,
    /// For a rule without a template, the first holds all that was matched.
    pub variables: Vec<PatternVariable>,
    pub repeats: Vec<Repeat>,
    pub runs_code: bool,
}

impl Pattern {
    pub fn code(&self) -> impl Iterator<Item = Cursor> + '_ {
        self.program.iter().filter_map(|op| match *op {
            Op::EnterComputed(code) => Some(code),
            Op::Fail { code, .. } => code,
            _ => None,
        })
    }

    pub fn named<'a>(
        &'a self,
        values: &'a [Value],
    ) -> impl Iterator<Item = (&'a PatternVariable, &'a Value)> {
        self.variables.iter().zip(values).filter(|(variable, _)| variable.name != Symbol::NONE)
    }

    pub fn attributes(&self, values: Vec<Value>) -> Attributes {
        let named =
            self.variables.iter().zip(values).filter(|(variable, _)| variable.name != Symbol::NONE);
        named
            .map(|(variable, value)| Attribute {
                name: variable.name,
                class_name: variable.class_name,
                value,
            })
            .collect()
    }

    /// What each variable holds, as text.
    pub fn show_bindings(&self, values: &[Value], syntax: &Syntax) -> BTreeMap<String, String> {
        let bound = self.named(values).filter(|(_, value)| !matches!(value, Value::Missing));
        let shown = |(variable, value): (&PatternVariable, &Value)| {
            (syntax.symbols[variable.name].to_owned(), value.view().show(syntax))
        };
        bound.map(shown).collect()
    }
}
