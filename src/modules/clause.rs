//! The shape of an import or re-export, read from its tokens. Macro names need not be identifiers.

use crate::definition::{name_at, spell};
use crate::syntax::{Cursor, Kind, Range, Symbol, Syntax, Token, literal};

/// `name` or `name as alias`, in a list or as the default import.
pub(super) struct Entry {
    pub name: String,
    pub alias: String,
    /// The first tokens of each.
    pub at: Token,
    pub alias_at: Token,
    pub tokens: Vec<Token>,
    pub is_type: bool,
}

pub(super) struct Clause {
    pub keyword: Token,
    pub default: Option<Token>,
    /// `*`, and the name after its `as`.
    pub star: Option<Option<Token>>,
    pub list: Option<Token>,
    pub entries: Vec<Entry>,
    pub specifier: Token,
    /// Just after the specifier, and after the whole item.
    pub after_specifier: Cursor,
    pub end: Cursor,
    pub for_syntax: bool,
}

fn name_in(syntax: &Syntax, cursor: Cursor) -> Option<(String, Cursor)> {
    match syntax[cursor] {
        string if string.kind == Kind::String => {
            Some((literal::string_value(syntax.text(string)), syntax.after(cursor)))
        }
        _ => {
            let (name, after) = name_at(syntax, cursor)?;
            // A run of punctuation must not swallow the comma after it.
            let comma = syntax
                .cursors(cursor)
                .skip(1)
                .take_while(|&at| at != after)
                .find(|&at| syntax[at].kind == Kind::Comma);
            Some(comma.map_or_else(
                || (spell(syntax, name), after),
                |end| (spell(syntax, Range { end, ..name }), end),
            ))
        }
    }
}

pub(super) fn entries(syntax: &Syntax, list: Token) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut cursor = list.children();
    while syntax[cursor].kind != Kind::End {
        let start = cursor;
        let is_type = syntax[cursor].is(Symbol::TYPE)
            && syntax.from(cursor).take_while(|token| token.kind != Kind::Comma).count() % 2 == 0;
        if is_type {
            cursor = syntax.after(cursor);
        }
        let (at, (name, mut after)) = (syntax[cursor], name_in(syntax, cursor)?);
        let (mut alias, mut alias_at) = (name.clone(), at);
        if syntax[after].is(Symbol::AS) {
            alias_at = syntax[syntax.after(after)];
            (alias, after) = name_in(syntax, syntax.after(after))?;
        }
        entries.push(Entry {
            name,
            alias,
            at,
            alias_at,
            tokens: syntax.between(Range { start, end: after }).collect(),
            is_type,
        });
        cursor = match syntax[after].kind {
            Kind::Comma | Kind::End => syntax.after(after),
            _ => return None,
        };
    }
    Some(entries)
}

/// Gives nothing for any other item, and for one that only concerns types.
pub(super) fn clause_at(syntax: &Syntax, at: Cursor) -> Option<Clause> {
    let keyword =
        Some(syntax[at]).filter(|keyword| matches!(keyword.kind, Kind::Import | Kind::Export))?;
    let cursor = std::cell::Cell::new(syntax.after(at));
    let eat = |test: &dyn Fn(Token) -> bool| {
        Some(syntax[cursor.get()])
            .filter(|&token| test(token))
            .inspect(|_| cursor.set(syntax.after(cursor.get())))
    };
    let kind = |kind: Kind| eat(&|token| token.kind == kind);
    let word = |word: Symbol| eat(&|token| token.is(word));

    let (mut default, mut star, mut list) = (None, None, None);
    if syntax[cursor.get()].kind != Kind::String || keyword.kind == Kind::Export {
        default = eat(&|token| token.kind == Kind::Ident && keyword.kind == Kind::Import);
        if default.is_none() || kind(Kind::Comma).is_some() {
            star = kind(Kind::Star)
                .map(|_| word(Symbol::AS).and_then(|_| eat(&|token| token.kind.is_word())));
            list = if star.is_none() { Some(kind(Kind::Brace)?) } else { None };
        }
        word(Symbol::FROM)?;
    }
    let specifier = kind(Kind::String)?;
    let after_specifier = cursor.get();
    let for_syntax = syntax[syntax.after(cursor.get())].is(Symbol::SYNTAX)
        && kind(Kind::For).and_then(|_| word(Symbol::SYNTAX)).is_some();
    if syntax[syntax.after(cursor.get())].kind == Kind::Brace
        && eat(&|token| {
            token.kind == Kind::With || token.is(Symbol::ASSERT) && !token.starts_line()
        })
        .is_some()
    {
        kind(Kind::Brace);
    }
    let mut entries = list.map_or(Some(Vec::new()), |list| entries(syntax, list))?;
    let default_entry = |at| Entry {
        name: "default".to_owned(),
        alias: syntax.text(at).to_owned(),
        at,
        alias_at: at,
        tokens: Vec::new(),
        is_type: false,
    };
    entries.extend(default.map(default_entry));
    Some(Clause {
        keyword,
        default,
        star,
        list,
        entries,
        specifier,
        after_specifier,
        end: cursor.get(),
        for_syntax,
    })
}

/// The imports and re-exports among the tokens of a list.
pub(super) fn clauses(syntax: &Syntax, list: Cursor) -> Vec<Clause> {
    syntax.cursors(list).filter_map(|at| clause_at(syntax, at)).collect()
}

impl Clause {
    pub fn path(&self, syntax: &Syntax) -> String {
        literal::string_value(syntax.text(self.specifier))
    }
}
