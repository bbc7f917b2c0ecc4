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
        filename.ends_with(".mjs").then_some(SourceType::Module)
    }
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
        match filename.and_then(|name| name.rsplit_once('.')) {
            Some((_, "ts" | "mts" | "cts")) => Dialect::TypeScript,
            Some((_, "tsx")) => Dialect::Tsx,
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
