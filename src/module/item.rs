//! The shape of an import or re-export, read from its tokens. Macro names need not be identifiers.

use crate::definition::{name_at, spell};
use crate::syntax::{Cursor, Kind, Range, Symbol, Syntax, Token, literal};

/// `name` or `name as alias`, in a list or as the default import.
pub struct Entry {
    pub name: String,
    pub alias: String,
    /// The first tokens of each.
    pub at: Token,
    pub alias_at: Token,
    pub is_type: bool,
}

/// An import, or an export `from` another module.
pub struct ImportItem {
    pub keyword: Token,
    pub default: Option<Token>,
    /// `*`, and the name after its `as`.
    pub star: Option<Option<Token>>,
    pub list: Option<Token>,
    /// Those of the list, then the default import.
    pub entries: Vec<Entry>,
    pub specifier: Token,
    /// What stands between the keyword and `from`.
    pub names: Range,
    /// Just after the whole item.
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

pub fn entries(syntax: &Syntax, list: Token) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut cursor = list.children();
    while syntax[cursor].kind != Kind::End {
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
        entries.push(Entry { name, alias, at, alias_at, is_type });
        cursor = match syntax[after].kind {
            Kind::Comma | Kind::End => syntax.after(after),
            _ => return None,
        };
    }
    Some(entries)
}

/// Takes the tokens of an item one by one.
struct Scanner<'s> {
    syntax: &'s Syntax,
    cursor: Cursor,
}

impl Scanner<'_> {
    fn eat_if(&mut self, test: impl FnOnce(Token) -> bool) -> Option<Token> {
        let token = Some(self.syntax[self.cursor]).filter(|&token| test(token))?;
        self.cursor = self.syntax.after(self.cursor);
        Some(token)
    }

    fn eat(&mut self, kind: Kind) -> Option<Token> {
        self.eat_if(|token| token.kind == kind)
    }

    fn eat_word(&mut self, word: Symbol) -> Option<Token> {
        self.eat_if(|token| token.is(word))
    }

    /// Takes two tokens, or none.
    fn eat_pair(&mut self, test: impl FnOnce(Token, Token) -> bool) -> Option<Token> {
        let second = self.syntax.after(self.cursor);
        let token =
            test(self.syntax[self.cursor], self.syntax[second]).then_some(self.syntax[second])?;
        self.cursor = self.syntax.after(second);
        Some(token)
    }
}

/// Whether an import or export starts here, and not `import()` or `import.meta`.
pub fn starts_module_item(first: Token, second: Token) -> bool {
    first.kind == Kind::Export
        || first.kind == Kind::Import && !matches!(second.kind, Kind::Paren | Kind::Dot)
}

/// Whether a list imports or exports as only a module can, which `export m;` does not.
pub fn has_module_items(syntax: &Syntax, list: Cursor) -> bool {
    syntax.cursors(list).any(|at| match (syntax[at].kind, syntax[syntax.after(at)].kind) {
        (Kind::Import, Kind::Ident | Kind::Brace | Kind::Star | Kind::String) => true,
        (Kind::Export, next) => next != Kind::Ident,
        _ => false,
    })
}

/// The name in the `export m;` of sweet.js 0.7, and what follows it.
pub fn sweet07_export_at(syntax: &Syntax, keyword: Cursor) -> Option<(Range, Cursor)> {
    let (name, after) = name_at(syntax, syntax.after(keyword))?;
    let follower = syntax[after];
    (matches!(follower.kind, Kind::Semicolon | Kind::End) || follower.starts_line())
        .then_some((name, after))
}

/// Gives nothing for any other item, and for one that only concerns types.
pub fn import_item_at(syntax: &Syntax, at: Cursor) -> Option<ImportItem> {
    item_at(syntax, at, false)
}

/// The same, with `import type` and `export type` too.
pub fn typed_import_item_at(syntax: &Syntax, at: Cursor) -> Option<ImportItem> {
    item_at(syntax, at, false).or_else(|| item_at(syntax, at, true))
}

fn item_at(syntax: &Syntax, at: Cursor, is_typed: bool) -> Option<ImportItem> {
    let mut scanner = Scanner { syntax, cursor: at };
    let keyword = scanner.eat_if(|token| matches!(token.kind, Kind::Import | Kind::Export))?;
    if is_typed {
        scanner.eat_word(Symbol::TYPE)?;
    }
    let is_import = keyword.kind == Kind::Import;
    let (mut default, mut star, mut list) = (None, None, None);
    let mut names = Range { start: scanner.cursor, end: scanner.cursor };
    if !is_import || syntax[scanner.cursor].kind != Kind::String {
        default = scanner.eat_if(|token| is_import && token.kind == Kind::Ident);
        if default.is_none() || scanner.eat(Kind::Comma).is_some() {
            match scanner.eat(Kind::Star) {
                Some(_) => {
                    star = Some(
                        scanner.eat_pair(|word, name| word.is(Symbol::AS) && name.kind.is_word()),
                    )
                }
                None => list = Some(scanner.eat(Kind::Brace)?),
            }
        }
        names.end = scanner.cursor;
        scanner.eat_word(Symbol::FROM)?;
    }
    let specifier = scanner.eat(Kind::String)?;
    let for_syntax = scanner
        .eat_pair(|word, phase| word.kind == Kind::For && phase.is(Symbol::SYNTAX))
        .is_some();
    scanner.eat_pair(|word, attributes| {
        let introduces = word.kind == Kind::With || word.is(Symbol::ASSERT) && !word.starts_line();
        introduces && attributes.kind == Kind::Brace
    });
    let mut entries = list.map_or(Some(Vec::new()), |list| entries(syntax, list))?;
    entries.extend(default.map(|at| Entry {
        name: "default".to_owned(),
        alias: syntax.text(at).to_owned(),
        at,
        alias_at: at,
        is_type: false,
    }));
    Some(ImportItem {
        keyword,
        default,
        star,
        list,
        entries,
        specifier,
        names,
        end: scanner.cursor,
        for_syntax,
    })
}

/// The imports and re-exports among the tokens of a list.
pub fn import_items(syntax: &Syntax, list: Cursor) -> Vec<ImportItem> {
    let keywords =
        syntax.cursors(list).filter(|&at| matches!(syntax[at].kind, Kind::Import | Kind::Export));
    keywords.filter_map(|at| import_item_at(syntax, at)).collect()
}

impl ImportItem {
    pub fn path(&self, syntax: &Syntax) -> String {
        literal::string_value(syntax.text(self.specifier))
    }

    pub fn is_import(&self) -> bool {
        self.keyword.kind == Kind::Import
    }

    /// Whether it names anything of its module.
    pub fn has_names(&self) -> bool {
        self.star.is_some() || !self.entries.is_empty()
    }
}
