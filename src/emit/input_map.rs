//! A map that leads from the file further back.

use serde_json::Value;
use sourcemap::{DecodedMap, SourceMap};

/// All that ECMA-426 defines and that we use. Any other field is to be ignored.
const FIELDS: [&str; 8] = [
    "version",
    "sourceRoot",
    "sources",
    "sourcesContent",
    "names",
    "mappings",
    "ignoreList",
    "sections",
];

pub struct InputMap {
    map: SourceMap,
    /// The URL of the folder that its sources are relative to, with its slash.
    base: String,
}

/// Where a place in the file came from.
pub(super) struct Original<'m> {
    pub source: u32,
    pub line: u32,
    pub column: u32,
    pub name: Option<&'m str>,
}

fn keep_known_fields(map: &mut Value) {
    let Some(fields) = map.as_object_mut() else { return };
    if let Some(list) = fields.remove("x_google_ignoreList") {
        fields.entry("ignoreList").or_insert(list);
    }
    fields.retain(|name, _| FIELDS.contains(&name.as_str()));
    let sections = fields.get_mut("sections").and_then(Value::as_array_mut).into_iter().flatten();
    sections.filter_map(|section| section.get_mut("map")).for_each(keep_known_fields);
}

impl InputMap {
    pub fn parse(json: &str, base: String) -> Result<InputMap, sourcemap::Error> {
        // A first line may guard the map from being run as a script.
        let json = json.trim_start_matches('\u{feff}');
        let json = if json.starts_with(")]}") {
            json.split_once('\n').map_or("", |(_, rest)| rest)
        } else {
            json
        };
        let mut value = serde_json::from_str(json)?;
        keep_known_fields(&mut value);
        let map = match sourcemap::decode_slice(value.to_string().as_bytes())? {
            DecodedMap::Regular(map) => map,
            DecodedMap::Index(index) => index.flatten()?,
            DecodedMap::Hermes(_) => return Err(sourcemap::Error::IncompatibleSourceMap),
        };
        Ok(InputMap { map, base })
    }

    /// Nothing if that place is not mapped.
    pub(super) fn original(&self, line: u32, column: u32) -> Option<Original<'_>> {
        let token =
            self.map.lookup_token(line, column).filter(|token| token.get_dst_line() == line)?;
        self.map.get_source(token.get_src_id())?;
        Some(Original {
            source: token.get_src_id(),
            line: token.get_src_line(),
            column: token.get_src_col(),
            name: token.get_name().filter(|_| token.get_dst_col() == column),
        })
    }

    pub(super) fn url(&self, source: u32) -> String {
        let url = self.map.get_source(source).unwrap_or_default();
        let has_scheme = url.split('/').next().is_some_and(|first| first.contains(':'));
        if has_scheme || url.starts_with('/') {
            url.to_owned()
        } else {
            format!("{}{url}", self.base)
        }
    }

    pub(super) fn content(&self, source: u32) -> Option<&str> {
        self.map.get_source_contents(source)
    }

    pub(super) fn is_ignored(&self, source: u32) -> bool {
        self.map.ignore_list().any(|&ignored| ignored == source)
    }
}
