//! What a syntax error has to do with macros. All of it looks back over the tokens of the output.

use super::{Grammar, Parser};
use crate::definition::Form;
use crate::diagnostic::{Problem, Result, Stop, closest};
use crate::hygiene::{Name, Roles};
use crate::module::{HOW_TO_OFFER, STANDARD_MACROS, Visited, import_items};
use crate::syntax::{Context, Kind, OutputIndex, Symbol, Syntax, Token};

/// A token that has been placed. A group is its opener.
#[derive(Clone, Copy)]
enum Passed {
    /// In the list that has been reached.
    Sibling(Token),
    /// The walk leaves this group.
    Around(Token),
}

impl Parser<'_> {
    pub(super) fn with_hints(&self, mut problem: Problem, found: Token) -> Problem {
        // A reading on trial fails too often to look into other files.
        if !self.allows(Grammar::TENTATIVE)
            && let Some(hint) = self.suspects(found).into_iter().find_map(|(name, first)| {
                self.missed_import(&name, first).or_else(|| self.missed_macro(&name, first))
            })
        {
            problem.message = format!("{}; {hint}", problem.message);
        }
        self.with_origin(problem, self.placed(self.start().previous()))
    }

    fn backwards(&self) -> impl Iterator<Item = Passed> + Clone {
        let placed = self.output.tokens.since(OutputIndex::FIRST).iter().rev();
        let mut depth = 0;
        placed.map(|&at| self.syntax[at]).filter_map(move |token| {
            if token.kind == Kind::End {
                depth += 1;
            } else if token.kind.is_group() && depth == 0 {
                return Some(Passed::Around(token));
            } else if token.kind.is_group() {
                depth -= 1;
            }
            (depth == 0).then_some(Passed::Sibling(token))
        })
    }

    /// The names that may have been meant as uses, each with its first token: the punctuators or
    /// the word at the fault, the word before it and its groups, and the word before the group that
    /// it is in.
    fn suspects(&self, found: Token) -> Vec<(String, Token)> {
        let siblings = self.backwards().map_while(|passed| match passed {
            Passed::Sibling(token) => Some(token),
            Passed::Around(_) => None,
        });
        let mut suspects = Vec::new();
        if let Some(previous) = siblings.clone().next().filter(|previous| {
            previous.kind.is_punctuator() && found.kind.is_punctuator() && found.touches_previous()
        }) {
            suspects.push(([previous.kind.spelling(), found.kind.spelling()].concat(), previous));
        }
        let outside = self.backwards().skip(siblings.clone().count()).map(Passed::token);
        let words = [
            word_before_groups(siblings),
            Some(found).filter(|found| found.kind == Kind::Ident),
            word_before_groups(outside),
        ];
        suspects
            .extend(words.into_iter().flatten().map(|word| (self.syntax.text(word).into(), word)));
        suspects
    }

    /// For a name that a file without the directive keeps from being a macro.
    fn missed_import(&self, name: &str, first: Token) -> Option<String> {
        import_items(&self.syntax, self.file).iter().find_map(|item| {
            let entry =
                item.entries.iter().find(|entry| item.is_import() && entry.alias == name)?;
            let specifier = item.path(&self.syntax);
            let path = self.path_of(&specifier).filter(|_| first.context == Context::ROOT)?;
            let is_hidden = !self.loader.offers_macros(&path)
                && self.loader.would_offer(&path, &entry.name, &mut Visited::default());
            is_hidden.then(|| {
                format!("`{name}` is a macro, but `{specifier}` does not offer any; {HOW_TO_OFFER}")
            })
        })
    }

    /// For a name that means nothing here.
    fn missed_macro(&self, name: &str, first: Token) -> Option<String> {
        let scope = self.nesting.scope;
        let is_macro = |symbol: &Symbol| {
            let name = Name { symbol: *symbol, context: first.context };
            let mut definitions = self.scopes.definitions_named(scope, name);
            definitions.any(|id| !self.definitions[id].roles().contains(Roles::PASSIVE))
        };
        if self.scopes.resolve(scope, Name::of(first), true).is_some()
            || self.syntax.symbols.get(name).is_some_and(|symbol| is_macro(&symbol))
        {
            return None;
        }
        let in_scope = self.scopes.macro_symbols().filter(is_macro);
        if let Some(guess) = closest(name, in_scope.map(|symbol| &self.syntax.symbols[symbol])) {
            return Some(format!("did you mean the macro `{guess}`?"));
        }
        let standard = self.path_of(STANDARD_MACROS)?;
        self.loader.would_offer(&standard, name, &mut Visited::default()).then(|| {
            let entry = if first.kind == Kind::Ident { name.into() } else { format!("({name})") };
            format!("`{name}` needs `import {{ {entry} }} from \"{STANDARD_MACROS}\"`")
        })
    }

    fn path_of(&self, specifier: &str) -> Option<String> {
        let importer = self.loader.importer(self.syntax.sources.first().name.as_deref());
        self.loader.resolve(specifier, &importer, true)
    }

    /// At an `await` or `yield` that is no operator here. It was meant as one if it has an operand
    /// and a template has put a function around it.
    #[cold]
    pub(super) fn refuse_captured_suspension(&self) -> Result<()> {
        let (word, next) = (self.token, self.peek());
        let outer = if word.is(Symbol::AWAIT) { Grammar::IN_ASYNC } else { Grammar::IN_GENERATOR };
        let may_be_name = !self.allows(Grammar::STRICT | outer)
            || self.scopes.resolve(self.nesting.scope, Name::of(word), true).is_some();
        let has_operand = self.stands_before_operand() || !may_be_name && next.kind != Kind::Arrow;
        if self.skimming || self.uses.steps() == 0 || !has_operand {
            return Ok(());
        }
        let function = self.function_around().filter(|function| function.context != word.context);
        let Some((function, expansion)) =
            function.and_then(|token| Some((token, self.scopes.marking_of(token.context)?)))
        else {
            return Ok(());
        };
        let message = format!(
            "`{}` cannot stand here: the macro `{}` puts it in a function that is not {}",
            self.syntax.text(word),
            &self.syntax.symbols[expansion.name],
            if word.is(Symbol::AWAIT) { "async" } else { "a generator" },
        );
        let problem = Problem::new(word.site(), message).note(function.site(), "the function");
        Err(Stop::Syntax(Box::new(problem)))
    }

    /// The `=>`, the `function` or a method's brace.
    fn function_around(&self) -> Option<Token> {
        let mut walk = self.backwards();
        // Whether the walk is still in the item or statement that it started in.
        let mut is_near = true;
        loop {
            match walk.next()? {
                Passed::Sibling(token) => match token.kind {
                    Kind::Arrow | Kind::Function if is_near => return Some(token),
                    Kind::Semicolon | Kind::Comma | Kind::Brace => is_near = false,
                    _ => {}
                },
                Passed::Around(group) => {
                    let mut head = walk.clone().map(|passed| passed.token().kind);
                    let is_method = group.kind == Kind::Brace
                        && head.next() == Some(Kind::Paren)
                        && head
                            .next()
                            .is_some_and(|key| matches!(key, Kind::Ident | Kind::Bracket));
                    if is_method {
                        return Some(group);
                    }
                    is_near = true;
                }
            }
        }
    }

    /// Says what the token before an unexpected one has to do with macros.
    fn with_origin(&self, problem: Problem, previous: Token) -> Problem {
        let name = self.syntax.text(previous);
        if self
            .scopes
            .definitions_named(self.nesting.scope, Name::of(previous))
            .any(|id| self.definitions[id].form == Form::Class)
        {
            return problem.note(
                previous.site(),
                format!("`{name}` is a class, which is used in patterns, as in `$x:{name}`"),
            );
        }
        let what = if name.is_empty() { "what stands".to_owned() } else { format!("the `{name}`") };
        match self
            .scopes
            .marking_of(previous.context)
            .filter(|_| previous.context != problem.site.context)
        {
            Some(expansion) => problem.note(
                expansion.used_at,
                format!(
                    "{what} before it comes from the expansion of `{}`",
                    &self.syntax.symbols[expansion.name]
                ),
            ),
            None => problem,
        }
    }

    pub(super) fn use_before_definition(&self) -> Option<Problem> {
        let previous = self.placed(self.start().previous());
        let definition = self
            .scopes
            .defined_later(self.nesting.scope, Name::of(previous))
            .filter(|_| !self.skimming && previous.kind.is_name())?;
        let message = format!(
            "the macro `{}` is used before its definition; only code inside delimiters can do that",
            self.syntax.text(previous)
        );
        Some(
            Problem::new(previous.site(), message)
                .note(self.definitions[definition].site, "it is defined here"),
        )
    }
}

