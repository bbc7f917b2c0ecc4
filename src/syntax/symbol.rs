//! Interned spellings. Each compile has its own table, so nothing outlives it or depends on
//! another.

use std::hash::Hasher;
use std::ops::Index;
use std::sync::LazyLock;

use compact_str::{CompactString, ToCompactString};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::Kind;
use super::kind::SPELLED;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

macro_rules! words {
    ($($name:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Word { $($name,)* }

        const WORDS: &[&str] = &[$($text,)*];

        impl Symbol {
            $(pub const $name: Symbol = Symbol(SPELLED.len() as u32 + Word::$name as u32);)*
        }
    };
}

words! {
    MACRO "macro" MACROCLASS "macroclass" OPERATOR "operator" UNARYOP "unaryop" BINARYOP "binaryop"
    SYNTAX "syntax"
    SYNTAXREC "syntaxrec" LITERALSET "literalset" CONVENTIONS "conventions"
    LET "let" YIELD "yield" STATIC "static" IMPLEMENTS "implements" INTERFACE "interface"
    PRIVATE "private"
    PROTECTED "protected" PUBLIC "public" AWAIT "await" ARGUMENTS "arguments" EVAL "eval"
    ACCESSOR "accessor" AS "as" ASSERT "assert" ASYNC "async" CONSTRUCTOR "constructor"
    DEFER "defer" FROM "from" GET "get"
    META "meta" OF "of" SET "set" SOURCE "source" TARGET "target" USING "using"
    ABSTRACT "abstract" ASSERTS "asserts" DECLARE "declare" GLOBAL "global" INFER "infer" IS "is"
    KEYOF "keyof"
    MODULE "module" NAMESPACE "namespace" OUT "out" OVERRIDE "override" READONLY "readonly"
    REQUIRE "require"
    SATISFIES "satisfies" TYPE "type" UNIQUE "unique"
    DOLLAR "$" UNDERSCORE "_" RULE "rule" PATTERN "pattern" INFIX "infix" USE "use" WHERE "where"
    DESCRIBE "describe"
    TRANSPARENT "transparent" ATTRIBUTES "attributes" LEFT "left" RIGHT "right" PREFIX "prefix"
    POSTFIX "postfix"
    LETSTX "letstx" WITH_SYNTAX "withSyntax" OR "or"
}

impl Symbol {
    pub const NONE: Symbol = Symbol(0);

    #[inline]
    pub fn of(kind: Kind) -> Symbol {
        if kind < Kind::Ident { Symbol(kind as u32) } else { Symbol::NONE }
    }

    /// The kind of a word or punctuator with this spelling.
    #[inline]
    pub fn kind(self) -> Kind {
        SPELLED.get(self.index()).map_or(Kind::Ident, |(kind, _)| *kind)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether a definition can start with this word.
    #[inline]
    pub fn defines(self) -> bool {
        (Symbol::MACRO..=Symbol::CONVENTIONS).contains(&self)
    }

    /// Whether this is a word of the definitions, or of JavaScript's or TypeScript's grammar.
    #[inline]
    pub fn is_contextual_keyword(self) -> bool {
        self <= Symbol::UNIQUE
    }

    /// Whether this is a name that no production looks for, in compile-time code either.
    #[inline]
    pub fn is_plain_name(self) -> bool {
        self > Symbol::WITH_SYNTAX
    }

    /// Whether this may be no identifier, depending on where it stands.
    #[inline]
    pub fn is_sometimes_reserved(self) -> bool {
        self <= Symbol::EVAL && !self.defines()
    }
}

#[derive(Clone, Copy)]
struct Interned {
    /// The first eight bytes, which settle most comparisons without a look at the text.
    head: u64,
    length: u32,
    symbol: Symbol,
}

#[derive(Clone)]
pub struct Symbols {
    text: String,
    /// Symbol `n` is spelled from `bounds[n]` to `bounds[n + 1]`.
    bounds: Vec<u32>,
    table: HashTable<Interned>,
    /// By a word, the number in the last name that was made of it.
    numbers: FxHashMap<Symbol, u32>,
    /// Each of those names, with its word.
    coined: Vec<(Symbol, Symbol)>,
}

impl Default for Symbols {
    fn default() -> Symbols {
        static KNOWN: LazyLock<Symbols> = LazyLock::new(|| {
            let mut symbols = Symbols {
                text: String::new(),
                bounds: vec![0],
                table: HashTable::with_capacity(400),
                numbers: FxHashMap::default(),
                coined: Vec::new(),
            };
            for text in SPELLED.iter().map(|(_, text)| text).chain(WORDS) {
                symbols.intern(text);
            }
            symbols
        });
        KNOWN.clone()
    }
}

impl Index<Symbol> for Symbols {
    type Output = str;

    #[inline]
    fn index(&self, symbol: Symbol) -> &str {
        spelling(&self.text, &self.bounds, symbol)
    }
}

#[inline]
fn spelling<'a>(text: &'a str, bounds: &[u32], symbol: Symbol) -> &'a str {
    &text[bounds[symbol.index()] as usize..bounds[symbol.index() + 1] as usize]
}

