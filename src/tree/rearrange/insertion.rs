//! Giving tokens that were read late their place in the output.

use swc_ecma_ast::ModuleItem;
use swc_ecma_visit::VisitMutWith;

use super::Numbers;
use crate::syntax::OutputIndex;
use crate::tree::{Output, OutputTokens, TokenRun};

/// Puts each run after the token that it comes with. Those are in order, and the runs follow `last`,
/// which ends the program.
pub fn insert_runs(
    items: &mut Vec<ModuleItem>,
    output: &mut Output,
    last: OutputIndex,
    runs: &[(OutputIndex, TokenRun)],
) {
    let old = std::mem::take(&mut output.tokens);
    let (mut tokens, mut numbers) = (OutputTokens::default(), vec![None; old.end().index()]);
    let mut runs = runs.iter().peekable();
    for at in OutputIndex::FIRST.0..=last.0 {
        let run = runs.next_if(|(after, _)| after.0 == at).map(|(_, run)| run.first.0..=run.last.0);
        for at in std::iter::once(at).chain(run.into_iter().flatten()).map(OutputIndex) {
            numbers[at.index()] = Some(tokens.end());
            tokens.push(old[at]);
        }
    }
    let numbers = Numbers::new(numbers, tokens.end().previous(), old.end());
    items.visit_mut_with(&mut &numbers);
    output.comments.retain_mut(|(at, _)| numbers.keeps(at));
    output.comments.sort_by_key(|&(at, _)| at);
    numbers.update(output);
    output.occurrences.all.sort_by_key(|occurrence| occurrence.at);
    output.tokens = tokens;
}
