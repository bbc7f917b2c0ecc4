//! What decides how a template is filled, apart from the values of its variables.

use super::read::Item;
use crate::syntax::Token;

/// A variable inside an item.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub variable: Token,
    /// How many repetitions within the item are around it.
    pub nesting: u32,
}

/// Variables that a repetition steps through together, if one of them has more rounds than the
/// repetitions around its mention use up.
pub(super) type Tier = Vec<Mention>;

/// What must be bound for an alternative of `$:or` to be chosen.
pub(super) enum Need<Variable> {
    Bound(Variable),
    /// All of one of these, for an `$:or` inside the alternative.
    Any(Vec<Vec<Need<Variable>>>),
}

impl Item {
    fn children(&self) -> impl Iterator<Item = &Item> {
        let (items, alternatives): (&[Item], &[Vec<Item>]) = match self {
            Item::Token(_) | Item::Variable(_) | Item::Hole(..) => (&[], &[]),
            Item::Group(_, items, _) | Item::Sequence(_, _, items) => (items, &[]),
            Item::Or(_, alternatives) => (&[], alternatives),
            Item::Repeat(item, ..) => (std::slice::from_ref(item), &[]),
        };
        items.iter().chain(alternatives.iter().flatten())
    }

    pub(super) fn mentions(&self) -> Vec<Mention> {
        let mut mentions = Vec::new();
        self.add_mentions(0, &mut mentions);
        mentions
    }

    fn add_mentions(&self, nesting: u32, mentions: &mut Vec<Mention>) {
        if let Item::Variable(variable) = *self {
            return mentions.push(Mention { variable, nesting });
        }
        let inside = nesting + u32::from(matches!(self, Item::Repeat(..)));
        self.children().for_each(|child| child.add_mentions(inside, mentions));
    }

    /// For a repetition of this item. A variable that stands directly in it is a tier of its own.
    /// An inner repetition is one tier, so it keeps its variables to itself unless one of them is
    /// deep enough for both.
    pub(super) fn tiers(&self) -> Vec<Tier> {
        match self {
            Item::Variable(_) | Item::Repeat(..) => vec![self.mentions()],
            _ => self.children().flat_map(Item::tiers).collect(),
        }
    }
}

pub(super) fn needs<'i>(items: impl IntoIterator<Item = &'i Item>) -> Vec<Need<Token>> {
    let of_item = |item: &Item| match item {
        Item::Variable(variable) => vec![Need::Bound(*variable)],
        Item::Or(_, alternatives) => vec![Need::Any(alternatives.iter().map(needs).collect())],
        _ => needs(item.children().collect::<Vec<_>>()),
    };
    items.into_iter().flat_map(of_item).collect()
}
