//! The shape of the code itself: imports go one way, and a type's name means one thing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_file() {
        return vec![(path.to_owned(), std::fs::read_to_string(path).expect("it is text"))];
    }
    let entries = std::fs::read_dir(path).unwrap_or_else(|_| panic!("{path:?} exists"));
    entries.flat_map(|entry| files(&entry.expect("it can be listed").path())).collect()
}

fn source(path: &str) -> Vec<(PathBuf, String)> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path);
    files(&if path.exists() { path } else { path.with_extension("rs") })
}

/// The words of the code, without its comments.
fn words(text: &str) -> Vec<&str> {
    let code = text.lines().filter_map(|line| line.split("//").next());
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| !word.is_empty()).collect()
}

/// The first name of each path that starts with `crate::`.
fn imports(text: &str) -> Vec<String> {
    let code: Vec<_> = text.lines().filter_map(|line| line.split("//").next()).collect();
    let code = code.join("\n");
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap_or(list).split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| Some((*words(path).first()?).to_owned())).collect()
}

#[test]
fn a_layer_imports_only_those_before_it() {
    let root = source("lib").remove(0).1;
    let layers: Vec<_> =
        words(&root).windows(2).filter(|pair| pair[0] == "mod").map(|pair| pair[1]).collect();
    assert_eq!((layers[1], layers[layers.len() - 1]), ("syntax", "driver"));
    for (index, layer) in layers.iter().enumerate() {
        for (path, text) in source(layer) {
            for import in imports(&text) {
                assert!(layers[..=index].contains(&&*import), "{path:?} imports `{import}`");
            }
            assert!(!text.contains("super::super"), "{path:?} could hide an import");
        }
    }
}

#[test]
fn the_linker_knows_neither_parser_nor_expander() {
    for (path, text) in source("expand/linker") {
        let found =
            words(&text).into_iter().find(|word| ["Parser", "Expander", "Store"].contains(word));
        assert_eq!(found, None, "in {path:?}");
    }
}

#[test]
fn parser_and_expander_show_each_other_one_file() {
    for (folder, interface) in [
        ("expand/parser", &["mod.rs", "services.rs", "record.rs"][..]),
        ("expand/macros", &["mod.rs"]),
    ] {
        for (path, text) in source(folder) {
            let is_interface = interface.iter().any(|name| path.ends_with(name));
            assert!(is_interface || !text.contains("    pub fn "), "{path:?} has a public method");
        }
    }
}

#[test]
fn no_two_types_share_a_name() {
    let mut homes = BTreeMap::new();
    for (path, text) in source("") {
        for line in text.lines() {
            let name = match words(line)[..] {
                // An indented `type` belongs to a trait.
                _ if line.starts_with(' ') && line.trim_start().starts_with("type ") => continue,
                ["pub", "super" | "crate", kind, name, ..]
                | ["pub", kind, name, ..]
                | [kind, name, ..]
                    if ["struct", "enum", "trait", "type"].contains(&kind)
                        && name.starts_with(char::is_uppercase) =>
                {
                    name
                }
                _ => continue,
            };
            assert_eq!(
                homes.insert(name.to_owned(), path.clone()),
                None,
                "`{name}` is also in {path:?}"
            );
        }
    }
    assert!(homes.len() > 100);
}