#[inline]
fn head(text: &[u8]) -> u64 {
    match text.first_chunk() {
        Some(chunk) => u64::from_le_bytes(*chunk),
        None => text.iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)),
    }
}

#[inline]
fn hash(head: u64, text: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_u64(head);
    if text.len() > 8 {
        hasher.write(&text[8..]);
    }
    hasher.finish()
}

impl Symbols {
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    fn find(&self, text: &str, head: u64, hash: u64) -> Option<Symbol> {
        let same = |entry: &Interned| {
            entry.head == head
                && entry.length as usize == text.len()
                && (text.len() <= 8 || &self[entry.symbol] == text)
        };
        self.table.find(hash, same).map(|entry| entry.symbol)
    }

    pub fn get(&self, text: &str) -> Option<Symbol> {
        let head = head(text.as_bytes());
        self.find(text, head, hash(head, text.as_bytes()))
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.intern_with_head(text, head(text.as_bytes()))
    }

    /// Interns `source[start..end]`, using the bytes after it to load its head in one step.
    #[inline]
    pub fn intern_slice(&mut self, source: &str, start: usize, end: usize) -> Symbol {
        let text = &source[start..end];
        match source.as_bytes()[start..].first_chunk() {
            Some(chunk) if !text.is_empty() => {
                let spare_bits = 64 - 8 * text.len().min(8);
                self.intern_with_head(text, u64::from_le_bytes(*chunk) & (u64::MAX >> spare_bits))
            }
            _ => self.intern(text),
        }
    }

    #[inline]
    fn intern_with_head(&mut self, text: &str, head: u64) -> Symbol {
        let hash = hash(head, text.as_bytes());
        self.find(text, head, hash).unwrap_or_else(|| self.insert(text, head, hash))
    }

    #[cold]
    fn insert(&mut self, text: &str, head: u64, hashed: u64) -> Symbol {
        let symbol = Symbol(self.count() as u32);
        self.text.push_str(text);
        self.bounds.push(self.text.len() as u32);
        let rehash = |entry: &Interned| {
            hash(entry.head, spelling(&self.text, &self.bounds, entry.symbol).as_bytes())
        };
        self.table.insert_unique(
            hashed,
            Interned { head, length: text.len() as u32, symbol },
            rehash,
        );
        symbol
    }

    /// A name that is new to the compile: the word, a `$` and a number.
    pub fn coin(&mut self, word: &str) -> Symbol {
        let stem = self.intern(word);
        loop {
            let number = self.numbers.entry(stem).and_modify(|last| *last += 1).or_insert(1);
            let mut name = CompactString::new(word);
            name.push('$');
            name.push_str(&number.to_compact_string());
            let count = self.count();
            let symbol = self.intern(&name);
            if symbol.index() == count {
                self.coined.push((symbol, stem));
                return symbol;
            }
        }
    }

    /// What [`Symbols::coin`] has given, each with the word that it was asked for.
    pub fn coined(&self) -> &[(Symbol, Symbol)] {
        &self.coined
    }

    /// `prefix` followed by the spelling of `symbol`.
    pub fn prefixed(&mut self, prefix: &str, symbol: Symbol) -> Symbol {
        let text = [prefix, &self[symbol]].concat();
        self.intern(&text)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.count()).map(|index| &self[Symbol(index as u32)])
    }
}
