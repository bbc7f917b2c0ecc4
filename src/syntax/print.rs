//! Token trees as text, for messages, traces and programs that are only partly expanded.

use std::fmt::Write;

use super::spacing::{Spacing, usual_spacing};
use super::{Context, Cursor, Flags, Kind, Syntax, Token};

/// Groups may share their children, so a small tree can spell an enormous text.
const LONGEST_PROGRAM: usize = 1 << 26;
const DEEPEST_INDENT: usize = 40;

pub struct Printer<'a> {
    syntax: &'a Syntax,
    out: String,
    limit: usize,
    indent: usize,
    multiline: bool,
    tidies: bool,
    /// Whether the list is of statements, in braces that a macro's code has made.
    in_made_block: bool,
    /// The list to print in place of a list.
    replaced: Option<&'a dyn Fn(Cursor) -> Cursor>,
    /// The number to show after a name, given its context.
    origin: Option<&'a dyn Fn(Context) -> Option<u32>>,
}

impl<'a> Printer<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Printer {
            syntax,
            out: String::new(),
            limit: LONGEST_PROGRAM,
            indent: 0,
            multiline: true,
            tidies: false,
            in_made_block: false,
            replaced: None,
            origin: None,
        }
    }

    /// On one line, cut short after about `limit` bytes.
    pub fn brief(syntax: &'a Syntax, limit: usize) -> Self {
        Printer { limit, multiline: false, ..Printer::new(syntax) }
    }

    pub fn at_most(self, limit: usize) -> Self {
        Printer { limit, ..self }
    }

    /// Lays out the tokens that a macro's code has made, for people to read.
    pub fn tidying(self) -> Self {
        Printer { tidies: true, ..self }
    }

    fn is_made(&self, token: Token) -> bool {
        self.tidies && !self.syntax.is_written(token)
    }

    pub fn replacing(self, replaced: &'a dyn Fn(Cursor) -> Cursor) -> Self {
        Printer { replaced: Some(replaced), ..self }
    }

    pub fn showing(self, origin: &'a dyn Fn(Context) -> Option<u32>) -> Self {
        Printer { origin: Some(origin), ..self }
    }

    pub fn print(mut self, tokens: impl Iterator<Item = Token>) -> String {
        self.siblings(tokens, false);
        if self.out.len() > self.limit {
            self.out.truncate(self.out.floor_char_boundary(self.limit));
            self.out.push('…');
        }
        self.out
    }

    fn is_at_line_start(&self) -> bool {
        self.out.is_empty() || self.out.trim_end_matches(' ').ends_with('\n')
    }

    fn line_break(&mut self) {
        self.out.truncate(self.out.trim_end_matches(' ').len());
        if !self.out.is_empty() && !self.out.ends_with('\n') {
            self.out.push('\n');
        }
        self.out.extend(std::iter::repeat_n("  ", self.indent.min(DEEPEST_INDENT)));
    }

    fn siblings(&mut self, tokens: impl Iterator<Item = Token>, spaced: bool) {
        let mut previous: Option<Token> = None;
        for token in tokens {
            if self.out.len() > self.limit {
                return;
            }
            let may_break = previous.is_some() || spaced;
            if self.multiline
                && token.flags.contains(Flags::FRESH_LINE)
                && previous.is_some_and(|previous| {
                    !matches!(previous.kind, Kind::Semicolon | Kind::Defined)
                })
            {
                self.out.push(';');
            }
            // The first token of a unit stands where the unit does, whatever line it came from.
            if self.multiline && (may_break || self.is_at_line_start()) {
                self.comments(token);
            }
            if token.kind == Kind::Defined {
                continue;
            }
            match self.spacing(previous, token, spaced) {
                Spacing::Break if self.multiline => self.line_break(),
                Spacing::Touching => {}
                _ => self.out.push(' '),
            }
            self.tree(token);
            previous = Some(token);
        }
    }

    fn spacing(&self, previous: Option<Token>, token: Token, spaced: bool) -> Spacing {
        match previous {
            None if !spaced => Spacing::Touching,
            Some(previous) if self.is_made(previous) || self.is_made(token) => {
                match usual_spacing(previous, token, self.in_made_block) {
                    // Some signs are written as two tokens, as the name of an operator may be.
                    Spacing::Space if !self.separates(previous, token) => Spacing::Touching,
                    spacing => spacing,
                }
            }
            _ if token.starts_line() => Spacing::Break,
            Some(previous) if self.separates(previous, token) => Spacing::Space,
            None if !token.touches_previous() => Spacing::Space,
            _ => Spacing::Touching,
        }
    }

    fn comments(&mut self, token: Token) {
        for comment in self.syntax.comment_chain(token.comments) {
            let text = self.syntax.sources.slice(comment.start, comment.end);
            // A break that the tokens do not have could change their meaning.
            if token.starts_line() || self.out.is_empty() {
                self.line_break();
                self.out.push_str(text);
                self.line_break();
            }
        }
    }

    /// Whether a space is wanted, or needed to keep two tokens from reading as one.
    fn separates(&self, previous: Token, token: Token) -> bool {
        let wordy = |kind: Kind| kind.is_word() || matches!(kind, Kind::Number | Kind::Regex);
        let operator = |kind: Kind| {
            kind.is_punctuator() && !matches!(kind, Kind::Comma | Kind::Semicolon)
                || kind == Kind::Regex
        };
        let written_together = previous.end == token.start && token.start != 0;
        !token.touches_previous()
            || !written_together
                && (wordy(previous.kind) && wordy(token.kind)
                    || operator(previous.kind) && operator(token.kind))
    }

    fn list_of(&self, group: Token) -> Cursor {
        self.replaced.map_or(group.children(), |replaced| replaced(group.children()))
    }

    fn tree(&mut self, token: Token) {
        match token.kind {
            Kind::Template => self.template(token),
            Kind::Jsx => self.element(token),
            kind if kind.is_group() => self.group(token),
            kind => {
                self.out.push_str(self.syntax.text(token));
                if let Some(origin) = self
                    .origin
                    .filter(|_| kind == Kind::Ident)
                    .and_then(|origin| origin(token.context))
                {
                    let _ = write!(self.out, "${origin}");
                }
            }
        }
    }

    fn group(&mut self, group: Token) {
        let syntax = self.syntax;
        let list = self.list_of(group);
        if group.is_unit() && (group.kind == Kind::Brace || syntax.from(list).nth(1).is_none()) {
            return self.siblings(syntax.from(list), false);
        }
        let (open, close) = group.kind.delimiters();
        let (is_made, closer) = (self.is_made(group), syntax[syntax.end_of(list)]);
        let is_block = is_made && self.multiline && syntax.holds_statements(group);
        let outer = std::mem::replace(&mut self.in_made_block, is_block);
        self.out.push_str(open);
        self.indent += 1;
        if is_block {
            self.line_break();
        }
        self.siblings(syntax.from(list), !group.is_unit() && !is_made);
        self.indent -= 1;
        self.in_made_block = outer;
        if is_block || closer.starts_line() && self.multiline {
            self.line_break();
        } else if !closer.touches_previous() {
            self.out.push(' ');
        }
        self.out.push_str(close);
    }

    fn template(&mut self, template: Token) {
        self.out.push('`');
        for part in self.syntax.children(template) {
            if part.kind == Kind::Brace {
                self.out.push('$');
            }
            self.tree(part);
        }
        self.out.push('`');
    }

    fn element(&mut self, element: Token) {
        let parts: Vec<Token> = self.syntax.children(element).collect();
        let tag_length = parts
            .iter()
            .rposition(|part| matches!(part.kind, Kind::Gt | Kind::Slash))
            .unwrap_or(parts.len());
        let (tag, rest) = parts.split_at(tag_length);
        self.out.push('<');
        self.siblings(tag.iter().copied(), false);
        if rest.first().is_none_or(|closer| closer.kind == Kind::Slash) {
            return self.out.push_str(" />");
        }
        rest.iter().for_each(|&part| self.tree(part));
        self.out.push_str("</");
        let name = tag.iter().enumerate().take_while(|(index, part)| {
            *index == 0 || part.touches_previous() && part.kind != Kind::Lt
        });
        self.siblings(name.map(|(_, part)| *part), false);
        self.out.push('>');
    }
}

impl Syntax {
    /// A token as a message quotes it.
    pub fn describe(&self, token: Token) -> String {
        match token.kind {
            Kind::End => match self.sources.slice(token.start, token.end) {
                "" => "the end of the input".to_owned(),
                closer => format!("`{closer}`"),
            },
            Kind::Template => "a template literal".to_owned(),
            Kind::Jsx => "a JSX element".to_owned(),
            _ if token.kind.is_group() && !token.is_unit() => format!("`{}`", self.text(token)),
            _ => format!("`{}`", Printer::brief(self, 40).print(std::iter::once(token))),
        }
    }
}
