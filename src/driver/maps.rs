//! What a source map needs to know of other files.

use std::path::{Path, PathBuf};

use data_encoding::BASE64;
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::expansion::Expansion;
use crate::diagnostic::Problem;
use crate::emit::{InputMap, url_of_path};
use crate::module::Loader;
use crate::protocol::Host;
use crate::syntax::comment::source_map_url;
use crate::syntax::{Context, File, Site};

impl Expansion<'_> {
    /// The job's map, or else the one that the file names. That comment leaves the program either
    /// way, since it is no longer true.
    pub(super) fn take_input_map(&mut self) -> Option<InputMap> {
        let own = self.take_map_comment();
        if !self.job.source_map {
            return None;
        }
        let Some(json) = &self.job.input_source_map else { return self.load_map(&own?) };
        let map = InputMap::parse(json, String::new());
        if let Err(error) = &map {
            let message = format!("`inputSourceMap` is not a source map: {error}");
            self.store.keep(Problem::new(Site::default(), message));
        }
        map.ok()
    }

    fn take_map_comment(&mut self) -> Option<String> {
        let (syntax, output) = (&self.store.syntax, &mut self.program.output);
        let end = output.tokens.end().previous();
        let (_, chain) = output.comments.last_mut().filter(|(token, _)| *token == end)?;
        let comment = syntax.comment(*chain)?;
        let url = source_map_url(syntax.comment_text(comment))?.to_owned();
        *chain = comment.previous;
        self.store.removed.push(Site {
            start: comment.start,
            end: comment.end,
            context: Context::ROOT,
        });
        Some(url)
    }

    /// A package is often published without the map that it names, so that is no error.
    fn load_map(&mut self, url: &str) -> Option<InputMap> {
        let file = self.job.filename.as_deref().unwrap_or_default();
        let folder = &file[..file.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
        if let Some((kind, data)) = url.strip_prefix("data:").and_then(|rest| rest.split_once(','))
        {
            let bytes: Vec<u8> = percent_decode_str(data).collect();
            let bytes = if kind.ends_with(";base64") { BASE64.decode(&bytes).ok()? } else { bytes };
            return InputMap::parse(&String::from_utf8(bytes).ok()?, url_of_path(folder)).ok();
        }
        let relative = percent_decode_str(url.split(['?', '#']).next()?).decode_utf8().ok()?;
        let path = match relative.strip_prefix("file://") {
            Some(path) => path.to_owned(),
            None if relative.starts_with('/') => relative.into_owned(),
            None => format!("{folder}{}", relative.trim_start_matches("./")),
        };
        let absolute = self.store.loader.absolute(&path);
        let json = self.store.host.read(&absolute, None)?;
        self.store.links.note_files_read(&[absolute]);
        InputMap::parse(&json, url_of_path(&path[..path.rfind('/').map_or(0, |slash| slash + 1)]))
            .ok()
    }
}

/// Tells the files of other packages from those of the file being compiled.
pub(super) struct Packages<'a> {
    host: &'a dyn Host,
    loader: &'a dyn Loader,
    own_file: &'a File,
    /// For each folder that has been asked about, the nearest with a package.json.
    roots: FxHashMap<PathBuf, Option<PathBuf>>,
}

impl<'a> Packages<'a> {
    pub fn new(host: &'a dyn Host, loader: &'a dyn Loader, own_file: &'a File) -> Self {
        Packages { host, loader, own_file, roots: FxHashMap::default() }
    }

    /// A module that was given as text has no file that a map could name.
    pub fn is_foreign(&mut self, file: &File) -> bool {
        file.name.is_none() || self.root_of(file) != self.root_of(self.own_file)
    }

    fn root_of(&mut self, file: &File) -> Option<PathBuf> {
        let path = PathBuf::from(self.loader.importer(file.name.as_deref()));
        let folder = path.parent()?;
        if let Some(root) = self.roots.get(folder) {
            return root.clone();
        }
        let is_root = |folder: &&Path| {
            folder.parent().is_some_and(|parent| parent.ends_with("node_modules"))
                || self.host.read(&folder.join("package.json").to_string_lossy(), Some(0)).is_some()
        };
        let root = folder.ancestors().find(is_root).map(Path::to_owned);
        self.roots.insert(folder.to_owned(), root.clone());
        root
    }
}
