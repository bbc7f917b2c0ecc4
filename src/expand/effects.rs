//! What macros do besides giving tokens: warnings, assets and metadata.
//!
//! A pattern expands uses on trial, so an effect only counts while it *stands*. The matcher takes
//! back those of what it gives up, and puts them back along with a result that it remembers. A use
//! may also be expanded several times, by `toAst` or in a template that copies its argument. Then
//! the first of those applications speaks for all.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::diagnostic::Problem;
use crate::hygiene::MarkingId;
use crate::syntax::{Position, Site};

pub enum Effect {
    Warning(Box<Problem>),
    /// An asset or an item of metadata, as JSON that only the host reads.
    Product(String),
    /// A module that is imported for its own effects.
    Import(String),
}

#[derive(Clone, Copy)]
pub struct EffectId(usize);

struct Recorded {
    effect: Effect,
    /// The names of the uses that led to it, from the one that the user wrote.
    uses: Vec<Position>,
    application: MarkingId,
    counts: bool,
}

/// What the host makes the result's `assets` and `metadata` of.
#[derive(Clone, Default, Serialize)]
pub struct Products(Vec<String>);

#[derive(Default)]
pub struct Effects {
    recorded: Vec<Recorded>,
    standing: Vec<EffectId>,
}

impl Effect {
    fn identity(&self) -> (Position, &str) {
        match self {
            Effect::Warning(problem) => (problem.site.start, &problem.message),
            Effect::Product(text) | Effect::Import(text) => (Site::default().start, text),
        }
    }
}

impl Effects {
    pub fn record(&mut self, effect: Effect, uses: Vec<Position>, application: MarkingId) {
        self.standing.push(EffectId(self.recorded.len()));
        self.recorded.push(Recorded { effect, uses, application, counts: false });
    }

    /// How many stand.
    #[inline]
    pub fn height(&self) -> u32 {
        self.standing.len() as u32
    }

    #[inline]
    pub fn above(&self, height: u32) -> &[EffectId] {
        self.standing.get(height as usize..).unwrap_or_default()
    }

    #[inline]
    pub fn take_back(&mut self, height: u32) {
        self.standing.truncate(height as usize);
    }

    #[inline]
    pub fn put_back(&mut self, effects: &[EffectId]) {
        self.standing.extend_from_slice(effects);
    }

    /// Has them count whatever is taken back. That is for code which will not run again.
    pub fn fix_above(&mut self, height: u32) {
        for EffectId(index) in self.standing.drain(height as usize..) {
            self.recorded[index].counts = true;
        }
    }

    /// The specifiers of the imports that count, each once.
    pub fn imports(&mut self) -> Vec<String> {
        self.fix_above(0);
        let mut specifiers = Vec::new();
        for recorded in self.recorded.iter().filter(|each| each.counts) {
            if let Effect::Import(specifier) = &recorded.effect
                && !specifiers.contains(specifier)
            {
                specifiers.push(specifier.clone());
            }
        }
        specifiers
    }

    /// Takes the warnings and products that count, in the order of their uses in the file.
    pub fn settle(&mut self) -> (Vec<Problem>, Products) {
        self.fix_above(0);
        let mut counted: Vec<_> = self.recorded.drain(..).filter(|each| each.counts).collect();
        counted.sort_by_key(|each| each.uses.first().copied());
        let mut speakers = FxHashMap::default();
        let (mut warnings, mut products) = (Vec::new(), Vec::new());
        for Recorded { effect, uses, application, .. } in &counted {
            if speakers.entry((uses, effect.identity())).or_insert(application) != &application {
                continue;
            }
            match effect {
                Effect::Warning(problem) => warnings.push(Problem::clone(problem)),
                Effect::Product(json) => products.push(json.clone()),
                Effect::Import(_) => {}
            }
        }
        (warnings, Products(products))
    }
}
