//! Whether an operand may start here, judged from the trees already read.
//!
//! This tells a regular expression from a division and an element from a comparison. Groups are
//! single tokens, so a few steps back usually settle it. The hard cases are a `}`, which ends a
//! statement or an operand, and `yield` and `await`, which depend on the function around them.

use super::Reader;
use crate::syntax::{Flags, Kind, SourceType, Symbol, Token};

/// How far back to look for the start of a function head, a declaration or a conditional.
const REACH: usize = 200;

/// A place in the list at `depth`, with the tokens that come before it there.
#[derive(Clone, Copy)]
struct Spot<'a> {
    reader: &'a Reader<'a>,
    depth: usize,
    before: &'a [Token],
}

impl Reader<'_> {
    pub(super) fn operand_may_start(&self) -> bool {
        let depth = self.frames.len() - 1;
        let spot = Spot { reader: self, depth, before: &self.pending[self.frames[depth].first..] };
        let new_line = self.flags.contains(Flags::NEWLINE);
        if self.settings.dialect.has_types() {
            // In `a as B<C> / 2` the angle closes a type. A regular expression seldom starts with a
            // space.
            if self.byte(1) == b' '
                && spot.follows(|last, _| matches!(last.kind, Kind::Gt | Kind::GtGt | Kind::GtGtGt))
            {
                return false;
            }
            if new_line && spot.ends_declared_type() {
                return true;
            }
        }
        spot.expects_operand(new_line)
            || spot.follows(|last, spot| {
                last.kind.can_be_placeholder() && self.may_be_macro(last.kind, spot)
            })
    }

    /// Whether the `%` or `^` that was just read, where an operand may start, is to be taken for a
    /// macro's word and not for a placeholder. A macro may take `/a/` or `<a />`.
    #[cold]
    fn may_be_macro(&self, sign: Kind, spot: Spot) -> bool {
        let is_sign = |token: Token| {
            token.kind == sign
                || token.kind == Kind::Paren
                    && self.syntax.only_child(token).is_some_and(|only| only.kind == sign)
        };
        let pairs = || self.pending.windows(2).take(10 * REACH).map(|pair| (pair[0], pair[1]));
        let is_declared = pairs().any(|(word, name)| match word.kind {
            Kind::Ident => (word.symbol().defines() || word.is(Symbol::LET)) && is_sign(name),
            Kind::Import => name.kind == Kind::Brace && self.syntax.children(name).any(is_sign),
            _ => false,
        });
        let may_be_placeholder = || {
            sign == Kind::Percent && spot.is_in_pipeline()
                || pairs().any(|(word, name)| word.kind == Kind::With && name.kind == sign)
        };
        is_declared
            || !self.byte(1).is_ascii_whitespace()
                && (self.flags.intersects(Flags::LAYOUT) || !may_be_placeholder())
    }
}

impl<'a> Spot<'a> {
    /// The token before, and the spot before that.
    fn back(self) -> Option<(Token, Spot<'a>)> {
        self.before.split_last().map(|(&token, before)| (token, Spot { before, ..self }))
    }

    fn backwards(self) -> impl Iterator<Item = (Token, Spot<'a>)> {
        std::iter::successors(self.back(), |(_, spot)| spot.back()).take(REACH)
    }

    fn follows(self, test: impl FnOnce(Token, Spot<'a>) -> bool) -> bool {
        self.back().is_some_and(|(token, spot)| test(token, spot))
    }

    fn is_property(self) -> bool {
        self.follows(|token, _| matches!(token.kind, Kind::Dot | Kind::QuestionDot | Kind::Hash))
    }

    fn follows_keyword(self, kinds: &[Kind]) -> bool {
        self.follows(|token, spot| kinds.contains(&token.kind) && !spot.is_property())
    }

    fn group(self) -> Kind {
        self.reader.frames[self.depth].kind
    }

    /// The spot where the enclosing group opens.
    fn outside(self) -> Option<Spot<'a>> {
        let (frames, depth) = (&self.reader.frames, self.depth.checked_sub(1)?);
        Some(Spot {
            depth,
            before: &self.reader.pending[frames[depth].first..frames[self.depth].first],
            ..self
        })
    }

