//! The readtables of sweet.js 0.7: JavaScript that takes over reading at a punctuator.

use serde_json::json;

use super::Reader;
use crate::diagnostic::Problem;
use crate::host::wire::{self, WireToken};
use crate::host::{Answer, Query, Reply, Request};
use crate::syntax::{Kind, Position, Token};

impl Reader<'_> {
    /// Runs the entry for the next character, if there is one, and says whether it read anything.
    #[cold]
    pub(super) fn readtable_entry(&mut self) -> bool {
        let Some((_, host)) = self
            .settings
            .readtable
            .filter(|(characters, _)| characters.contains(self.byte(0) as char))
        else {
            return false;
        };
        let (start, flags, comments) = (self.at, self.flags, self.comments);
        let request =
            Request::Readtable { index: self.file.utf16_offset(start as u32), base: self.base };
        let reply = host.call(&request, &mut |query| self.serve(query));
        (self.at, self.flags, self.comments) = (start, flags, comments);
        let site = self.site(start, start + 1);
        let outcome = match reply {
            Reply::Value { .. } => return false,
            Reply::Error(error) => {
                let at = error
                    .at
                    .as_ref()
                    .filter(|at| at.start != 0)
                    .map(|at| self.position_from_host(at.start));
                Err(Problem::new(
                    at.map_or(site, |start| crate::syntax::Site { start, end: start, ..site }),
                    error.message,
                ))
            }
            Reply::Tokens { mut tokens, cursor, .. } => {
                self.at = self.file.byte_offset(cursor.unwrap_or(0)).max(start + 1);
                self.move_positions(&mut tokens, &Self::position_from_host);
                wire::decode(&tokens, self.syntax, site, &mut |_| crate::syntax::Context::ROOT)
            }
        };
        match outcome {
            Ok(mut tokens) => {
                if let Some(first) = tokens.first_mut() {
                    *first = self.led(*first);
                }
                self.pending.extend(tokens);
            }
            Err(problem) => self.abandon(problem),
        }
        true
    }

    /// Entries count in UTF-16 units.
    fn position_from_host(&self, position: Position) -> Position {
        self.base + self.file.byte_offset(position.saturating_sub(self.base)) as u32
    }

    fn position_for_host(&self, position: Position) -> Position {
        self.base + self.file.utf16_offset(position.saturating_sub(self.base))
    }

    fn move_positions(
        &self,
        tokens: &mut [WireToken],
        convert: &dyn Fn(&Self, Position) -> Position,
    ) {
        wire::for_each_token(tokens, &mut |token| {
            if token.start != 0 {
                (token.start, token.end) = (convert(self, token.start), convert(self, token.end));
            }
        });
    }

    fn serve(&mut self, query: Query) -> Answer {
        let Query::Token { index, regex } = query else {
            return Err("a readtable can only read tokens".to_owned());
        };
        let (kept, frames, problems) = (self.pending.len(), self.frames.len(), self.problems.len());
        self.at = self.file.byte_offset(index);
        self.open(Kind::End, self.at);
        // The token before decides how a slash is read.
        self.pending.push(Token::new(
            if regex { Kind::Comma } else { Kind::This },
            self.site(self.at, self.at),
        ));
        self.skip_trivia();
        let at_end = self.at_end();
        let balanced = match super::punctuator(self.rest().as_bytes()) {
            _ if at_end => true,
            Some((kind, _)) if kind != Kind::Dot => self.punctuation().is_ok(),
            _ => self.tree().is_ok(),
        };
        let mut tokens: Vec<WireToken> = self
            .pending
            .get(kept + 1)
            .map(|&token| wire::encode(token, self.syntax))
            .into_iter()
            .collect();
        self.pending.truncate(kept);
        self.frames.truncate(frames);
        if let Some(problem) = self.problems.drain(problems..).next() {
            return Err(problem.message);
        }
        if !balanced {
            return Err("the delimiters here do not balance".to_owned());
        }
        self.move_positions(&mut tokens, &Self::position_for_host);
        let index = self.file.utf16_offset(self.at as u32);
        Ok(wire::raw(&tokens.pop().map(|token| json!({ "token": token, "index": index }))))
    }
}
