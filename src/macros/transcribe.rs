//! Binding a rule's template to its pattern, and filling it.
//!
//! A variable takes the place of its name in the template's layout. Only `$x ...` keeps the line
//! breaks of the use, so that statements without semicolons survive.

use smallvec::SmallVec;

use super::Use;
use super::pattern::Pattern;
use super::template::{Item, Notation};
use super::value::{Value, View};
use crate::diagnostic::{Problem, Result, Stop, mistake};
use crate::enforest::Enforester;
use crate::hygiene::Marker;
use crate::limits;
use crate::syntax::{CommentId, Flags, Kind, Range, Token};

enum Part {
    Token(Token),
    Group(Token, Vec<Part>, Token),
    /// By its index among the references.
    Variable(Token, usize),
    /// The layout of the `$`, and the parts.
    Sequence(Flags, Vec<Part>),
    Repeat {
        part: Box<Part>,
        separator: Option<Token>,
        dots: Token,
        drivers: Vec<usize>,
    },
    Or(Token, Vec<Vec<Part>>),
}

/// A variable or one of its attributes, as a template names it.
struct Reference {
    name: String,
    variable: usize,
    /// Where the path of the attribute starts in `name`.
    path: usize,
    depth: u32,
}

impl Reference {
    #[inline]
    fn path(&self) -> &str {
        &self.name[self.path..]
    }
}

pub(super) struct BoundTemplate {
    parts: Vec<Part>,
    references: Vec<Reference>,
    pub trailing: CommentId,
}

impl Part {
    /// Calls `visit` with each reference, and how many repetitions within this part are around it.
    fn visit(&self, nesting: u32, visit: &mut impl FnMut(usize, u32)) {
        match self {
            Part::Token(_) => {}
            Part::Variable(_, reference) => visit(*reference, nesting),
            Part::Group(_, parts, _) | Part::Sequence(_, parts) => {
                parts.iter().for_each(|part| part.visit(nesting, visit))
            }
            Part::Or(_, alternatives) => {
                alternatives.iter().flatten().for_each(|part| part.visit(nesting, visit))
            }
            Part::Repeat { part, .. } => part.visit(nesting + 1, visit),
        }
    }

    fn references(&self) -> Vec<(usize, u32)> {
        let mut found = Vec::new();
        self.visit(0, &mut |reference, nesting| found.push((reference, nesting)));
        found
    }

    /// The variables that a repetition of this part steps through. An inner repetition keeps its
    /// own to itself, unless one of them is deep enough for both.
    fn drivers(&self, depths: &[u32], drivers: &mut Vec<usize>) {
        match self {
            Part::Token(_) => {}
            Part::Variable(_, reference) => {
                drivers.extend((depths[*reference] > 0).then_some(*reference))
            }
            Part::Group(_, parts, _) | Part::Sequence(_, parts) => {
                parts.iter().for_each(|part| part.drivers(depths, drivers))
            }
            Part::Or(_, alternatives) => {
                alternatives.iter().flatten().for_each(|part| part.drivers(depths, drivers))
            }
            Part::Repeat { .. } => {
                let inside = self.references();
                if inside.iter().any(|&(reference, nesting)| depths[reference] > nesting) {
                    drivers.extend(
                        inside
                            .into_iter()
                            .map(|(reference, _)| reference)
                            .filter(|&reference| depths[reference] > 0),
                    );
                }
            }
        }
    }

    /// Finds the drivers of each repetition, given how many `...` each variable still needs.
    fn plan(&mut self, depths: &mut [u32], references: &[Reference]) -> Result<()> {
        match self {
            Part::Token(_) => Ok(()),
            Part::Variable(_, reference) if depths[*reference] == 0 => Ok(()),
            Part::Variable(token, reference) => {
                let Reference { name, depth, .. } = &references[*reference];
                let needs = if *depth == 1 {
                    "a `...` after it here".to_owned()
                } else {
                    format!("{depth} `...` here, but has {}", depth - depths[*reference])
                };
                mistake(*token, format!("`{name}` repeats, so it needs {needs}"))
            }
            Part::Group(_, parts, _) | Part::Sequence(_, parts) => {
                parts.iter_mut().try_for_each(|part| part.plan(depths, references))
            }
            Part::Or(_, alternatives) => {
                alternatives.iter_mut().flatten().try_for_each(|part| part.plan(depths, references))
            }
            Part::Repeat { part, drivers, dots, .. } => {
                part.drivers(depths, drivers);
                drivers.sort_unstable();
                drivers.dedup();
                if drivers.is_empty() {
                    let name = &references[part.references()[0].0].name;
                    return mistake(
                        *dots,
                        format!(
                            "nothing before this `...` repeats: `{name}` is matched under fewer `...` than it has here"
                        ),
                    );
                }
                drivers.iter().for_each(|&driver| depths[driver] -= 1);
                part.plan(depths, references)?;
                drivers.iter().for_each(|&driver| depths[driver] += 1);
                Ok(())
            }
        }
    }
}

