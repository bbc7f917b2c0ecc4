//! Small helps with wording.

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = name.len() / 3;
    let near = candidates.map(|candidate| (strsim::osa_distance(name, candidate), candidate));
    near.filter(|(distance, _)| (1..=tolerance).contains(distance))
        .min()
        .map(|(_, candidate)| candidate)
}

/// "a", "a or b", "a, b or c".
pub fn join_with_or(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
