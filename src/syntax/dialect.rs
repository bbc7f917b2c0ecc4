//! Which language a file is written in.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum SourceType {
    Script,
    Module,
}

impl SourceType {
    /// As far as a file's name tells.
    pub fn of(filename: &str) -> Option<SourceType> {
        (extension(filename) == "mjs").then_some(SourceType::Module)
    }
}

/// In small letters, since some file systems do not tell them from capitals.
pub fn extension(filename: &str) -> String {
    filename.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// With JSX.
    #[default]
    JavaScript,
    TypeScript,
    Tsx,
}

impl Dialect {
    pub fn of(filename: Option<&str>) -> Dialect {
        match &*extension(filename.unwrap_or_default()) {
            "ts" | "mts" | "cts" => Dialect::TypeScript,
            "tsx" => Dialect::Tsx,
            _ => Dialect::JavaScript,
        }
    }

    #[inline]
    pub fn has_types(self) -> bool {
        self != Dialect::JavaScript
    }

    #[inline]
    pub fn has_jsx(self) -> bool {
        self != Dialect::TypeScript
    }
}
