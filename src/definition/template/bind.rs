//! Binding a rule's template to its pattern, which finds its mistakes before any use does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::plan::{Mention, Need, Tier, needs};
use super::read::Item;
use super::{Notation, read_template};
use crate::definition::RuleCompiler;
use crate::definition::pattern::Pattern;
use crate::diagnostic::{Result, mistake};
use crate::syntax::{CommentId, Flags, Kind, Symbol, Syntax, Token};

pub(super) enum Part {
    Token(Token),
    Group(Token, Vec<Part>, Token),
    /// By its index among the references.
    Variable(Token, usize),
    /// The layout of the `$`, and the parts.
    Sequence(Flags, Vec<Part>),
    /// `drivers` are the references that it steps through.
    Repeat {
        part: Box<Part>,
        separator: Option<Token>,
        dots: Token,
        drivers: Vec<usize>,
    },
    Or(Token, Vec<Alternative>),
}

pub(super) struct Alternative {
    pub parts: Vec<Part>,
    pub needs: Vec<Need<usize>>,
}

/// A variable or one of its attributes, as a template names it.
pub(super) struct Reference {
    pub name: String,
    pub variable: usize,
    /// Where the path of the attribute starts in `name`.
    path: usize,
    depth: u32,
}

impl Reference {
    #[inline]
    pub fn path(&self) -> &str {
        &self.name[self.path..]
    }
}

pub struct BoundTemplate {
    pub(super) parts: Vec<Part>,
    pub(super) references: Vec<Reference>,
    pub trailing: CommentId,
}

impl Part {
    pub fn layout(&self) -> Flags {
        match self {
            Part::Token(token)
            | Part::Group(token, ..)
            | Part::Variable(token, _)
            | Part::Or(token, _) => token.flags,
            Part::Sequence(layout, _) => *layout,
            Part::Repeat { part, .. } => part.layout(),
        }
    }

    pub fn as_bare_variable(&self) -> Option<(Token, usize)> {
        match self {
            Part::Variable(token, reference) => Some((*token, *reference)),
            Part::Sequence(_, parts) if parts.len() == 1 => parts[0].as_bare_variable(),
            _ => None,
        }
    }
}

impl RuleCompiler<'_> {
    pub fn bind_template(&mut self, braces: Token, pattern: &Pattern) -> Result<BoundTemplate> {
        let items = read_template(self.syntax, braces.children(), Notation::Rule).items;
        let mut binder = Binder::default();
        for Mention { variable, .. } in items.iter().flat_map(Item::mentions) {
            if !binder.indices.contains_key(&variable.symbol())
                && let Some(reference) = self.reference(variable, pattern)?
            {
                binder.indices.insert(variable.symbol(), binder.references.len());
                binder.depths.push(reference.depth);
                binder.references.push(reference);
            }
        }
        let parts = binder.parts(&items, self.syntax)?;
        let trailing = self.syntax.closer(braces).comments;
        Ok(BoundTemplate { parts, references: binder.references, trailing })
    }

    /// A name that the pattern does not bind is an ordinary one.
    fn reference(&mut self, token: Token, pattern: &Pattern) -> Result<Option<Reference>> {
        let name = self.syntax.text(token).to_owned();
        let Some((variable, path, depth)) = self.find_variable(pattern, &name)? else {
            return Ok(None);
        };
        match (depth, pattern.variables[variable].class) {
            (None, Some(class)) => Err(self.missing_attribute(token, class, &name[path..])),
            _ => Ok(Some(Reference { name, variable, path, depth: depth.unwrap_or(0) })),
        }
    }
}

#[derive(Default)]
struct Binder {
    references: Vec<Reference>,
    indices: FxHashMap<Symbol, usize>,
    /// How many `...` each reference still needs.
    depths: Vec<u32>,
}

impl Binder {
    fn index(&self, variable: Token) -> Option<usize> {
        self.indices.get(&variable.symbol()).copied()
    }

    fn first_reference(&self, item: &Item) -> Option<usize> {
        item.mentions().iter().find_map(|mention| self.index(mention.variable))
    }

