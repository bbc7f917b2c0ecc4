//! The readtables of sweet.js 0.7, whose entries are JavaScript and count in UTF-16 units.

use serde_json::json;

use super::wire::{self, WireToken};
use super::{Answer, AnswerValue, Host, Query, Reply, Request};
use crate::diagnostic::Problem;
use crate::reader::{Readtable, Text};
use crate::syntax::{Context, Position, Site, Token};

pub struct Sweet07Readtable<'a> {
    /// Those that have an entry.
    pub characters: &'a str,
    pub host: &'a dyn Host,
}

impl Readtable for Sweet07Readtable<'_> {
    fn has_entry(&self, character: char) -> bool {
        self.characters.contains(character)
    }

    fn read(
        &self,
        offset: usize,
        text: &mut dyn Text,
    ) -> Result<Option<(Vec<Token>, usize)>, Problem> {
        let (file, base) = text.file();
        let start = base + offset as Position;
        let site = Site { start, end: start + 1, context: Context::ROOT };
        let request = Request::Readtable { index: file.utf16_offset(offset as u32), base };
        match self.host.call(&request, &mut |query| serve(query, text)) {
            Reply::Value { .. } => Ok(None),
            Reply::Error(error) => {
                let at = error.at.filter(|at| at.start != 0).map(|at| from_host(text, at.start));
                Err(Problem::new(
                    at.map_or(site, |start| Site { start, end: start, ..site }),
                    error.message,
                ))
            }
            Reply::Tokens { mut tokens, cursor, .. } => {
                let end = text.file().0.byte_offset(cursor.unwrap_or(0));
                move_positions(&mut tokens, |position| from_host(text, position));
                Ok(Some((wire::decode(&tokens, text.syntax(), site, &mut |_| Context::ROOT)?, end)))
            }
        }
    }
}

fn serve(query: Query, text: &mut dyn Text) -> Answer {
    let Query::Token { index, regex } = query else {
        return Err("a readtable can only read tokens".to_owned());
    };
    let Some((token, end)) = text.token_at(text.file().0.byte_offset(index), regex)? else {
        return Ok(AnswerValue::Json(wire::raw(&())));
    };
    let mut tokens = [wire::encode(token, text.syntax())];
    let (file, base) = text.file();
    move_positions(&mut tokens, |position| base + file.utf16_offset(position.saturating_sub(base)));
    let found = json!({ "token": tokens[0], "index": file.utf16_offset(end as u32) });
    Ok(AnswerValue::Json(wire::raw(&found)))
}

fn from_host(text: &dyn Text, position: Position) -> Position {
    let (file, base) = text.file();
    base + file.byte_offset(position.saturating_sub(base)) as Position
}

fn move_positions(tokens: &mut [WireToken], convert: impl Fn(Position) -> Position) {
    wire::for_each_token(tokens, &mut |token| {
        if token.start != 0 {
            (token.start, token.end) = (convert(token.start), convert(token.end));
        }
    });
}