    fn follows_for(self) -> bool {
        self.follows_keyword(&[Kind::For])
            || self.follows(|token, spot| {
                token.is(Symbol::AWAIT) && spot.follows_keyword(&[Kind::For])
            })
    }

    fn expects_operand(self, new_line: bool) -> bool {
        let Some((last, spot)) = self.back() else { return true };
        match last.kind {
            kind if kind.is_word() && spot.is_property() => false,
            Kind::Ident => spot.expects_operand_after_name(last, new_line),
            Kind::This | Kind::Super | Kind::True | Kind::False | Kind::Null => false,
            // `function <T>() {}`, `class <T> {}` and `x as const / 2`.
            Kind::Function | Kind::Class | Kind::Const => false,
            Kind::Paren => {
                spot.follows_keyword(&[Kind::If, Kind::While, Kind::With]) || spot.follows_for()
            }
            Kind::Brace => spot.braces_end_statement(last, new_line),
            Kind::PlusPlus | Kind::MinusMinus | Kind::Bang => self.operators_are_prefixes(),
            // After an operand, `...` is a template's repetition and not a spread.
            Kind::Ellipsis => spot.back().is_none_or(|(token, _)| token.kind == Kind::Comma),
            Kind::String => {
                new_line
                    && spot.follows(|token, _| token.kind == Kind::Import || token.is(Symbol::FROM))
            }
            kind if kind.can_be_placeholder() => !self.follows_placeholder(),
            kind => kind.is_name(),
        }
    }

    /// Whether the `%` or `^` before this spot is an operand. In a run of them, operands and
    /// operators take turns.
    fn follows_placeholder(self) -> bool {
        let mut run = self.backwards().enumerate();
        let Some((length, (last, _))) =
            run.find(|(_, (token, _))| !token.kind.can_be_placeholder())
        else {
            return self.before.len() % 2 == 1;
        };
        // What decides these may lie behind another run, and so on without a bound.
        let expects_operand = match last.kind {
            Kind::PlusPlus | Kind::MinusMinus | Kind::Bang | Kind::Brace => false,
            _ => Spot { before: &self.before[..self.before.len() - length], ..self }
                .expects_operand(false),
        };
        expects_operand == (length % 2 == 1)
    }

    /// Whether a `|>` comes before this spot in its statement, or in one around that.
    fn is_in_pipeline(self) -> bool {
        std::iter::successors(Some(self), |spot| spot.outside()).any(|spot| {
            let mut before = spot.backwards().take_while(|&(token, spot)| !spot.is_boundary(token));
            before.any(|(token, spot)| {
                token.kind == Kind::Gt && spot.follows(|bar, _| bar.kind == Kind::Pipe)
            })
        })
    }

    /// Whether the run of `++`, `--` and `!` before this spot comes before an operand, not after
    /// one.
    fn operators_are_prefixes(self) -> bool {
        let has_types = self.reader.settings.dialect.has_types();
        for (token, spot) in self.backwards() {
            if !matches!(token.kind, Kind::PlusPlus | Kind::MinusMinus | Kind::Bang) {
                return Spot { before: &self.before[..=spot.before.len()], ..self }
                    .expects_operand(false);
            }
            if token.starts_line() || token.kind == Kind::Bang && !has_types {
                return true;
            }
        }
        true
    }