    fn parts(&mut self, items: &[Item], syntax: &Syntax) -> Result<Vec<Part>> {
        let mut parts = Vec::with_capacity(items.len());
        for item in items {
            parts.push(self.part(item, syntax)?);
        }
        Ok(parts)
    }

    fn part(&mut self, item: &Item, syntax: &Syntax) -> Result<Part> {
        Ok(match *item {
            Item::Token(token) | Item::Hole(token, _) => Part::Token(token),
            Item::Group(group, ref items, closer) => {
                Part::Group(group, self.parts(items, syntax)?, closer)
            }
            Item::Variable(token) => self.variable(token)?,
            // Without a variable of ours, it is for a macro that this one defines.
            Item::Sequence(dollar, group, ref items)
                if group.kind == Kind::Paren && self.first_reference(item).is_none() =>
            {
                let group = Part::Group(group, self.parts(items, syntax)?, syntax.closer(group));
                Part::Sequence(dollar.flags, vec![Part::Token(dollar), group])
            }
            Item::Sequence(dollar, _, ref items) => {
                Part::Sequence(dollar.flags, self.parts(items, syntax)?)
            }
            Item::Repeat(ref item, separator, ref written) => {
                self.repeat(item, separator, written, syntax)?
            }
            Item::Or(dollar, ref alternatives) => {
                let mut bound = Vec::new();
                for items in alternatives {
                    let parts = self.parts(items, syntax)?;
                    bound.push(Alternative { parts, needs: self.needs(&needs(items)) });
                }
                Part::Or(dollar, bound)
            }
        })
    }

    fn variable(&self, token: Token) -> Result<Part> {
        let Some(index) = self.index(token) else { return Ok(Part::Token(token)) };
        let Reference { name, depth, .. } = &self.references[index];
        let needs = match self.depths[index] {
            0 => return Ok(Part::Variable(token, index)),
            _ if *depth == 1 => "a `...` after it here".to_owned(),
            lacking => format!("{depth} `...` here, but has {}", depth - lacking),
        };
        mistake(token, format!("`{name}` repeats, so it needs {needs}"))
    }

    fn repeat(
        &mut self,
        item: &Item,
        separator: Option<Token>,
        written: &[Token],
        syntax: &Syntax,
    ) -> Result<Part> {
        let Some(first) = self.first_reference(item) else {
            let part = self.part(item, syntax)?;
            let layout = part.layout();
            let written = written.iter().copied().map(Part::Token);
            return Ok(Part::Sequence(layout, std::iter::once(part).chain(written).collect()));
        };
        let (drivers, dots) = (self.drivers(item), written[written.len() - 1]);
        if drivers.is_empty() {
            let name = &self.references[first].name;
            let reason = format!("`{name}` is matched under fewer `...` than it has here");
            return mistake(dots, format!("nothing before this `...` repeats: {reason}"));
        }
        drivers.iter().for_each(|&driver| self.depths[driver] -= 1);
        let part = Box::new(self.part(item, syntax)?);
        drivers.iter().for_each(|&driver| self.depths[driver] += 1);
        Ok(Part::Repeat { part, separator, dots, drivers })
    }

    fn drivers(&self, item: &Item) -> Vec<usize> {
        let depth =
            |mention: &Mention| self.index(mention.variable).map_or(0, |at| self.depths[at]);
        let steps = |tier: &Tier| tier.iter().any(|mention| depth(mention) > mention.nesting);
        let stepping = item.tiers().into_iter().filter(steps).flatten();
        let repeating = stepping.filter(|mention| depth(mention) > 0);
        let drivers: BTreeSet<_> = repeating.filter_map(|each| self.index(each.variable)).collect();
        drivers.into_iter().collect()
    }

    fn needs(&self, needs: &[Need<Token>]) -> Vec<Need<usize>> {
        let bind = |need: &Need<Token>| match need {
            Need::Bound(variable) => self.index(*variable).map(Need::Bound),
            Need::Any(choices) => {
                Some(Need::Any(choices.iter().map(|all| self.needs(all)).collect()))
            }
        };
        needs.iter().filter_map(bind).collect()
    }
}
