//! Errors and warnings. A [`Problem`] points at tokens; a [`Diagnostic`] is one worded for people,
//! with files and lines.

mod frame;
mod sink;
mod stop;
mod suggest;

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;

use crate::syntax::{Site, Sources};

pub use sink::Diagnostics;
pub use stop::{Result, Stop, mistake, wrong};
pub use suggest::{closest, join_with_or};

/// How many diagnostics a thrown message shows, and in about how many bytes.
const SHOWN: usize = 20;
const LONGEST_MESSAGE: usize = 3500;
const LONGEST_WORDING: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    /// It fails no compile, and keeps no module from loading.
    Warning,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    pub site: Site,
    pub message: String,
    pub notes: Vec<(Site, String)>,
    pub rules: Vec<RuleReport>,
    /// Whether it is one that any parser of JavaScript would find.
    pub is_syntax: bool,
}

impl Problem {
    pub fn new(site: Site, message: impl Into<String>) -> Problem {
        Problem {
            severity: Severity::Error,
            site,
            message: message.into(),
            notes: Vec::new(),
            rules: Vec::new(),
            is_syntax: false,
        }
    }

    pub fn warning(site: Site, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Warning, ..Problem::new(site, message) }
    }

    pub fn note(mut self, site: Site, message: impl Into<String>) -> Problem {
        self.notes.push((site, message.into()));
        self
    }

    pub fn resolve(self, sources: &Sources) -> Diagnostic {
        let note = |(site, message)| Note { message, place: Place::of(site, sources) };
        let mut message = self.message;
        if message.len() > LONGEST_WORDING {
            message.truncate(message.floor_char_boundary(LONGEST_WORDING));
            message.push('…');
        }
        Diagnostic {
            severity: self.severity,
            message,
            place: Place::of(self.site, sources),
            notes: self.notes.into_iter().map(note).collect(),
            frame: frame::frame(self.site, sources),
            rules: self.rules,
            site: self.site,
            is_syntax: self.is_syntax,
        }
    }
}

/// Lines and columns count from 1, columns in UTF-16 units.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

impl Place {
    pub fn of(site: Site, sources: &Sources) -> Place {
        let (file, offset) = sources.locate(site.start);
        let (line, column) = file.line_and_column(offset);
        let (end_line, end_column) =
            file.line_and_column(offset + sources.slice(site.start, site.end).len() as u32);
        Place {
            file: file.display_name().to_owned(),
            line: line + 1,
            column: column + 1,
            end_line: end_line + 1,
            end_column: end_column + 1,
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Note {
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
}

/// How far one rule of a failed use got.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RuleReport {
    pub rule: String,
    pub place: Place,
    pub stopped_at: Place,
    pub message: String,
    pub bindings: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
    pub notes: Vec<Note>,
    pub frame: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<RuleReport>,
    /// In the compile that found it.
    #[serde(skip)]
    pub(crate) site: Site,
    #[serde(skip)]
    pub(crate) is_syntax: bool,
}

impl Diagnostic {
    fn summary(&self) -> String {
        format!("{}: {}", self.place, self.message)
    }
}

/// The message of the error that a failed compile throws. Nothing if there are only warnings.
pub fn render(diagnostics: &[Diagnostic]) -> Option<String> {
    let diagnostics: Vec<_> =
        diagnostics.iter().filter(|each| each.severity == Severity::Error).collect();
    let mut out = String::new();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let mut entry = format!("{}\n{}", diagnostic.summary(), diagnostic.frame);
        for note in &diagnostic.notes {
            let _ = write!(entry, "\n  {}: {}", note.place, note.message);
        }
        if index > 0 {
            out.push_str("\n\n");
            if index == SHOWN || out.len() + entry.len() > LONGEST_MESSAGE {
                let _ = write!(
                    out,
                    "and {} more, in the error's `diagnostics`",
                    diagnostics.len() - index
                );
                break;
            }
        }
        out.push_str(&entry);
    }
    (!diagnostics.is_empty()).then_some(out)
}