    fn expects_operand_after_name(self, name: Token, new_line: bool) -> bool {
        match name.symbol() {
            Symbol::YIELD => {
                self.function_around(name).is_some_and(|function| function.is_generator)
            }
            Symbol::AWAIT => self
                .function_around(name)
                .map_or_else(|| self.awaits_at_top(), |function| function.is_async),
            Symbol::OF
                if self.group() == Kind::Paren && self.outside().is_some_and(Spot::follows_for) =>
            {
                self.follows(|token, spot| match token.kind {
                    // The second `of` of `for (a of of / 2)` is a name, and that of
                    // `for (let of of /a/)` is not.
                    Kind::Ident if token.is(Symbol::OF) => {
                        spot.back().is_none() || spot.declares() || spot.is_property()
                    }
                    kind => kind == Kind::Ident || kind.is_group() || spot.is_property(),
                })
            }
            _ => {
                new_line
                    && (self.declares()
                        || !name.starts_line()
                            && self.follows_keyword(&[Kind::Break, Kind::Continue]))
            }
        }
    }

    /// Whether a name here is declared by `var`, `let` or `const`.
    fn declares(self) -> bool {
        let declares = |token: Token, spot: Spot| {
            (matches!(token.kind, Kind::Var | Kind::Const) || token.is(Symbol::LET))
                && !spot.is_property()
        };
        if !self.follows(|token, _| token.kind == Kind::Comma) {
            return self.follows(declares);
        }
        for (token, spot) in self.backwards() {
            if declares(token, spot) {
                return true;
            }
            if spot.is_boundary(token) {
                break;
            }
        }
        false
    }

    /// Whether `token`, which stands here, is a semicolon or has one inserted before it.
    fn is_boundary(self, token: Token) -> bool {
        let after_operand = || {
            self.follows(|last, _| {
                !last.kind.is_name() || last.kind == Kind::Ident && !last.is(Symbol::LET)
            })
        };
        let is_infix = matches!(token.kind, Kind::In | Kind::Instanceof | Kind::Extends);
        let cannot_go_on =
            token.kind.only_starts_operand() || token.kind.is_reserved() && !is_infix;
        token.kind == Kind::Semicolon || token.starts_line() && cannot_go_on && after_operand()
    }

    /// Whether `type A = ...` or `let a: ...` ends here, which no operator can continue.
    fn ends_declared_type(self) -> bool {
        let Some((start, spot)) = self.backwards().find(|&(token, spot)| {
            let starts_anew = token.starts_line()
                && token.kind.is_group()
                && spot.follows(|last, _| last.kind == Kind::Ident || last.kind.is_group());
            matches!(token.kind, Kind::Eq | Kind::Colon) || starts_anew || spot.is_boundary(token)
        }) else {
            return false;
        };
        match start.kind {
            Kind::Colon => spot.follows(|name, spot| name.kind == Kind::Ident && spot.declares()),
            Kind::Eq => {
                let mut line =
                    spot.backwards().take_while(|&(token, spot)| !spot.is_boundary(token));
                line.any(|(name, spot)| {
                    name.kind == Kind::Ident && spot.follows(|word, _| word.is(Symbol::TYPE))
                })
            }
            _ => false,
        }
    }

    fn awaits_at_top(self) -> bool {
        if let Some(source_type) = self.reader.settings.source_type {
            return source_type == SourceType::Module;
        }
        let is_given_value = |pair: &[Token]| pair[0].is(Symbol::AWAIT) && pair[1].kind == Kind::Eq;
        !self.reader.pending.windows(2).take(10 * REACH).any(is_given_value)
    }

    /// Whether the braces that open here are followed by a statement.
    fn braces_end_statement(self, braces: Token, new_line: bool) -> bool {
        if let Some((head, spot)) = self.head_of_body() {
            let (first, spot) = spot
                .back()
                .filter(|(token, _)| token.is(Symbol::ASYNC) && !head.starts_line())
                .unwrap_or((head, spot));
            return spot.follows_keyword(&[Kind::Default])
                || spot.starts_statement(first.starts_line());
        }
        match self.back() {
            Some((last, _)) if last.kind == Kind::Arrow => true,
            _ if self.is_body_of_type_declaration() => true,
            Some((last, _)) if last.is(Symbol::DOLLAR) && braces.touches_previous() => false,
            // What follows a name on its line belongs to a macro.
            Some((last, _)) if last.kind == Kind::Ident && !braces.starts_line() => {
                new_line && !self.expects_operand(false)
            }
            _ => self.starts_statement(braces.starts_line()),
        }
    }