impl Enforester<'_> {
    pub(super) fn bind_template(
        &mut self,
        braces: Token,
        pattern: &Pattern,
    ) -> Result<BoundTemplate> {
        let items = self.template(braces.children(), Notation::Rule).items;
        let mut references = Vec::new();
        let mut parts = self.bind_items(items, pattern, &mut references)?;
        let mut depths: Vec<_> = references.iter().map(|reference| reference.depth).collect();
        parts.iter_mut().try_for_each(|part| part.plan(&mut depths, &references))?;
        Ok(BoundTemplate { parts, references, trailing: self.syntax.closer(braces).comments })
    }

    fn bind_items(
        &mut self,
        items: Vec<Item>,
        pattern: &Pattern,
        references: &mut Vec<Reference>,
    ) -> Result<Vec<Part>> {
        items.into_iter().map(|item| self.bind_item(item, pattern, references)).collect()
    }

    fn bind_item(
        &mut self,
        item: Item,
        pattern: &Pattern,
        references: &mut Vec<Reference>,
    ) -> Result<Part> {
        Ok(match item {
            Item::Token(token) | Item::Hole(token, _) => Part::Token(token),
            Item::Group(group, items, closer) => {
                Part::Group(group, self.bind_items(items, pattern, references)?, closer)
            }
            Item::Variable(token) => self.bind_variable(token, pattern, references)?,
            Item::Sequence(dollar, group, items) => {
                let sequence = self.bind_items(items, pattern, references)?;
                if group.kind == Kind::Paren
                    && sequence.iter().all(|part| part.references().is_empty())
                {
                    // It is for a macro that this one defines.
                    let closer = self.syntax.closer(group);
                    Part::Sequence(
                        dollar.flags,
                        vec![Part::Token(dollar), Part::Group(group, sequence, closer)],
                    )
                } else {
                    Part::Sequence(dollar.flags, sequence)
                }
            }
            Item::Repeat(item, separator, written) => {
                let part = self.bind_item(*item, pattern, references)?;
                if part.references().is_empty() {
                    Part::Sequence(
                        part.layout(),
                        std::iter::once(part).chain(written.into_iter().map(Part::Token)).collect(),
                    )
                } else {
                    Part::Repeat {
                        part: Box::new(part),
                        separator,
                        dots: written[written.len() - 1],
                        drivers: Vec::new(),
                    }
                }
            }
            Item::Or(dollar, alternatives) => Part::Or(
                dollar,
                alternatives
                    .into_iter()
                    .map(|items| self.bind_items(items, pattern, references))
                    .collect::<Result<_>>()?,
            ),
        })
    }

    /// A name that the pattern does not bind is an ordinary one.
    fn bind_variable(
        &mut self,
        token: Token,
        pattern: &Pattern,
        references: &mut Vec<Reference>,
    ) -> Result<Part> {
        let name = self.syntax.text(token).to_owned();
        if let Some(known) = references.iter().position(|reference| reference.name == name) {
            return Ok(Part::Variable(token, known));
        }
        let Some((variable, path, depth)) = self.find_variable(pattern, &name)? else {
            return Ok(Part::Token(token));
        };
        match (depth, pattern.variables[variable].class) {
            (None, Some(class)) => return Err(self.missing_attribute(token, class, &name[path..])),
            _ => references.push(Reference { name, variable, path, depth: depth.unwrap_or(0) }),
        }
        Ok(Part::Variable(token, references.len() - 1))
    }

    pub(super) fn transcribe(
        &mut self,
        template: &BoundTemplate,
        values: &[Value],
        usage: Use,
        marker: &mut Marker,
    ) -> Result<Vec<Token>> {
        let mut attributes = Vec::new();
        for reference in template.references.iter().filter(|reference| !reference.path().is_empty())
        {
            attributes
                .push(values[reference.variable].attribute(reference.path(), &self.syntax.symbols));
        }
        let (mut attributes, mut views) = (attributes.iter(), SmallVec::<[View; 8]>::new());
        for reference in &template.references {
            let attribute = if reference.path().is_empty() { None } else { attributes.next() };
            views.push(attribute.unwrap_or(&values[reference.variable]).view());
        }
        let limit = self.syntax.tokens.len() + limits::RESULT_TOKENS;
        let mut filling = Filling {
            enforester: self,
            template,
            values: &mut views,
            usage,
            marker,
            out: Vec::with_capacity(16),
            layout: None,
            comments: CommentId::NONE,
            limit,
        };
        filling.parts(&template.parts)?;
        Ok(filling.out)
    }
}

