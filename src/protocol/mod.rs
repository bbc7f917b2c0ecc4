//! What the core needs from the world: files, and somebody to run JavaScript.
//!
//! js/protocol/index.d.ts documents the messages.

mod readtable;
pub mod wire;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

pub(crate) use readtable::Sweet07Readtable;
use wire::{WireToken, WireValue};

pub trait Host {
    /// The file that `specifier` names in the file `importer`, as Node and TypeScript find it.
    fn resolve(&self, specifier: &str, importer: &str) -> Option<String>;

    /// The file that has the types of that module, where there is such a thing.
    fn resolve_types(&self, _specifier: &str, _importer: &str) -> Option<String> {
        None
    }

    /// The text of a file, or at least its first `limit` bytes if there is a limit.
    fn read(&self, path: &str, limit: Option<usize>) -> Option<String>;

    /// Hands a request to JavaScript, and answers its queries with `serve` until it replies.
    fn call(&self, request: &Request, serve: &mut dyn FnMut(Query) -> Answer) -> Reply;
}

pub type Answer = Result<AnswerValue, String>;

pub enum AnswerValue {
    Json(Box<RawValue>),
    /// A host may have a cheaper form for these.
    Tokens(Vec<WireToken>),
}

impl AnswerValue {
    pub fn into_json(self) -> Box<RawValue> {
        match self {
            AnswerValue::Json(json) => json,
            AnswerValue::Tokens(tokens) => wire::raw(&tokens),
        }
    }
}

/// An answer as the host receives it.
pub fn answer_message(answer: Answer) -> String {
    match answer {
        Ok(value) => format!(r#"{{"type":"answer","value":{}}}"#, value.into_json()),
        Err(failure) => serde_json::json!({ "type": "answer", "failure": failure }).to_string(),
    }
}

#[derive(Serialize)]
pub struct Import {
    pub local: String,
    pub specifier: String,
    pub name: String,
    pub importer: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    pub id: u32,
    pub code: String,
    pub awaits: bool,
    pub shares_with_awaiting: bool,
    pub file: Option<String>,
    pub templates: Vec<Vec<wire::WireItem>>,
    pub imports: Vec<Import>,
}

#[derive(Serialize)]
pub struct Call {
    pub procedure: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub define: Option<Description>,
    pub file: Option<String>,
}

pub type Bindings = BTreeMap<String, Option<WireValue>>;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Input {
    Case { bindings: Bindings },
    Condition { bindings: Bindings },
    Primitive { tokens: Vec<WireToken> },
    Transformer { name: WireToken, cursor: u32 },
    Operator { operands: Vec<WireToken> },
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Request {
    Resolve {
        specifiers: Vec<String>,
        importer: Option<String>,
    },
    Readtable {
        index: u32,
        base: u32,
    },
    Verify {
        facts: serde_json::Value,
    },
    #[serde(untagged)]
    Run {
        #[serde(flatten)]
        input: Input,
        #[serde(flatten)]
        call: Call,
    },
}

impl Request {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("requests are plain data")
    }
}

#[derive(Default)]
pub struct HostError {
    pub message: String,
    pub mismatch: bool,
    pub fatal: bool,
    pub at: Option<WireToken>,
    pub line: Option<usize>,
    pub unbound: Option<String>,
}

pub enum Reply {
    Tokens { tokens: Vec<WireToken>, cursor: Option<u32>, files: Vec<String> },
    Value { value: serde_json::Value, files: Vec<String> },
    Error(Box<HostError>),
}

impl Reply {
    pub fn failure(message: impl Into<String>) -> Reply {
        Reply::Error(Box::new(HostError {
            message: message.into(),
            fatal: true,
            ..HostError::default()
        }))
    }
}

pub enum Query {
    Next { cursor: u32 },
    Store { tokens: Vec<WireToken> },
    Parse { cursor: u32, class: String },
    Rest { cursor: u32 },
    Expand { tokens: Vec<WireToken> },
    Match { pattern: Vec<WireToken>, tokens: Vec<WireToken>, whole: bool, reverse: bool },
    Text { tokens: Vec<WireToken> },
    Tree { tokens: Vec<WireToken> },
    Read { text: String },
    Source { path: String, text: String },
    Static { token: WireToken },
    Locate { at: Option<WireToken> },
    Warn { message: String, at: Option<WireToken>, lasting: bool },
    Produce { text: String, lasting: bool },
    Lift { tokens: Vec<WireToken>, key: Option<String> },
    Import { specifier: String, name: Option<String> },
    Declarations { names: Vec<String>, position: u32, meaning: String, follow: bool },
    Declared { cursor: u32, kind: String },
    Assume { facts: serde_json::Value },
    Token { index: u32, regex: bool },
}

/// What the host says while a request is open.
pub enum Incoming {
    Reply(Reply),
    Query(Query),
}

/// The fields of all messages at once: serde would buffer every token to find an enum's tag.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Fields {
    r#type: String,
    tokens: Vec<WireToken>,
    pattern: Vec<WireToken>,
    token: Option<WireToken>,
    at: Option<WireToken>,
    cursor: Option<u32>,
    index: u32,
    line: Option<usize>,
    value: serde_json::Value,
    message: String,
    class: String,
    path: String,
    text: String,
    unbound: Option<String>,
    files: Vec<String>,
    mismatch: bool,
    fatal: bool,
    whole: bool,
    reverse: bool,
    regex: bool,
    lasting: bool,
    key: Option<String>,
    name: Option<String>,
    specifier: String,
    names: Vec<String>,
    position: u32,
    meaning: String,
    follow: bool,
    kind: String,
}