    /// Whether the braces that open here are those of an enum, an interface or a namespace.
    fn is_body_of_type_declaration(self) -> bool {
        let is_keyword = |word: Token, spot: Spot| {
            let is_contextual = [Symbol::INTERFACE, Symbol::NAMESPACE, Symbol::MODULE]
                .into_iter()
                .any(|each| word.is(each));
            (word.kind == Kind::Enum || is_contextual) && !spot.is_property()
        };
        let ends_head = |token: Token, spot: Spot| {
            token.kind == Kind::Semicolon
                || token.kind == Kind::Brace
                    && !spot.follows(|last, _| {
                        matches!(last.kind, Kind::Lt | Kind::Comma | Kind::Eq | Kind::Extends)
                    })
        };
        let mut head = self.backwards().take_while(|&(token, spot)| !ends_head(token, spot));
        self.reader.settings.dialect.has_types()
            && head.any(|(name, spot)| name.kind == Kind::Ident && spot.follows(is_keyword))
    }

    /// The `function` or `class` whose body opens here.
    fn head_of_body(self) -> Option<(Token, Spot<'a>)> {
        let has_types = self.reader.settings.dialect.has_types();
        if self.follows(|last, spot| {
            last.kind.is_name()
                && !matches!(
                    last.kind,
                    Kind::Ident
                        | Kind::Class
                        | Kind::Gt
                        | Kind::GtGt
                        | Kind::Void
                        | Kind::Null
                        | Kind::This
                )
                && !spot.is_property()
        }) {
            return None;
        }
        let (mut parens, mut bodies) = (0, 0);
        for (token, spot) in self.backwards() {
            match token.kind {
                _ if spot.is_property() => {}
                Kind::Function | Kind::Class if bodies > 0 => bodies -= 1,
                Kind::Function => return (parens > 0).then_some((token, spot)),
                Kind::Class => return Some((token, spot)),
                Kind::Paren => parens += 1,
                Kind::Brace
                    if spot.follows(|last, _| {
                        last.kind.is_punctuator() && last.kind != Kind::Gt
                            || last.kind == Kind::Extends
                    }) => {}
                // In `class A extends class {} {}`, the first body is another head's.
                Kind::Brace => bodies += 1,
                Kind::Extends => {}
                Kind::Semicolon => return None,
                Kind::Dot
                | Kind::QuestionDot
                | Kind::Hash
                | Kind::Star
                | Kind::New
                | Kind::Import
                | Kind::Super => {}
                Kind::This | Kind::Null | Kind::True | Kind::False => {}
                kind if (kind.is_punctuator() || kind.is_reserved()) && !has_types => return None,
                Kind::If
                | Kind::For
                | Kind::While
                | Kind::Switch
                | Kind::Catch
                | Kind::Else
                | Kind::Return => return None,
                _ => {}
            }
            if bodies > 0
                && matches!(token.kind, Kind::Function | Kind::Class)
                && token.starts_line()
            {
                return None;
            }
        }
        None
    }

    fn starts_statement(self, new_line: bool) -> bool {
        let Some((last, spot)) = self.back() else { return self.holds_statements() };
        match last.kind {
            kind if kind.is_word() && spot.is_property() => true,
            Kind::Semicolon => self.group() != Kind::Paren,
            Kind::Gt | Kind::GtGt => {
                new_line && self.reader.settings.dialect.has_types() && self.ends_declared_type()
            }
            Kind::Colon => self.holds_statements() && !spot.is_in_conditional(),
            Kind::Return | Kind::PlusPlus | Kind::MinusMinus => new_line,
            Kind::Ident if last.is(Symbol::YIELD) => new_line,
            Kind::Ident if last.is(Symbol::AWAIT) || last.is(Symbol::OF) => {
                !self.expects_operand(new_line)
            }
            Kind::Typeof | Kind::Void | Kind::Delete | Kind::New | Kind::In | Kind::Instanceof => {
                false
            }
            Kind::Case | Kind::Throw | Kind::Default | Kind::Extends | Kind::Var | Kind::Const => {
                false
            }
            kind => !kind.is_punctuator(),
        }
    }

