//! Appending the scopes of a module to those of a compile.

use super::{
    Binding, BindingId, Mark, Marking, MarkingId, Name, Origin, Scope, ScopeId, Scopes, Variable,
};
use crate::syntax::{Context, Position, Site, Symbol, Symbols};

/// How the indices of a module move when it is appended.
pub struct Offsets {
    pub symbols: Vec<Symbol>,
    pub positions: Position,
    pub definitions: u32,
    scopes: u32,
    marks: u32,
    markings: u32,
    pub bindings: u32,
}

impl Offsets {
    pub fn symbol(&self, symbol: Symbol) -> Symbol {
        self.symbols[symbol.index()]
    }

    pub fn scope(&self, scope: ScopeId) -> ScopeId {
        ScopeId(scope.0 + self.scopes)
    }

    pub fn binding(&self, binding: BindingId) -> BindingId {
        BindingId(binding.0.saturating_add(self.bindings))
    }

    #[inline]
    pub fn context(&self, context: Context) -> Context {
        if context == Context::ROOT { context } else { Context(context.0 + self.marks) }
    }

    #[inline]
    pub fn position(&self, position: Position) -> Position {
        if position == 0 { 0 } else { position + self.positions }
    }

    pub fn site(&self, site: Site) -> Site {
        Site {
            start: self.position(site.start),
            end: self.position(site.end),
            context: self.context(site.context),
        }
    }

    fn key(&self, (scope, name): (ScopeId, Name)) -> (ScopeId, Name) {
        (
            self.scope(scope),
            Name { symbol: self.symbol(name.symbol), context: self.context(name.context) },
        )
    }
}

impl Scopes {
    pub fn offsets(&self, symbols: Vec<Symbol>, positions: Position, definitions: u32) -> Offsets {
        let [scopes, marks, markings] =
            [self.scopes.len(), self.marks.len(), self.markings.len()].map(|count| count as u32);
        Offsets {
            symbols,
            positions,
            definitions,
            scopes,
            marks,
            markings,
            bindings: self.macros.next_binding().0,
        }
    }

    /// Drops the variables that no template of an exported macro can see.
    pub fn keep_only_variables_of(&mut self, top: ScopeId) {
        self.variables.retain(|(scope, _), _| {
            *scope == top
                || matches!(
                    self.scopes[scope.0 as usize].origin,
                    Origin::Imported | Origin::Ambient
                )
        });
    }

    pub fn append(
        &mut self,
        module: &Scopes,
        origin: Origin,
        offsets: &Offsets,
        symbols: &mut Symbols,
    ) {
        self.scopes.extend(module.scopes.iter().map(|scope| Scope {
            parent: scope.parent.map(|parent| offsets.scope(parent)),
            origin: if matches!(scope.origin, Origin::Here | Origin::Imported) {
                origin
            } else {
                scope.origin
            },
            reached: BindingId::LAST,
            ..*scope
        }));
        self.marks.extend(module.marks.iter().map(|mark| Mark {
            parent: offsets.context(mark.parent),
            marking: MarkingId(mark.marking.0 + offsets.markings),
            ..*mark
        }));
        self.markings.extend(module.markings.iter().map(|marking| Marking {
            name: offsets.symbol(marking.name),
            used_at: offsets.site(marking.used_at),
            scope: offsets.scope(marking.scope),
            binding: offsets.binding(marking.binding),
            ..*marking
        }));
        let variables = module.variables.iter();
        self.variables.extend(variables.map(|(&key, variable)| {
            (offsets.key(key), Variable { helper: offsets.symbol(variable.helper), ..*variable })
        }));
        self.macros.bindings.extend(module.macros.bindings.iter().map(|binding| Binding {
            scope: offsets.scope(binding.scope),
            definition: binding.definition.map(|definition| definition.after(offsets.definitions)),
            previous: binding.previous.map(|previous| offsets.binding(previous)),
            ..*binding
        }));
        for (&key, latest) in &module.macros.latest {
            let key = offsets.key(key);
            self.macros.latest.insert(key, offsets.binding(*latest));
            self.macros.announce(key.1.symbol, symbols);
        }
    }
}