/// Whether some tokens are no JavaScript, and have one of the shapes of `suspects`. A body with such
/// is opened, since the next tool could not tell which macro is missing.
#[inline]
pub(super) fn may_get_hint([first, second, third]: &[Token; 3], syntax: &Syntax) -> bool {
    use Kind::*;
    // This is asked of every token, and one branch that is seldom taken costs least.
    let is_pair = (first.kind == Ident) & ((second.kind == Ident) | (third.kind == Brace));
    if !(is_pair | (first.kind == Pipe)) {
        return false;
    }
    match (first.kind, second.kind, third.kind) {
        (Pipe, Gt, _) => true,
        // These are the attributes of an element.
        (Ident, Ident, Eq | Gt | Slash | Ident) => false,
        (Ident, Ident, _) => {
            first.symbol().is_plain_name()
                && second.symbol().is_plain_name()
                && !second.starts_line()
        }
        (Ident, Paren, Brace) => {
            let mut kinds = syntax.children(*third).map(|token| token.kind);
            kinds.find(|kind| matches!(kind, Arrow | Eq | Semicolon | Return)) == Some(Arrow)
        }
        _ => false,
    }
}

impl Passed {
    fn token(self) -> Token {
        let (Passed::Sibling(token) | Passed::Around(token)) = self;
        token
    }
}

/// Of tokens in reverse. A word after a dot is no use.
fn word_before_groups(tokens: impl Iterator<Item = Token>) -> Option<Token> {
    let mut tokens = tokens.skip_while(|token| token.kind.is_group());
    let word = tokens.next().filter(|word| word.kind == Kind::Ident)?;
    let is_member =
        tokens.next().is_some_and(|dot| matches!(dot.kind, Kind::Dot | Kind::QuestionDot));
    (!is_member).then_some(word)
}
