//! Declaring what macros have asked for at the top of a file, or of a piece of compile-time code.
//!
//! A constant's value is read after all else, in the scope where its name was used. So it sees the
//! macros of that place, and a local variable that it names is known for one.

use rustc_hash::FxHashSet;
use swc_common::{DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{Visit, VisitWith};

use super::group::Holds;
use super::{Grammar, Parser};
use crate::diagnostic::{Problem, Result, Stop};
use crate::expand::Store;
use crate::expand::additions::{Added, Addition, AdditionKey};
use crate::hygiene::rename::Occurrence;
use crate::hygiene::{Origin, ScopeId, ScopeKind};
use crate::syntax::{Context, Cursor, Kind, OutputIndex, Site, SourceType, Symbol, Token};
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

    /// Such a name is a variable's, which as a tag needs a capital. So it gets a second one.
    pub(super) fn capitalize_added_tag(&mut self) {
        let (token, text) = (self.token, self.syntax.text(self.token));
        if self.additions.get(token.symbol()).is_none()
            || build::is_variable_tag(text)
            || self.peek().kind == Kind::Dot
        {
            return;
        }
        let word = text.split('$').next().unwrap_or(text);
        let hint = word[..1].to_ascii_uppercase() + &word[1..];
        let Store { additions, syntax, .. } = &mut self.store;
        let key = AdditionKey::Tag(token.symbol());
        let name = additions.named_by(&key).unwrap_or_else(|| {
            let added = Added::Constant { value: syntax.list(&[token]) };
            additions.add(added, Some(key), &hint, token.site(), &mut syntax.symbols)
        });
        self.replace_next(&[Token { value: name.0, ..token }]);
    }

    pub(super) fn is_commonjs(&self, items: &[ModuleItem]) -> bool {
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
                let all = TokenRun { first: OutputIndex::FIRST, last: self.start().previous() };
                !items.iter().any(ModuleItem::is_module_decl)
                    && (name.ends_with(".cjs")
                        || name.ends_with(".cts") && self.settings.loses_types
                        || self.output.occurrences.all.iter().any(names_it)
                        || self.unopened_mentions(all).iter().any(names_it))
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
                    let (value, after) = match self.lifted(value, occurrence, items, declared) {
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
        mention: Occurrence,
        items: &[ModuleItem],
        declared: &mut Declared,
    ) -> Result<(Box<Expr>, usize)> {
        let (top, first) = (self.nesting.scope, self.output.occurrences.all.len());
        let own = self.store.scopes.open(Some(mention.scope), ScopeKind::Block);
        let outer = self.nesting;
        self.nesting.scope = own;
        self.nesting.grammar -= Grammar::RETURN | Grammar::AWAIT | Grammar::MAYBE_AWAIT;
        let value =
            self.whole_list(value, Holds::Items, "the end of the value", Self::assignment)?;
        self.nesting = outer;
        // The end of that list closes nothing.
        self.output.tokens.truncate(self.start().previous());
        let occurrences = self.output.occurrences.all[first..].to_vec();
        self.refuse_locals(&value, &occurrences, top, own)?;
        self.recurse(|this| this.add_those_named_since(first, items, declared))?;

        let at_once = occurrences.iter().filter(|it| self.runs_with(it.scope, own));
        let after = self.items_needed_by(at_once, mention, items, declared)?;
        Ok((value, after))
    }

    /// Whether no function lies between two scopes.
    fn runs_with(&self, inner: ScopeId, outer: ScopeId) -> bool {
        let mut between = self.scopes.ancestors(inner).take_while(|&scope| scope != outer);
        between.all(|scope| self.scopes.is_block(scope))
    }

    /// How many items must have run for some names to have their values. Those that a function of
    /// the file has may not be needed, so they count only up to the item that has the `mention`.
    fn items_needed_by<'o>(
        &self,
        names: impl Iterator<Item = &'o Occurrence>,
        mention: Occurrence,
        items: &[ModuleItem],
        declared: &Declared,
    ) -> Result<usize> {
        let has = |item: &ModuleItem, at| {
            TokenRun::of(item.span()).is_some_and(|run| (run.first..=run.last).contains(&at))
        };
        let user = items.iter().position(|item| has(item, mention.at)).unwrap_or(items.len());
        let is_used_at_once = self.runs_with(mention.scope, self.nesting.scope);
        let mut ahead: Vec<_> = names.map(|name| (*name, true)).collect();
        let (mut after, mut entered) = (0, FxHashSet::default());
        while let Some((occurrence, is_sure)) = ahead.pop() {
            let name = &self.syntax.symbols[occurrence.name.symbol];
            if let Some(constant) = declared.constants.iter().find(|it| it.name.sym == name) {
                after = after.max(constant.after);
            }
            match items.iter().enumerate().find_map(|(at, it)| Some((at, declares(it, name)?))) {
                Some((at, Declares::Function)) if entered.insert(at) => {
                    let inside =
                        self.output.occurrences.all.iter().filter(|it| has(&items[at], it.at));
                    let unopened =
                        TokenRun::of(items[at].span()).map(|it| self.unopened_mentions(it));
                    let all = inside.copied().chain(unopened.into_iter().flatten());
                    ahead.extend(all.map(|name| (name, false)));
                }
                Some((at, Declares::Value)) if is_sure && is_used_at_once && at >= user => {
                    let message = format!("`{name}` has no value yet where this must be lifted to");
                    return Err(Stop::of_macro(Problem::new(
                        self.placed(occurrence.at).site(),
                        message,
                    )));
                }
                Some((at, Declares::Value)) if is_sure || at < user => after = after.max(at + 1),
                _ => {}
            }
        }
        Ok(after)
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
        let name = match token.kind {
            Kind::Hash => format!("#{}", self.syntax.text(self.placed(at.next()))),
            Kind::New => "new.target".to_owned(),
            _ => self.syntax.text(token).to_owned(),
        };
        let message = format!(
            "`{name}` is local to this place, so a value that is lifted to the top of the file \
             cannot use it"
        );
        Err(Stop::of_macro(Problem::new(token.site(), message)))
    }
}

enum Declares {
    /// It is there from the start.
    Function,
    Value,
}

fn declares(item: &ModuleItem, name: &str) -> Option<Declares> {
    let declaration = match item {
        ModuleItem::Stmt(Stmt::Decl(decl))
        | ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl { decl, .. })) => decl,
        ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultDecl(export)) => {
            let class = export.decl.as_class()?.ident.as_ref()?;
            return (class.sym == name).then_some(Declares::Value);
        }
        ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(import)) => {
            return (import.id.sym == name).then_some(Declares::Value);
        }
        _ => return None,
    };
    build::declared_names(declaration).iter().find(|declared| declared.sym == name)?;
    match declaration {
        Decl::Fn(function) => function.function.body.as_ref().map(|_| Declares::Function),
        Decl::TsInterface(_) | Decl::TsTypeAlias(_) => None,
        _ => Some(Declares::Value),
    }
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
