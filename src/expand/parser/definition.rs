//! Definitions, imports and exports of macros, which the first pass carries out where they stand.

use super::{Fragment, Parser};
use crate::definition::{Definition, Fixity, Form, Head, head_at, name_token};
use crate::diagnostic::{Problem, Result, Stop, mistake, wrong};
use crate::expand::linker::Remainder;
use crate::hygiene::{DefinitionId, Name, Roles};
use crate::module::import_item_at;
use crate::syntax::comment::{is_documentation, is_line_directive};
use crate::syntax::{CommentId, Context, Cursor, Flags, Kind, Range, Site, Symbol, Token};

/// Where a definition, import or export starts.
#[derive(Clone, Copy)]
struct ItemStart {
    first: Token,
    at: Cursor,
    frontier: Cursor,
}

impl Parser<'_> {
    /// Carries out the definitions, imports and macro uses that stand before the next statement.
    pub(super) fn skim_definitions(&mut self) -> Result<()> {
        let mut expanded = false;
        loop {
            if !self.skim.matching && (self.skim_definition()?.is_some() || self.skim_link()?) {
                continue;
            }
            if self.expand()? {
                expanded = true;
            } else if !self.drop_spare_semicolon(expanded) {
                return Ok(());
            }
        }
    }

    /// Carries out a definition if one stands next.
    #[inline]
    pub(super) fn skim_definition(&mut self) -> Result<Option<DefinitionId>> {
        let Some(head) = head_at(&self.syntax, self.cursor) else { return Ok(None) };
        let start = self.item_start();
        self.carry_out(head, start)
    }

    /// Deals with the macros of an import or export that stands next, and says whether it took the
    /// item.
    #[inline]
    pub(super) fn skim_link(&mut self) -> Result<bool> {
        Ok(matches!(self.token.kind, Kind::Import | Kind::Export)
            && self.is_at_top()
            && self.link_item()?)
    }

    fn link_item(&mut self) -> Result<bool> {
        if self.at(Kind::Import) && self.find_use(Roles::MACRO).is_some() {
            return Ok(false);
        }
        let start = self.item_start();
        let Some(mut item) = import_item_at(&self.syntax, self.cursor) else {
            return if self.at(Kind::Export) { self.export_macros() } else { Ok(false) };
        };
        item.keyword = self.token;
        let remainder = match self.linker().link_item(&item) {
            Err(stop) if self.contains_damage() => self.report(stop).map(|()| Remainder::All),
            outcome => outcome,
        };
        self.notice_typed_modules();
        match remainder? {
            Remainder::All => return Ok(false),
            Remainder::Part(rest) => self.seek(rest),
            Remainder::Nothing => {
                self.seek(item.end);
                self.end_definition(start);
            }
        }
        Ok(true)
    }

    /// Takes `export` with a definition, or the `export m;` of sweet.js 0.7.
    fn export_macros(&mut self) -> Result<bool> {
        let start @ ItemStart { first: keyword, at, .. } = self.item_start();
        let next = self.syntax.after(at);
        if self.syntax[next].kind == Kind::Default
            && head_at(&self.syntax, self.syntax.after(next)).is_some()
        {
            let advice = "for a default, write `export { name as default }`";
            return mistake(
                self.syntax[next],
                format!("a macro is exported by its name; {advice}"),
            );
        }
        if let Some(head) = head_at(&self.syntax, next) {
            if let Some(id) = self.carry_out(head, start)? {
                self.linker().export_definition(keyword, id).or_else(|stop| self.report(stop))?;
            }
        } else {
            let Some(rest) = self.linker().export_as_in_sweet07(at) else { return Ok(false) };
            self.seek(rest);
            self.end_definition(start);
        }
        Ok(true)
    }

    /// The `;` after a use would be an empty statement if the result is complete without it.
    fn drop_spare_semicolon(&mut self, expanded: bool) -> bool {
        let last = self.record.own().last();
        let is_complete = last
            .is_none_or(|last| matches!(last.kind, Kind::Semicolon | Kind::Brace | Kind::Defined));
        let is_spare = self.at(Kind::Semicolon)
            && is_complete
            && (expanded || last.is_some_and(|last| last.context != self.token.context));
        if is_spare && self.token.comments == CommentId::NONE {
            self.seek(self.cursor.next());
            self.token.flags |= Flags::NEWLINE;
            return true;
        }
        false
    }

    fn item_start(&self) -> ItemStart {
        ItemStart { first: self.token, at: self.cursor, frontier: self.syntax.frontier() }
    }

    /// In an analysis, a definition that is wrong leaves the program as far as its line goes.
    fn carry_out(&mut self, head: Head, start: ItemStart) -> Result<Option<DefinitionId>> {
        let id = match self.define(head) {
            Ok(id) => Some(id),
            Err(stop) if self.contains_damage() => {
                self.report(stop)?;
                self.skip_line();
                None
            }
            Err(stop) => return Err(stop),
        };
        let extent = self.end_definition(start);
        if let Some(id) = id {
            self.definitions[id].extent = extent;
        }
        Ok(id)
    }

    /// Leaves a marker in place of the item that has been read and any semicolon after it, and
    /// gives where that was.
    fn end_definition(&mut self, ItemStart { first, at, frontier }: ItemStart) -> Site {
        if self.at(Kind::Semicolon) {
            self.seek(self.cursor.next());
        }
        let end = self.syntax.past_results(self.cursor, frontier);
        let extent = Site::around(self.syntax.between(Range { start: at, end }));

        // What speaks of the item alone goes with it.
        let (mut comments, mut removed) = (first.comments, extent);
        while let Some(comment) = self.syntax.comment(comments) {
            let text = self.syntax.comment_text(comment);
            let line_breaks =
                self.syntax.sources.slice(comment.end, removed.start).matches('\n').count();
            let trails_code = !comment.starts_line && line_breaks > 0;
            if line_breaks > 1 || trails_code || !is_documentation(text) && !is_line_directive(text)
            {
                break;
            }
            (comments, removed.start) = (comment.previous, comment.start);
        }
        self.removed.push(removed);
        self.mark_definitions(first.site(), comments);
        extent
    }

    /// Binds the definition and moves past it.
    pub(super) fn define(&mut self, head: Head) -> Result<DefinitionId> {
        let Head { mut form, visibility, fixity, precedence, parameters, .. } = head;
        let name = name_token(&mut self.store.syntax, head.name);
        let group = self.syntax[head.body];
        let (body, end) = match form {
            Form::Function => {
                let (body, end) = self.initializer_of_syntax(head.body)?;
                let is_data = self.syntax.only_child(body).is_some_and(|only| {
                    matches!(only.kind, Kind::Brace | Kind::Bracket | Kind::String | Kind::Number)
                });
                form = if is_data && fixity == Fixity::None { Form::Value } else { form };
                (body.children(), end)
            }
            Form::OperatorTemplate => self.operator_template(head.body)?,
            // `binaryop (+) 12 left { macro { ... } }`
            _ if fixity != Fixity::None => {
                match self.syntax.children(group).collect::<Vec<_>>()[..] {
                    [keyword, rules] if keyword.is(Symbol::MACRO) && rules.kind == Kind::Brace => {
                        (rules.children(), self.syntax.after(head.body))
                    }
                    _ => {
                        return Err(Stop::of_macro(Problem::new(
                            group.site(),
                            "expected `{ macro { rules } }` as the body of this operator",
                        )));
                    }
                }
            }
            _ => (group.children(), self.syntax.after(head.body)),
        };
        let (scope, binding) = (self.nesting.scope, self.scopes.macros.next_binding());
        let definition = Definition {
            name: name.symbol(),
            site: name.site(),
            extent: self.token.site(),
            comments: self.token.comments,
            form,
            body,
            parameters,
            fixity,
            precedence,
            scope,
            binding,
            checked: false,
        };
        let id = self.definitions.add(definition);
        self.linker().tables.bind(scope, Name::of(name), id, visibility);
        if name.context != Context::ROOT {
            self.offer_to_use_site(name, head.name, id);
        }
        self.seek(end);
        Ok(id)
    }

    fn initializer_of_syntax(&mut self, start: Cursor) -> Result<(Token, Cursor)> {
        let parsed =
            self.while_quoting(true, |this| this.read_fragment(start, Fragment::Expression)).0;
        parsed
            .map(|parsed| (self.syntax[parsed.tokens], parsed.rest))
            .map_err(|stop| self.blame_macro(stop))
    }

    /// `{ $left, $right } => #{ template }`, and perhaps `with % as $name => #{ template }`
    fn operator_template(&mut self, operands: Cursor) -> Result<(Cursor, Cursor)> {
        let (template, mut end) = self.template_after_arrow(self.syntax.after(operands))?;
        let mut body = vec![self.syntax[operands], template];
        let next: Vec<_> = self.syntax.cursors(end).take(5).collect();
        if let [with, placeholder, r#as, name, arrow] = next[..]
            && self.syntax[with].kind == Kind::With
            && self.syntax[r#as].is(Symbol::AS)
        {
            let (placeholder, name) = (self.syntax[placeholder], self.syntax[name]);
            if !placeholder.kind.can_be_placeholder() {
                return Err(wrong(&self.syntax, placeholder, "`%` or `^` as the placeholder"));
            }
            if !self.syntax.is_variable(name) {
                return Err(wrong(&self.syntax, name, "a pattern variable for the placeholder"));
            }
            if self.syntax[arrow].kind != Kind::Arrow {
                return Err(wrong(&self.syntax, self.syntax[arrow], "`=>`"));
            }
            let (template, after) = self.template_after_arrow(arrow)?;
            body.extend([placeholder, name, template]);
            end = after;
        }
        Ok((self.store.syntax.list(&body), end))
    }

    /// Also gives what follows it.
    fn template_after_arrow(&self, arrow: Cursor) -> Result<(Token, Cursor)> {
        let mut at = self.syntax.after(arrow);
        if self.syntax[at].kind == Kind::Hash {
            at = self.syntax.after(at);
        }
        let template = self.syntax[at];
        if template.kind != Kind::Brace {
            return Err(wrong(
                &self.syntax,
                template,
                "the template of this operator, as `#{ ... }`",
            ));
        }
        Ok((template, self.syntax.after(at)))
    }
}
