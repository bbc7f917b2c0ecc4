//! Letting somebody else take over reading at a punctuator.

use super::Reader;
use crate::diagnostic::Problem;
use crate::syntax::{File, Kind, Position, Syntax, Token, punctuator};

pub trait Readtable {
    fn has_entry(&self, character: char) -> bool;

    /// Runs the entry for the character at `offset`. It gives its tokens and where they end, or
    /// declines.
    fn read(
        &self,
        offset: usize,
        text: &mut dyn Text,
    ) -> Result<Option<(Vec<Token>, usize)>, Problem>;
}

/// What an entry can do with the file that is being read.
pub trait Text {
    /// With the position of its first byte.
    fn file(&self) -> (&File, Position);

    fn syntax(&mut self) -> &mut Syntax;

    /// The token at or after `offset` as the reader would give it, and where it ends.
    fn token_at(
        &mut self,
        offset: usize,
        may_be_regex: bool,
    ) -> Result<Option<(Token, usize)>, String>;
}

impl Reader<'_> {
    /// Runs the entry for the next character, if there is one, and says whether it read anything.
    #[cold]
    pub(super) fn readtable_entry(&mut self) -> bool {
        let Some(readtable) =
            self.settings.readtable.filter(|readtable| readtable.has_entry(self.byte(0) as char))
        else {
            return false;
        };
        let (start, flags, comments) = (self.at, self.flags, self.comments);
        let outcome = readtable.read(start, self);
        (self.at, self.flags, self.comments) = (start, flags, comments);
        match outcome {
            Ok(None) => return false,
            Ok(Some((mut tokens, end))) => {
                self.at = end.max(start + 1);
                if let Some(first) = tokens.first_mut() {
                    *first = self.led(*first);
                }
                self.pending.extend(tokens);
            }
            Err(problem) => self.abandon(problem),
        }
        true
    }
}

impl Text for Reader<'_> {
    fn file(&self) -> (&File, Position) {
        (self.file, self.base)
    }

    fn syntax(&mut self) -> &mut Syntax {
        self.syntax
    }

    fn token_at(
        &mut self,
        offset: usize,
        may_be_regex: bool,
    ) -> Result<Option<(Token, usize)>, String> {
        let (kept, frames, problems) = (self.pending.len(), self.frames.len(), self.problems.len());
        self.at = offset;
        self.open(Kind::End, self.at);
        // The token before decides how a slash is read.
        let before = if may_be_regex { Kind::Comma } else { Kind::This };
        self.pending.push(Token::new(before, self.site(self.at, self.at)));
        self.skip_trivia();
        let balanced = match punctuator(self.rest().as_bytes()) {
            _ if self.at_end() => true,
            Some((kind, _)) if kind != Kind::Dot => self.punctuation().is_ok(),
            _ => self.tree().is_ok(),
        };
        let token = self.pending.get(kept + 1).copied();
        self.pending.truncate(kept);
        self.frames.truncate(frames);
        if let Some(problem) = self.problems.drain(problems..).next() {
            return Err(problem.message);
        }
        if !balanced {
            return Err("the delimiters here do not balance".to_owned());
        }
        Ok(token.map(|token| (token, self.at)))
    }
}
