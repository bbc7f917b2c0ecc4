//! Hygiene by marks and scopes.
//!
//! Each expansion marks the tokens of its template, and only those. A name is looked up with its
//! marks from where it stands. If nothing binds it there, the last mark is peeled off and the
//! search goes on where that macro was defined. So the user's code carries no marks and pays
//! nothing.
//!
//! Macro names are looked up during expansion. Variables are resolved after it, in `rename`, when
//! every declaration has been hoisted.

mod aliases;
mod backtrace;
mod contest;
mod link;
mod macro_names;
pub mod relocation;
pub mod rename;

use std::num::NonZeroU64;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::syntax::{Context, Site, Symbol, Token};

pub use macro_names::{Binding, BindingId, DefinitionId, MacroNames, Roles, Visibility};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScopeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkingId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub symbol: Symbol,
    pub context: Context,
}

impl Name {
    #[inline]
    pub fn of(token: Token) -> Name {
        Name { symbol: token.symbol(), context: token.context }
    }
}

/// A name on its way from where it stands to what binds it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Viewpoint {
    scope: ScopeId,
    name: Name,
    /// The binding of the macro whose mark was peeled off last.
    user: Option<BindingId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Block,
    /// Where `var` stops.
    Function,
    /// The body of a function. It may not declare again what the parameters do.
    Body,
    /// The parameter of a `catch` clause, and its body.
    Caught,
    CatchBody,
    /// What an enum or a namespace has as properties.
    Members,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Here,
    /// In a module whose macros were imported.
    Imported,
    /// In a module from the `modules` option, whose run-time code does not exist for us.
    Ambient,
    /// In code that a macro expanded for its own use. It will be read again, into new scopes.
    Dissolved,
}

#[derive(Clone, Copy)]
struct Scope {
    parent: Option<ScopeId>,
    kind: ScopeKind,
    origin: Origin,
    /// The first macro binding that the second pass has not gone by.
    reached: BindingId,
}

#[derive(Clone, Copy)]
struct Mark {
    parent: Context,
    marking: MarkingId,
    /// Whether anything is declared with exactly this context. Mostly nothing is, which spares a
    /// search.
    binds: bool,
}

/// What the marks of one expansion stand for.
#[derive(Clone, Copy)]
pub struct Marking {
    pub name: Symbol,
    pub used_at: Site,
    /// Where the macro was defined, and which binding it was there.
    pub scope: ScopeId,
    pub binding: BindingId,
    /// Which step of a trace it is part of, from 1.
    pub step: u32,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Traits: u8 {
        /// It hides macros, but no name refers to it: only the first pass has seen it, or it is a
        /// value under `declare`, which leaves nothing behind.
        const PROVISIONAL = 1;
        const HOISTED = 2;
        /// It is a type alone, or a value alone. A class is neither.
        const TYPE = 4;
        const VALUE = 32;
        /// `typeof` sees a value even in what is imported as a type.
        const IMPORT = 64;
        /// A function that does not keep another from being hoisted, as a `let` would.
        const REDECLARABLE = 128;
        /// Its name is visible from outside, like an enum member's.
        const PINNED = 8;
        const LABEL = 16;
    }
}

/// What a name can stand for where it occurs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Value,
    Type,
    Either,
}

/// Tells one export of one file from all other variables, in any compile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity(pub NonZeroU64);

#[derive(Clone, Copy, Default)]
pub struct Variable {
    pub traits: Traits,
    /// Whether any declaration of it, even a provisional one, is of a value.
    hides_in_expressions: bool,
    /// That of the export which its module added for the sake of templates.
    pub helper: Option<Identity>,
    /// The same for an export and for all imports of it.
    pub identity: Option<Identity>,
}

impl Traits {
    #[inline]
    fn allow(self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Value => self & (Traits::TYPE | Traits::IMPORT) != Traits::TYPE,
            Meaning::Type => !self.contains(Traits::VALUE),
            Meaning::Either => true,
        }
    }

    /// A name is a type alone or a value alone only while all its declarations say so.
    #[inline]
    fn merged_with(self, other: Traits) -> Traits {
        let alone = Traits::TYPE | Traits::VALUE;
        ((self | other) - alone) | (self & other & alone)
    }
}

impl Variable {
    #[inline]
    fn stands_for(&self, meaning: Meaning) -> bool {
        !self.traits.contains(Traits::PROVISIONAL) && self.traits.allow(meaning)
    }
}

#[derive(Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    /// Context `n` is `marks[n - 1]`.
    marks: Vec<Mark>,
    markings: Vec<Marking>,

    variables: FxHashMap<(ScopeId, Name), Variable>,
    aliases: aliases::Aliases,
    pub macros: MacroNames,
}

/// Marks the tokens of one expansion. A template mostly has one context, so a short list does.
pub struct Marker {
    marking: MarkingId,
    marked: SmallVec<[(Context, Context); 2]>,
}

impl Marker {
    /// Tells this application of a macro from any other.
    pub fn marking(&self) -> MarkingId {
        self.marking
    }

    #[inline]
    pub fn mark(&mut self, context: Context, scopes: &mut Scopes) -> Context {
        let known = self.marked.iter().find(|(plain, _)| *plain == context);
        known.map(|&(_, marked)| marked).unwrap_or_else(|| self.mark_first(context, scopes))
    }

    #[inline(never)]
    fn mark_first(&mut self, context: Context, scopes: &mut Scopes) -> Context {
        scopes.marks.push(Mark { parent: context, marking: self.marking, binds: false });
        let marked = Context(scopes.marks.len() as u32);
        self.marked.push((context, marked));
        marked
    }
}

