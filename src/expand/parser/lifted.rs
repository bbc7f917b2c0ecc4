//! Declaring what macros have asked for at the top of a file, or of a piece of compile-time code.
//!
//! A constant's value is read after all else, in the scope where its name was used. So it sees the
//! macros of that place, and a local variable that it names is known for one.

use rustc_hash::FxHashSet;
use swc_common::{DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::Parser;
use super::group::Holds;
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::additions::{Added, Addition};
use crate::hygiene::rename::Occurrence;
use crate::hygiene::{Origin, ScopeId, ScopeKind};
use crate::syntax::{Context, Cursor, OutputIndex, Site, SourceType, Symbol};
use crate::tree::{Rearrangement, TokenRun, build, span_of, token_index};

struct Constant {
    name: Ident,
    site: Site,
    value: Box<Expr>,
    /// How many of the items must come before it.
    after: usize,
}

#[derive(Default)]
struct Declared {
    names: FxHashSet<Symbol>,
    /// Each as its specifier, the export and its own name.
    imports: Vec<(String, String, Ident)>,
    /// Each after those that it names.
    constants: Vec<Constant>,
}

impl Parser<'_> {
    /// For items that have just been read, in the current scope.
    pub(super) fn declare_additions(&mut self, items: &mut Vec<ModuleItem>) -> Result<()> {
        if self.additions.is_empty() {
            return Ok(());
        }
        let (last, mut declared) = (self.start().previous(), Declared::default());
        let uses_require = self.is_in_macro_code() || self.is_commonjs(items);
        self.add_those_named_since(0, items, &mut declared)?;

        let top = build::end_of_imports(items);
        let Parser { output, store, .. } = self;
        let mut tokens = Rearrangement::new(output, &mut store.syntax, last);
        let mut places: Vec<_> = declared.constants.iter().map(|it| it.after.max(top)).collect();
        places.sort_unstable();
        places.dedup();
        for &place in places.iter().rev() {
            let mut statements = Vec::new();
            let is_here = |constant: &mut Constant| constant.after.max(top) == place;
            for Constant { name, site, value, .. } in declared.constants.extract_if(.., is_here) {
                tokens.site = site;
                let span = tokens.span();
                tokens.output.lifted.extend(TokenRun::of(span));
                statements.push(build::constants(span, vec![(name.into(), value)]).into());
            }
            let last = items[..place].last().and_then(|item| TokenRun::of(item.span()));
            let last = last.map_or(OutputIndex::NOWHERE, |item| item.last);
            let mut marked = Vec::new();
            tokens.stand_in_together(
                statements,
                Some(TokenRun { first: last.next(), last }),
                &mut marked,
            );
            items.splice(place..place, marked);
        }
        if !places.is_empty() {
            tokens.finish(items);
        }
        // The comments at the top of the file stay there.
        let span =
            if top == 0 { span_of(OutputIndex::FIRST, OutputIndex::FIRST) } else { DUMMY_SP };
        let mut bare = if self.is_in_macro_code() { Vec::new() } else { self.effects.imports() };
        bare.retain(|bare| declared.imports.iter().all(|(specifier, ..)| specifier != bare));
        let named =
            declared.imports.into_iter().map(|(from, name, local)| (from, Some((name, local))));
        let imports = named.chain(bare.into_iter().map(|from| (from, None))).map(|(from, name)| {
            match uses_require {
                true => build::require(&from, name).into(),
                false => build::import(span, &from, name),
            }
        });
        items.splice(top..top, imports);
        Ok(())
    }

    fn is_commonjs(&self, items: &[ModuleItem]) -> bool {
        let names_it = |occurrence: &Occurrence| {
            occurrence.name.context == Context::ROOT
                && matches!(
                    &self.syntax.symbols[occurrence.name.symbol],
                    "require" | "module" | "exports"
                )
        };
        match self.settings.source_type {
            Some(known) => known == SourceType::Script,
            None => {
                let name = self.syntax.sources.first().display_name().to_ascii_lowercase();
                !items.iter().any(ModuleItem::is_module_decl)
                    && (name.ends_with(".cjs") || self.output.occurrences.all.iter().any(names_it))
            }
        }
    }

    /// Goes through the occurrences from `first` on.
    fn add_those_named_since(
        &mut self,
        first: usize,
        items: &[ModuleItem],
        declared: &mut Declared,
    ) -> Result<()> {
        let occurrences = self.output.occurrences.all[first..].iter();
        let mut named: Vec<_> = occurrences
            .filter_map(|it| Some((self.additions.get(it.name.symbol)?.clone(), *it)))
            .collect();
        // The value is that of the use which asked first.
        named.sort_by_key(|(addition, it)| (it.name.symbol, it.name != addition.name));
        for (Addition { added, name, site }, occurrence) in named {
            if !declared.names.insert(name.symbol) {
                continue;
            }
            let name = build::name(&self.syntax.symbols[name.symbol]);
            match added {
                Added::Import { specifier, name: export } => {
                    declared.imports.push((specifier, export, name));
                }
                Added::Constant { value } => {
                    let start = self.checkpoint();
                    let (value, after) = match self.lifted(value, occurrence.scope, items, declared)
                    {
                        Ok(lifted) => lifted,
                        Err(stop) if self.is_in_macro_code() => return Err(stop),
                        Err(stop) => {
                            self.report(stop)?;
                            self.restore(start);
                            (Expr::undefined(DUMMY_SP), 0)
                        }
                    };
                    declared.constants.push(Constant { name, site, value, after });
                }
            }
        }
        Ok(())
    }

    /// The value of a constant, and how many items it needs before it.
    fn lifted(
        &mut self,
        value: Cursor,
        used_in: ScopeId,
        items: &[ModuleItem],
        declared: &mut Declared,
    ) -> Result<(Box<Expr>, usize)> {
        let (top, first) = (self.nesting.scope, self.output.occurrences.all.len());
        let own = self.store.scopes.open(Some(used_in), ScopeKind::Block);
        self.nesting.scope = own;
        let value =
            self.whole_list(value, Holds::Items, "the end of the value", Self::assignment)?;
        self.nesting.scope = top;
        // The end of that list closes nothing.
        self.output.tokens.truncate(self.start().previous());
        let occurrences = self.output.occurrences.all[first..].to_vec();
        self.refuse_locals(&value, &occurrences, top, own)?;
        self.recurse(|this| this.add_those_named_since(first, items, declared))?;

        let is_evaluated_at_once = |occurrence: &&Occurrence| {
            let mut around = self.scopes.ancestors(occurrence.scope).take_while(|&it| it != own);
            around.all(|scope| self.scopes.is_block(scope))
        };
        let needed = occurrences.iter().filter(is_evaluated_at_once).filter_map(|occurrence| {
            let name = &self.syntax.symbols[occurrence.name.symbol];
            let constant = declared.constants.iter().find(|constant| constant.name.sym == name);
            constant
                .map(|constant| constant.after)
                .or_else(|| Some(items.iter().position(|item| initializes(item, name))? + 1))
        });
        let after = needed.max().unwrap_or(0);
        Ok((value, after))
    }

    fn refuse_locals(
        &self,
        value: &Expr,
        occurrences: &[Occurrence],
        top: ScopeId,
        own: ScopeId,
    ) -> Result<()> {
        let is_local = |occurrence: &&Occurrence| {
            let found = self.scopes.resolve(occurrence.scope, occurrence.name, false);
            found.is_some_and(|(scope, _)| {
                top < scope && scope < own && self.scopes.origin(scope) == Origin::Here
            })
        };
        let mut receiver = FunctionsOwn(None);
        value.visit_with(&mut receiver);
        let local = occurrences.iter().find(is_local).map(|occurrence| occurrence.at);
        let Some(at) = local.or(receiver.0.map(|span| token_index(span.lo))) else { return Ok(()) };
        let token = self.placed(at);
        let message = format!(
            "`{}` is local to this place, so a value that is lifted to the top of the file \
             cannot use it",
            self.syntax.text(token)
        );
        Err(Stop::of_macro(Problem::new(token.site(), message)))
    }
}

/// Whether a name has no value before an item has run.
fn initializes(item: &ModuleItem, name: &str) -> bool {
    let declaration = match item {
        ModuleItem::Stmt(Stmt::Decl(decl))
        | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) => decl,
        ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
            let class = export.decl.as_class().and_then(|class| class.ident.as_ref());
            return class.is_some_and(|class| class.sym == name);
        }
        _ => return false,
    };
    !matches!(declaration, Decl::Fn(_) | Decl::TsInterface(_) | Decl::TsTypeAlias(_))
        && build::declared_names(declaration).iter().any(|declared| declared.sym == name)
}

/// Finds the first `this`, `super`, `arguments` or `new.target` of the function around a value.
struct FunctionsOwn(Option<Span>);

impl Visit for FunctionsOwn {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::This(_)
            | Expr::SuperProp(_)
            | Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::NewTarget, .. }) => {
                self.0.get_or_insert(expression.span());
            }
            Expr::Ident(name) if name.sym == "arguments" => _ = self.0.get_or_insert(name.span),
            _ => expression.visit_children_with(self),
        }
    }

    fn visit_function(&mut self, _: &Function) {}

    fn visit_class_member(&mut self, _: &ClassMember) {}
}
