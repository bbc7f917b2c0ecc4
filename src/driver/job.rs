//! What the core is asked to do, and what it gives back. js/protocol/index.d.ts describes the
//! fields.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::diagnostic::Diagnostic;
use crate::expand::Products;
use crate::module::Module;
use crate::protocol::wire::WireToken;
use crate::syntax::SourceType;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Task {
    #[default]
    Compile,
    Load,
    Evaluable,
    Read,
    Screen,
    Parse,
    Expand,
    Trace,
    Analyze,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Job {
    pub task: Task,
    pub filename: Option<String>,
    pub cwd: String,
    pub bundled_macros: Option<String>,
    pub source_type: Option<SourceType>,
    pub source_map: bool,
    pub input_source_map: Option<String>,
    pub modules: Vec<Option<String>>,
    pub tolerant: bool,
    pub max_expands: Option<u32>,
    pub step_hygiene: bool,
    pub explain: bool,
    pub pass_through: bool,
    pub keep_layout: bool,
    pub strip_types: bool,
    pub rewrite_extensions: bool,
    pub indent: Option<u8>,
    pub resolves: bool,
    pub readtable: String,
    pub tokens: Option<Vec<WireToken>>,
    pub files: FxHashMap<String, String>,
    pub probe: Option<u32>,
    pub abandoned: Vec<(u32, u32)>,
    pub is_checking: bool,
    /// Whether this loads a module for an analysis.
    #[serde(skip)]
    pub serves_analysis: bool,
}

impl Job {
    pub(crate) fn contains_damage(&self) -> bool {
        self.task == Task::Analyze || self.serves_analysis
    }

    pub(crate) fn keeps_layout(&self) -> bool {
        // A readtable's tokens say nothing of the text that they were read from.
        self.keep_layout && !self.strip_types && self.readtable.is_empty()
    }

    /// Whether code without macros needs no checking and no change.
    pub(crate) fn only_copies_plain_code(&self) -> bool {
        self.task == Task::Compile
            && self.pass_through
            && self.keeps_layout()
            && !(self.tolerant || self.rewrite_extensions)
            && self.max_expands.is_none()
    }
}

#[derive(Clone, Default, Serialize)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    pub dependencies: Vec<String>,
    pub products: Products,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub untouched: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Box<RawValue>>,
}

#[derive(Clone, Default)]
pub struct Outcome {
    pub report: Report,
    pub code: Option<String>,
    pub source_map: Option<String>,
    pub module: Option<Arc<Module>>,
}
