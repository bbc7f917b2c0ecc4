//! The templates of a procedure, for the host to fill.

use rustc_hash::FxHashSet;

use super::plan::{Mention, Need, Tier, needs};
use super::read::Item;
use super::{Notation, read_template};
use crate::protocol::wire::{self, Content, WireItem, WireNeed, WireToken};
use crate::syntax::{Cursor, Symbol, Syntax, Token};

/// Also gives the variables that they name.
pub fn encode_templates(
    syntax: &Syntax,
    templates: &[(Cursor, Notation)],
) -> (Vec<Vec<WireItem>>, FxHashSet<Symbol>) {
    let mut encoder = Encoder { syntax, variables: FxHashSet::default() };
    let read = templates.iter().map(|&(list, notation)| read_template(syntax, list, notation));
    let encoded = read.map(|template| encoder.items(&template.items)).collect();
    (encoded, encoder.variables)
}

struct Encoder<'s> {
    syntax: &'s Syntax,
    variables: FxHashSet<Symbol>,
}

impl Encoder<'_> {
    fn items(&mut self, items: &[Item]) -> Vec<WireItem> {
        items.iter().map(|item| self.item(item)).collect()
    }

    fn item(&mut self, item: &Item) -> WireItem {
        let syntax = self.syntax;
        let alone = |token: &Token| wire::encode_alone(*token, syntax).in_template();
        match item {
            Item::Token(token) => WireItem::Token { token: alone(token) },
            Item::Group(group, items, closer) => {
                let closer = wire::encode_closer(*closer, syntax).map(WireToken::in_template);
                let group = WireToken {
                    content: Content::Children(closer.into_iter().collect()),
                    ..alone(group)
                };
                WireItem::Group { group, items: self.items(items) }
            }
            Item::Variable(name) => {
                self.variables.insert(name.symbol());
                WireItem::Variable { variable: alone(name) }
            }
            Item::Sequence(dollar, _, items) => WireItem::Sequence {
                sequence: self.items(items),
                flags: dollar.flags.bits(),
                mentions: item.mentions().iter().map(|mention| alone(&mention.variable)).collect(),
            },
            Item::Repeat(item, separator, written) => {
                let whole = |token: &Token| wire::encode(*token, syntax).in_template();
                let mention = |each: &Mention| (alone(&each.variable), each.nesting);
                let tier = |tier: &Tier| tier.iter().map(mention).collect();
                WireItem::Repeat {
                    repeat: Box::new(self.item(item)),
                    separator: separator.as_ref().map(alone),
                    otherwise: written.iter().map(whole).collect(),
                    tiers: item.tiers().iter().map(tier).collect(),
                }
            }
            Item::Or(at, alternatives) => WireItem::Or {
                or: alternatives.iter().map(|items| self.items(items)).collect(),
                needs: alternatives.iter().map(|items| self.needs(&needs(items))).collect(),
                at: alone(at),
            },
            Item::Hole(at, hole) => WireItem::Hole { hole: *hole, at: alone(at) },
        }
    }

    fn needs(&self, needs: &[Need<Token>]) -> Vec<WireNeed> {
        let encode = |need: &Need<Token>| match need {
            Need::Bound(variable) => WireNeed::Bound(self.syntax.text(*variable).to_owned()),
            Need::Any(choices) => {
                WireNeed::Any(choices.iter().map(|all| self.needs(all)).collect())
            }
        };
        needs.iter().map(encode).collect()
    }
}