    /// Whether a `?` before this spot still waits for its `:`.
    fn is_in_conditional(self) -> bool {
        let mut colons = 0;
        for (token, spot) in self.backwards() {
            match token.kind {
                Kind::Question if colons == 0 => return true,
                Kind::Question => colons -= 1,
                Kind::Colon => colons += 1,
                Kind::Semicolon | Kind::Case if !spot.is_property() => break,
                _ => {}
            }
        }
        false
    }

    fn holds_statements(self) -> bool {
        let Some(outside) = self.outside() else { return true };
        let new_line = || {
            let written = &self.reader.text[..self.reader.frames[self.depth].opener];
            ends_line(written)
        };
        match self.group() {
            Kind::Quote => true,
            Kind::Brace if matches!(outside.group(), Kind::Template | Kind::Jsx) => false,
            Kind::Brace => {
                outside.follows(|last, _| matches!(last.kind, Kind::Arrow | Kind::Hash))
                    || outside.starts_statement(new_line())
                    || outside
                        .follows(|last, _| matches!(last.kind, Kind::Gt | Kind::GtGt | Kind::Void))
                        && (outside.head_of_body().is_some()
                            || outside.function_before_body().is_some())
            }
            _ => false,
        }
    }

    fn function_around(self, name: Token) -> Option<Function> {
        std::iter::successors(Some(self), |spot| spot.outside()).find_map(|spot| {
            let arrow = (spot.depth == self.depth)
                .then_some((name, self))
                .into_iter()
                .chain(spot.backwards())
                .take_while(|&(token, spot)| token.kind != Kind::Comma && !spot.is_boundary(token))
                .find(|(token, _)| token.kind == Kind::Arrow);
            match arrow {
                Some((_, spot)) => spot.function_before(),
                None if spot.group() == Kind::Brace => spot.outside()?.function_before_body(),
                None => None,
            }
        })
    }

    fn function_before_body(self) -> Option<Function> {
        let mut spot = self;
        if self.reader.settings.dialect.has_types()
            && !self.follows(|last, _| last.kind == Kind::Arrow)
        {
            let return_type = self.backwards().take_while(|(token, _)| {
                !matches!(token.kind, Kind::Semicolon | Kind::Brace | Kind::Function)
            });
            let colon = return_type.take(20).find(|(token, spot)| {
                token.kind == Kind::Colon && spot.follows(|last, _| last.kind == Kind::Paren)
            });
            spot = colon.map_or(self, |(_, spot)| spot);
        }
        let (last, before) = spot.back()?;
        let control =
            before.follows_keyword(&[Kind::If, Kind::While, Kind::With, Kind::Switch, Kind::Catch])
                || before.follows_for();
        if last.kind == Kind::Paren && !control { spot.function_before() } else { None }
    }

    /// The modifiers of the function whose parameters end here.
    fn function_before(self) -> Option<Function> {
        let mut function = Function::default();
        for (token, _) in self.backwards().take(5) {
            match token.kind {
                Kind::Star => function.is_generator = true,
                Kind::Ident if token.is(Symbol::ASYNC) => function.is_async = true,
                Kind::Hash => {}
                kind if kind.is_punctuator() || kind == Kind::Brace => break,
                _ => {}
            }
        }
        Some(function)
    }
}

#[derive(Default)]
struct Function {
    is_async: bool,
    is_generator: bool,
}

/// Whether a text ends in a line break, with only white space and comments after it.
fn ends_line(mut text: &str) -> bool {
    loop {
        text = text.trim_end_matches([' ', '\t']);
        match text.strip_suffix("*/").and_then(|rest| rest.rsplit_once("/*")) {
            Some((_, comment)) if comment.contains(['\n', '\r']) => return true,
            Some((before, _)) => text = before,
            None => return text.ends_with(['\n', '\r']),
        }
    }
}