impl Incoming {
    pub fn from_json(json: &str) -> Incoming {
        let fields: Fields = match wire::from_json(json) {
            Ok(fields) => fields,
            Err(error) => {
                return Incoming::Reply(Reply::failure(format!(
                    "its result is not syntax ({error})"
                )));
            }
        };
        let Fields {
            tokens,
            pattern,
            at,
            index,
            line,
            value,
            message,
            class,
            text,
            unbound,
            mismatch,
            fatal,
            whole,
            reverse,
            regex,
            ..
        } = fields;
        let cursor = fields.cursor.unwrap_or(u32::MAX);
        Incoming::Query(match (fields.r#type.as_str(), fields.token) {
            ("tokens", _) => {
                return Incoming::Reply(Reply::Tokens {
                    tokens,
                    cursor: fields.cursor,
                    files: fields.files,
                });
            }
            ("value", _) => return Incoming::Reply(Reply::Value { value, files: fields.files }),
            ("error", _) => {
                return Incoming::Reply(Reply::Error(Box::new(HostError {
                    message,
                    mismatch,
                    fatal,
                    at,
                    line,
                    unbound,
                })));
            }
            ("next", _) => Query::Next { cursor },
            ("store", _) => Query::Store { tokens },
            ("parse", _) => Query::Parse { cursor, class },
            ("rest", _) => Query::Rest { cursor },
            ("expand", _) => Query::Expand { tokens },
            ("match", _) => Query::Match { pattern, tokens, whole, reverse },
            ("text", _) => Query::Text { tokens },
            ("tree", _) => Query::Tree { tokens },
            ("read", _) => Query::Read { text },
            ("source", _) => Query::Source { path: fields.path, text },
            ("static", Some(token)) => Query::Static { token },
            ("locate", _) => Query::Locate { at },
            ("warn", _) => Query::Warn { message, at, lasting: fields.lasting },
            ("produce", _) => Query::Produce { text, lasting: fields.lasting },
            ("lift", _) => Query::Lift { tokens, key: fields.key },
            ("import", _) => Query::Import { specifier: fields.specifier, name: fields.name },
            ("declarations", _) => Query::Declarations {
                names: fields.names,
                position: fields.position,
                meaning: fields.meaning,
                follow: fields.follow,
            },
            ("declared", _) => Query::Declared { cursor, kind: fields.kind },
            ("assume", _) => Query::Assume { facts: value },
            ("token", _) => Query::Token { index, regex },
            (other, _) => {
                return Incoming::Reply(Reply::failure(format!(
                    "the host sent an unknown message, `{other}`"
                )));
            }
        })
    }
}
