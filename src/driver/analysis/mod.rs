//! An expansion as a checker or an editor should see it. js/analysis/types.d.ts describes the
//! fields.

mod macros;
mod ranges;

use std::collections::BTreeMap;

use serde::Serialize;

use super::expansion::Expansion;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::emit::{self, Copied, Damage, Printed, Style};
use crate::expand::{Expectation, Store};
use crate::syntax::{Context, FIRST_POSITION, File, Kind, Position, Site, Sources, Symbol};
use crate::tree::{Cuts, Stretch};
use macros::{AnalyzedDefinition, AnalyzedUse, NamedDefinition};
use ranges::CodeRange;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    ranges: Vec<CodeRange>,
    uses: Vec<AnalyzedUse>,
    definitions: Vec<AnalyzedDefinition>,
    imports: Vec<NamedDefinition>,
    exports: Vec<NamedDefinition>,
    /// By each name that the compiler has given a suffix, the one without.
    names: BTreeMap<String, String>,
    diagnostics: Vec<LocatedDiagnostic>,
    syntax_errors: Vec<LocatedDiagnostic>,
    expected: Vec<ExpectedAnswer>,
    /// The uses that did harm outside themselves, for another job to abandon.
    culprits: Vec<(Position, Position)>,
    /// Whether an error ended the expansion, so that the code is the source.
    is_cut_short: bool,
    is_for_checker: bool,
}

/// In UTF-16 units.
#[derive(Clone, Copy, Serialize)]
struct Offsets {
    start: u32,
    end: u32,
}

impl Offsets {
    /// In the file that has `start`.
    fn of(start: Position, end: Position, sources: &Sources) -> Offsets {
        let (file, offset) = sources.locate(start);
        let length = sources.slice(start, end).len() as u32;
        Offsets { start: file.utf16_offset(offset), end: file.utf16_offset(offset + length) }
    }
}

#[derive(Serialize)]
struct Excerpt {
    file: String,
    #[serde(flatten)]
    offsets: Offsets,
}

impl Excerpt {
    fn of(site: Site, sources: &Sources) -> Excerpt {
        let file = sources.locate(site.start).0.display_name().to_owned();
        Excerpt { file, offsets: Offsets::of(site.start, site.end, sources) }
    }
}

#[derive(Serialize)]
struct LocatedDiagnostic {
    #[serde(flatten)]
    diagnostic: Diagnostic,
    #[serde(flatten)]
    offsets: Offsets,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "text", rename_all = "camelCase")]
enum ExpectedAnswer {
    Token(String),
    Class(String),
}

impl Expansion<'_> {
    /// Also gives the code. Takes the tree and the diagnostics.
    pub fn analyze(&mut self) -> (String, Analysis) {
        let Store { syntax, scopes, uses, removed, expectations, .. } = &self.store;
        let (output, sources) = (&self.program.output, &syntax.sources);
        let cuts = Cuts::new(syntax, scopes, uses, removed);
        let spell = |symbol: Symbol| syntax.symbols[symbol].to_owned();
        let is_cut_short = self.program.fatal_at.is_some();
        let mut analysis =
            Analysis { is_cut_short, is_for_checker: self.is_for_checker, ..Analysis::default() };

        let items = self.program.items.take().filter(|_| !is_cut_short);
        let (printed, copied) = match items {
            Some(items) => {
                let strays = &emit::find_strays(output, syntax, || &cuts);
                let style = Style {
                    hashbang: None,
                    indent: 2,
                    maps: true,
                    places: &[],
                    strays,
                    is_checking: self.job.is_checking,
                };
                emit::keep_layout(items, output, syntax, &cuts, style, Damage::IsCopied)
            }
            None => as_it_is(sources.first()),
        };
        analysis.ranges = ranges::ranges(&printed, &copied, output, syntax, &cuts);
        (analysis.uses, analysis.definitions) = macros::uses_and_definitions(&self.store, &cuts);
        analysis.imports = macros::imports(&self.store);
        analysis.exports = macros::exports(&self.store);
        let coined = syntax.symbols.coined().iter();
        analysis.names.extend(coined.map(|&(name, word)| (spell(name), spell(word))));
        for &(at, name) in &output.renamed {
            let token = syntax[output.tokens[at]];
            let token =
                if token.kind == Kind::Hash { syntax[output.tokens[at.next()]] } else { token };
            analysis.names.insert(spell(name), syntax.text(token).to_owned());
        }
        analysis.expected.extend(expectations.iter().map(|&expectation| match expectation {
            Expectation::Token(token) => ExpectedAnswer::Token(spell(token)),
            Expectation::Class(class) => ExpectedAnswer::Class(spell(class)),
        }));
        self.add_problems(&cuts, &mut analysis);
        self.store.diagnostics = Diagnostics::default();
        (printed.code.text, analysis)
    }

    fn add_problems(&self, cuts: &Cuts, analysis: &mut Analysis) {
        let sources = &self.store.syntax.sources;
        let use_around =
            |site| cuts.use_around(site).and_then(|cut| Some((cuts[cut].name?, cuts[cut].stretch)));
        let mut culprits = Vec::from_iter(self.program.fatal_at);
        for (position, diagnostic) in self.store.diagnostics.iter() {
            let site = diagnostic.site;
            let is_users = site.context == Context::ROOT && sources.is_in_first(site.start);
            let shown_at = Site { start: *position, end: *position, context: Context::ROOT };
            let offsets = match use_around(shown_at).filter(|_| !is_users) {
                Some((_, stretch)) => Offsets::of(stretch.start, stretch.end, sources),
                None if is_users => Offsets::of(site.start, site.end, sources),
                None => Offsets::of(cuts.anchor(shown_at).unwrap_or(0), 0, sources),
            };
            // A checker finds those in the user's code for itself, if that has reached it.
            let is_seen = || {
                cuts.around(site.start).is_none()
                    || analysis.ranges.iter().any(|range| range.copies(offsets.start))
            };
            let is_left_to_checker = diagnostic.is_syntax && is_users && is_seen();
            let list = if is_left_to_checker {
                &mut analysis.syntax_errors
            } else {
                &mut analysis.diagnostics
            };
            list.push(LocatedDiagnostic { diagnostic: diagnostic.clone(), offsets });
            culprits.extend((diagnostic.is_syntax && !is_users).then_some(site));
        }
        analysis.culprits.extend(
            culprits.into_iter().filter_map(use_around).map(|(name, stretch)| (name, stretch.end)),
        );
    }
}

/// For a file whose expansion has ended in an error.
fn as_it_is(file: &File) -> (Printed, Vec<Copied>) {
    let source =
        Stretch { start: FIRST_POSITION, end: FIRST_POSITION + file.text.len() as Position };
    (Printed::without_mappings(file.text.clone()), vec![Copied { offset: 0, source }])
}