impl Part {
    fn layout(&self) -> Flags {
        match self {
            Part::Token(token)
            | Part::Group(token, ..)
            | Part::Variable(token, _)
            | Part::Or(token, _) => token.flags,
            Part::Sequence(layout, _) => *layout,
            Part::Repeat { part, .. } => part.layout(),
        }
    }

    fn as_bare_variable(&self) -> Option<(Token, usize)> {
        match self {
            Part::Variable(token, reference) => Some((*token, *reference)),
            Part::Sequence(_, parts) if parts.len() == 1 => parts[0].as_bare_variable(),
            _ => None,
        }
    }
}

struct Filling<'f, 'v, 'a> {
    enforester: &'f mut Enforester<'a>,
    template: &'f BoundTemplate,
    /// Of each reference, in the current round.
    values: &'f mut [View<'v>],
    usage: Use,
    marker: &'f mut Marker,
    /// The open lists, outermost first.
    out: Vec<Token>,
    /// The layout and comments that the next token gets, whatever its own.
    layout: Option<Flags>,
    comments: CommentId,
    limit: usize,
}

impl Filling<'_, '_, '_> {
    #[inline(always)]
    fn push(&mut self, mut token: Token) {
        if let Some(layout) = self.layout.take() {
            token = token.with_layout(layout);
            token.comments = self
                .enforester
                .syntax
                .join_comments(std::mem::take(&mut self.comments), token.comments);
        }
        self.out.push(token);
    }

    #[inline]
    fn own(&mut self, token: Token) -> Token {
        Token { context: self.marker.mark(token.context, &mut self.enforester.scopes), ..token }
    }

    /// Gives the next token the layout of `place`. What an empty variable left is kept, and a break
    /// is never lost.
    #[inline]
    fn stand_at(&mut self, place: Flags) {
        self.layout = Some(self.layout.map_or(place, |pending| pending | place));
    }

    fn problem<T>(&self, at: Token, message: String) -> Result<T> {
        let message = format!("{}: {message}", self.enforester.syntax.text(self.usage.name));
        Err(Stop::of_macro(self.enforester.during(self.usage, Problem::new(at.site(), message))))
    }

    fn parts(&mut self, parts: &[Part]) -> Result<()> {
        for part in parts {
            self.part(part)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn part(&mut self, part: &Part) -> Result<()> {
        match part {
            Part::Token(token) => {
                let token = self.own(*token);
                self.layout = self.layout.map(|pending| pending | token.flags);
                self.push(token);
            }
            Part::Group(group, parts, closer) => {
                let group = self.own(*group);
                self.layout = self.layout.map(|pending| pending | group.flags);
                self.push(group);
                let first = self.out.len();
                self.parts(parts)?;
                let closer = self.own(*closer);
                self.out[first - 1].value =
                    self.enforester.syntax.store(&self.out[first..], closer).0;
                self.out.truncate(first);
                self.layout = None;
            }
            Part::Variable(token, reference) => {
                self.stand_at(token.flags);
                self.comments = self.enforester.syntax.join_comments(self.comments, token.comments);
                self.variable(*token, *reference)?;
            }
            Part::Sequence(layout, parts) => {
                self.stand_at(*layout);
                self.parts(parts)?;
            }
            Part::Repeat { part, separator, dots, drivers } => {
                self.repeat(part, *separator, *dots, drivers)?
            }
            Part::Or(dollar, alternatives) => self.alternatives(*dollar, alternatives)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn variable(&mut self, token: Token, reference: usize) -> Result<()> {
        let View::Tokens(range) = self.values[reference] else {
            return self.not_tokens(token, reference);
        };
        self.copy(range);
        Ok(())
    }

    #[inline(always)]
    fn copy(&mut self, Range { mut start, end }: Range) {
        while start != end && self.enforester.syntax[start].kind != Kind::End {
            self.push(self.enforester.syntax[start]);
            start = self.enforester.syntax.land(start.next());
        }
    }

    #[cold]
    fn not_tokens(&self, token: Token, reference: usize) -> Result<()> {
        let name = &self.template.references[reference].name;
        let message = match self.values[reference] {
            View::Missing => format!(
                "`{name}` is not bound in this use; `$:or({name} | ...)` gives it a fallback"
            ),
            _ => format!("`{name}` repeats in this use, so it needs `...` here"),
        };
        self.problem(token, message)
    }

    #[inline(never)]
    fn alternatives(&mut self, dollar: Token, alternatives: &[Vec<Part>]) -> Result<()> {
        let is_bound = |part: &Part| {
            part.references()
                .into_iter()
                .all(|(reference, _)| !matches!(self.values[reference], View::Missing))
        };
        let Some(chosen) = alternatives.iter().find(|parts| parts.iter().all(is_bound)) else {
            return self.problem(
                dollar,
                "no alternative of this `or` has all its variables bound".to_owned(),
            );
        };
        self.stand_at(dollar.flags);
        self.parts(chosen)
    }

    #[inline]
    fn repeat(
        &mut self,
        part: &Part,
        separator: Option<Token>,
        dots: Token,
        drivers: &[usize],
    ) -> Result<()> {
        self.stand_at(part.layout());
        // `$rest ...`, which a recursive macro hands on at every step.
        if let (&Part::Variable(Token { comments: CommentId::NONE, .. }, reference), None) =
            (part, separator)
            && let View::Each(start) = self.values[reference]
        {
            let second = self.enforester.syntax.after(start);
            self.copy(Range { start, end: second });
            self.enforester.syntax.copy_rest(second, &mut self.out);
            return self.check_size();
        }
        self.rounds(part, separator, dots, drivers)
    }

    #[inline(never)]
    fn rounds(
        &mut self,
        part: &Part,
        separator: Option<Token>,
        dots: Token,
        drivers: &[usize],
    ) -> Result<()> {
        // Each with its whole value, and the rounds that are left of it.
        let mut repeating = SmallVec::<[(usize, View, View); 4]>::new();
        let mut count = 0;
        for &driver in drivers {
            let whole = self.values[driver];
            let Some(own) = whole.count(&self.enforester.syntax) else { continue };
            if let Some(&(first, ..)) = repeating.first().filter(|_| own != count) {
                let [first, other] =
                    [first, driver].map(|reference| &self.template.references[reference].name);
                let message = format!(
                    "`{first}` matched {count} times and `{other}` {own}, so they cannot repeat together"
                );
                return self.problem(dots, message);
            }
            count = own;
            repeating.push((driver, whole, whole));
        }
        let bare = part.as_bare_variable();
        for round in 0..count {
            for (driver, _, left) in &mut repeating {
                self.values[*driver] =
                    left.next_round(&self.enforester.syntax).unwrap_or(View::Missing);
            }
            if let Some(separator) = separator.filter(|_| round > 0) {
                let separator = self.own(separator);
                self.push(separator);
                self.layout = bare.map(|_| Flags::SPACE);
            }
            match bare {
                Some((token, reference)) if round > 0 => self.variable(token, reference)?,
                _ => self.parts(std::slice::from_ref(part))?,
            }
            self.check_size()?;
        }
        repeating.iter().for_each(|&(driver, whole, _)| self.values[driver] = whole);
        Ok(())
    }

    #[inline]
    fn check_size(&self) -> Result<()> {
        let fits = self.out.len() + self.enforester.syntax.tokens.len() <= self.limit;
        if fits { Ok(()) } else { Err(self.enforester.too_many_tokens(self.usage.name.site())) }
    }
}
