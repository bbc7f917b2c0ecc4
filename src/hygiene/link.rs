//! Appending the scopes of a module to those of a compile.

use super::{
    Binding, Expansion, ExpansionId, Mark, Name, Origin, Scope, ScopeId, Scopes, Variable,
};
use crate::syntax::{Context, Position, Site, Symbol, Symbols};

/// How the indices of a module move when it is appended.
pub struct Offsets {
    pub symbols: Vec<Symbol>,
    pub positions: Position,
    pub definitions: u32,
    scopes: u32,
    marks: u32,
    expansions: u32,
    pub bindings: u32,
}

impl Offsets {
    pub fn symbol(&self, symbol: Symbol) -> Symbol {
        self.symbols[symbol.index()]
    }

    pub fn scope(&self, scope: ScopeId) -> ScopeId {
        ScopeId(scope.0 + self.scopes)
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
        let [scopes, marks, expansions] =
            [self.scopes.len(), self.marks.len(), self.expansions.len()].map(|count| count as u32);
        Offsets {
            symbols,
            positions,
            definitions,
            scopes,
            marks,
            expansions,
            bindings: self.macros.count(),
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
            reached: u32::MAX,
            ..*scope
        }));
        self.marks.extend(module.marks.iter().map(|mark| Mark {
            parent: offsets.context(mark.parent),
            expansion: ExpansionId(mark.expansion.0 + offsets.expansions),
            ..*mark
        }));
        self.expansions.extend(module.expansions.iter().map(|expansion| Expansion {
            name: offsets.symbol(expansion.name),
            used_at: offsets.site(expansion.used_at),
            scope: offsets.scope(expansion.scope),
            binding: expansion.binding.saturating_add(offsets.bindings),
            ..*expansion
        }));
        let variables = module.variables.iter();
        self.variables.extend(variables.map(|(&key, variable)| {
            (offsets.key(key), Variable { helper: offsets.symbol(variable.helper), ..*variable })
        }));
        self.macros.bindings.extend(module.macros.bindings.iter().map(|binding| Binding {
            scope: offsets.scope(binding.scope),
            definition: binding.definition.map(|definition| definition.after(offsets.definitions)),
            previous: binding.previous.map(|previous| previous + offsets.bindings),
            ..*binding
        }));
        for (&key, latest) in &module.macros.latest {
            let key = offsets.key(key);
            self.macros.latest.insert(key, latest + offsets.bindings);
            self.macros.announce(key.1.symbol, symbols);
        }
    }
}