impl Scopes {
    #[inline]
    pub fn open(&mut self, parent: Option<ScopeId>, kind: ScopeKind) -> ScopeId {
        self.scopes.push(Scope { parent, kind, origin: Origin::Here, reached: BindingId::LAST });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    #[inline]
    fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    pub fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scope(scope).parent)
    }

    /// Whether a `var` gets out of it.
    #[inline]
    pub fn is_block(&self, scope: ScopeId) -> bool {
        matches!(
            self.scope(scope).kind,
            ScopeKind::Block | ScopeKind::Caught | ScopeKind::CatchBody
        )
    }

    pub fn origin(&self, scope: ScopeId) -> Origin {
        self.scope(scope).origin
    }

    /// Gives up `first` and all scopes opened since.
    pub fn dissolve(&mut self, first: ScopeId) {
        let local =
            self.scopes[first.0 as usize..].iter_mut().filter(|scope| scope.origin == Origin::Here);
        local.for_each(|scope| scope.origin = Origin::Dissolved);
    }

    pub fn begin(&mut self, marking: Marking) -> Marker {
        self.markings.push(marking);
        Marker { marking: MarkingId(self.markings.len() as u32 - 1), marked: SmallVec::new() }
    }

    pub fn has_context(&self, context: i64) -> bool {
        (0..=self.marks.len() as i64).contains(&context)
    }

    #[inline]
    fn mark(&self, context: Context) -> Option<&Mark> {
        self.marks.get((context.0 as usize).wrapping_sub(1))
    }

    pub fn marking_of(&self, context: Context) -> Option<&Marking> {
        self.mark(context).map(|mark| &self.markings[mark.marking.0 as usize])
    }

    fn note_binding(&mut self, context: Context) {
        if let Some(mark) = self.marks.get_mut((context.0 as usize).wrapping_sub(1)) {
            mark.binds = true;
        }
    }

    /// Gives the scope that the variable lands in.
    #[inline]
    pub fn declare(&mut self, scope: ScopeId, name: Name, traits: Traits) -> ScopeId {
        let scope = if traits.contains(Traits::HOISTED) && self.is_block(scope) {
            self.hoist(scope, name)
        } else {
            self.holder(scope)
        };
        self.note_binding(name.context);
        self.macros.forget(name.symbol);
        let new = Variable { traits, ..Variable::default() };
        let variable = self.variables.entry((scope, name)).or_insert(new);
        variable.hides_in_expressions |= traits.allow(Meaning::Value);
        let known = variable.traits;
        variable.traits = match [known, traits].map(|each| each.contains(Traits::PROVISIONAL)) {
            [true, false] => traits,
            [false, true] => known,
            _ => known.merged_with(traits),
        };
        scope
    }

    pub fn variable(&self, scope: ScopeId, name: Name) -> Option<&Variable> {
        self.variables.get(&(scope, name))
    }

    pub fn variable_mut(&mut self, scope: ScopeId, name: Name) -> Option<&mut Variable> {
        self.variables.get_mut(&(scope, name))
    }

    /// Where the search for a name starts.
    #[inline]
    fn viewpoint(&self, scope: ScopeId, name: Name) -> Viewpoint {
        self.past_idle_marks(Viewpoint { scope, name, user: None })
    }

    #[inline]
    fn past_idle_marks(&self, mut view: Viewpoint) -> Viewpoint {
        while let Some(mark) = self.mark(view.name.context).filter(|mark| !mark.binds) {
            view = self.peel(view, mark);
        }
        view
    }

    #[inline]
    fn peel(&self, view: Viewpoint, mark: &Mark) -> Viewpoint {
        let marking = &self.markings[mark.marking.0 as usize];
        Viewpoint {
            scope: if self.origin(marking.scope) == Origin::Dissolved {
                view.scope
            } else {
                marking.scope
            },
            name: Name { context: mark.parent, ..view.name },
            user: Some(marking.binding),
        }
    }

    /// Tries each scope that a name can see, with the name as it is there.
    #[inline]
    fn search<T>(
        &self,
        mut view: Viewpoint,
        mut find: impl FnMut(Viewpoint) -> Option<T>,
    ) -> Option<T> {
        loop {
            let mut holders = self.ancestors(view.scope).map(|scope| self.holder(scope));
            if let Some(found) = holders.find_map(|scope| find(Viewpoint { scope, ..view })) {
                return Some(found);
            }
            view = self.past_idle_marks(self.peel(view, self.mark(view.name.context)?));
        }
    }

    /// The declaration that a name refers to where it has this meaning.
    fn resolve_as(&self, from: ScopeId, name: Name, meaning: Meaning) -> Option<(ScopeId, Name)> {
        self.search(self.viewpoint(from, name), |Viewpoint { scope, name, .. }| {
            self.variable(scope, name)?.stands_for(meaning).then_some((scope, name))
        })
    }

    /// Whether a variable of the scope `outer` is hidden at `from`, by what has been read so far.
    pub fn is_hidden(&self, outer: ScopeId, from: ScopeId, name: Name, meaning: Meaning) -> bool {
        let has_it = |scope| self.variable(scope, name).is_some_and(|it| it.traits.allow(meaning));
        has_it(outer) && self.ancestors(from).take_while(|&scope| scope != outer).any(has_it)
    }

    /// The nearest declaration of a name, be it of a value or of a type.
    pub fn resolve(&self, from: ScopeId, name: Name, provisional: bool) -> Option<(ScopeId, Name)> {
        self.search(self.viewpoint(from, name), |Viewpoint { scope, name, .. }| {
            let variable = self.variable(scope, name)?;
            (provisional || !variable.traits.contains(Traits::PROVISIONAL)).then_some((scope, name))
        })
    }
}
