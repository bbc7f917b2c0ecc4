//! Taking a module's own scopes out of its compile, and appending them to another.

use super::relocation::{Block, Relocation, Table, drop_blocks, is_in_blocks};
use super::{Binding, BindingId, Mark, Marking, Name, Origin, Scope, ScopeId, Scopes};
use crate::syntax::Symbols;

impl Scopes {
    /// The frontier of one of the tables that are kept here.
    pub fn frontier(&self, table: Table) -> Option<u32> {
        let next = match table {
            Table::Scopes => self.scopes.len(),
            Table::Marks => self.marks.len() + 1,
            Table::Markings => self.markings.len(),
            Table::Bindings => self.macros.bindings.len(),
            _ => return None,
        };
        Some(next as u32)
    }

    /// What is left is only good for [`Scopes::append`]. Of the variables, the templates of an
    /// exported macro can see only those in `top`.
    pub fn keep_own(&mut self, top: ScopeId, blocks: &[Block]) {
        drop_blocks(&mut self.scopes, Table::Scopes, blocks);
        drop_blocks(&mut self.marks, Table::Marks, blocks);
        drop_blocks(&mut self.markings, Table::Markings, blocks);
        drop_blocks(&mut self.macros.bindings, Table::Bindings, blocks);
        self.variables.retain(|(scope, _), _| *scope == top);
        self.variables.shrink_to_fit();
        self.macros.latest.retain(|(scope, _), _| !is_in_blocks(scope.0, Table::Scopes, blocks));
        self.macros.latest.shrink_to_fit();
    }

    pub fn append(
        &mut self,
        module: &Scopes,
        origin: Origin,
        to: &Relocation,
        symbols: &mut Symbols,
    ) {
        self.scopes.extend(module.scopes.iter().map(|scope| Scope {
            parent: scope.parent.map(|parent| to.scope(parent)),
            kind: scope.kind,
            origin: if scope.origin == Origin::Here { origin } else { scope.origin },
            reached: BindingId::LAST,
        }));
        self.marks.extend(module.marks.iter().map(|mark| Mark {
            parent: to.context(mark.parent),
            marking: to.marking(mark.marking),
            binds: mark.binds,
        }));
        self.markings.extend(module.markings.iter().map(|marking| Marking {
            name: to.symbol(marking.name),
            used_at: to.site(marking.used_at),
            scope: to.scope(marking.scope),
            binding: to.binding(marking.binding),
            ..*marking
        }));
        self.macros.bindings.extend(module.macros.bindings.iter().map(|binding| Binding {
            scope: to.scope(binding.scope),
            definition: binding.definition.map(|definition| to.definition(definition)),
            previous: binding.previous.map(|previous| to.binding(previous)),
            ..*binding
        }));
        let moved =
            |name: Name| Name { symbol: to.symbol(name.symbol), context: to.context(name.context) };
        for (&(scope, name), &variable) in &module.variables {
            self.note_binding(moved(name).context);
            self.variables.insert((to.scope(scope), moved(name)), variable);
        }
        for (&(scope, name), &latest) in &module.macros.latest {
            self.note_binding(moved(name).context);
            self.macros.latest.insert((to.scope(scope), moved(name)), to.binding(latest));
            self.macros.announce(moved(name).symbol, symbols);
        }
    }
}
