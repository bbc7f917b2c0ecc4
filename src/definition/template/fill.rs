//! Filling a rule's template.
//!
//! A variable takes the place of its name in the template's layout. Only `$x ...` keeps the line
//! breaks of the use, so that statements without semicolons survive.

use smallvec::SmallVec;

use super::BoundTemplate;
use super::bind::{Alternative, Part};
use super::plan::Need;
use crate::definition::{Value, View};
use crate::diagnostic::{Result, Stop, mistake};
use crate::hygiene::{Marker, Scopes};
use crate::limits;
use crate::syntax::{CommentId, Flags, Kind, Range, Site, Syntax, Token};

impl BoundTemplate {
    /// A [`Stop::Macro`] points into the template. `use_site` is blamed for a result too large.
    /// `out` is empty, and lends its room.
    pub fn fill(
        &self,
        values: &[Value],
        use_site: Site,
        marker: &mut Marker,
        syntax: &mut Syntax,
        scopes: &mut Scopes,
        out: Vec<Token>,
    ) -> Result<Vec<Token>> {
        let mut attributes = Vec::new();
        for reference in self.references.iter().filter(|reference| !reference.path().is_empty()) {
            attributes
                .push(values[reference.variable].attribute(reference.path(), &syntax.symbols));
        }
        let (mut attributes, mut views) = (attributes.iter(), SmallVec::<[View; 8]>::new());
        for reference in &self.references {
            let attribute = if reference.path().is_empty() { None } else { attributes.next() };
            views.push(attribute.unwrap_or(&values[reference.variable]).view());
        }
        let mut filling = Filling {
            limit: syntax.tokens.len() + limits::RESULT_TOKENS,
            syntax,
            scopes,
            template: self,
            values: &mut views,
            use_site,
            marker,
            out,
            layout: None,
            comments: CommentId::NONE,
        };
        filling.parts(&self.parts)?;
        Ok(filling.out)
    }
}

struct Filling<'f, 'v> {
    syntax: &'f mut Syntax,
    scopes: &'f mut Scopes,
    template: &'f BoundTemplate,
    /// Of each reference, in the current round.
    values: &'f mut [View<'v>],
    use_site: Site,
    marker: &'f mut Marker,
    /// The open lists, outermost first.
    out: Vec<Token>,
    /// The layout and comments that the next token gets, whatever its own.
    layout: Option<Flags>,
    comments: CommentId,
    limit: usize,
}

impl Filling<'_, '_> {
    #[inline(always)]
    fn push(&mut self, mut token: Token) {
        if let Some(layout) = self.layout.take() {
            token = token.with_layout(layout);
            token.comments =
                self.syntax.join_comments(std::mem::take(&mut self.comments), token.comments);
        }
        self.out.push(token);
    }

    #[inline]
    fn own(&mut self, token: Token) -> Token {
        Token { context: self.marker.mark(token.context, self.scopes), ..token }
    }

    /// Gives the next token the layout of `place`. What an empty variable left is kept, and a break
    /// is never lost.
    #[inline]
    fn stand_at(&mut self, place: Flags) {
        self.layout = Some(self.layout.map_or(place, |pending| pending | place));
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
                self.out[first - 1].value = self.syntax.store(&self.out[first..], closer).0;
                self.out.truncate(first);
                self.layout = None;
            }
            Part::Variable(token, reference) => {
                self.stand_at(token.flags);
                self.comments = self.syntax.join_comments(self.comments, token.comments);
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
        while start != end && self.syntax[start].kind != Kind::End {
            self.push(self.syntax[start]);
            start = self.syntax.land(start.next());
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
        mistake(token, message)
    }

    #[inline(never)]
    fn alternatives(&mut self, dollar: Token, alternatives: &[Alternative]) -> Result<()> {
        let Some(chosen) = alternatives.iter().find(|each| self.meets(&each.needs)) else {
            return mistake(dollar, "no alternative of this `or` has all its variables bound");
        };
        self.stand_at(dollar.flags);
        self.parts(&chosen.parts)
    }

    fn meets(&self, needs: &[Need<usize>]) -> bool {
        needs.iter().all(|need| match need {
            Need::Bound(reference) => !matches!(self.values[*reference], View::Missing),
            Need::Any(choices) => choices.iter().any(|needs| self.meets(needs)),
        })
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
            let second = self.syntax.after(start);
            self.copy(Range { start, end: second });
            self.syntax.copy_rest(second, &mut self.out);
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
            let Some(own) = whole.count(self.syntax) else { continue };
            if let Some(&(first, ..)) = repeating.first().filter(|_| own != count) {
                let [first, other] =
                    [first, driver].map(|reference| &self.template.references[reference].name);
                let message = format!(
                    "`{first}` matched {count} times and `{other}` {own}, so they cannot \
                     repeat together"
                );
                return mistake(dots, message);
            }
            count = own;
            repeating.push((driver, whole, whole));
        }
        let bare = part.as_bare_variable();
        for round in 0..count {
            for (driver, _, left) in &mut repeating {
                self.values[*driver] = left.next_round(self.syntax).unwrap_or(View::Missing);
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
        let fits = self.out.len() + self.syntax.tokens.len() <= self.limit;
        if fits { Ok(()) } else { Err(Stop::too_large(self.use_site)) }
    }
}
