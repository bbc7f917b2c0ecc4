//! Comments, and those among them that tools read.

use std::sync::Arc;

use super::{CommentId, File, Position, Syntax};

/// One link of the chain of comments that stand before a token.
#[derive(Clone, Copy)]
pub struct Comment {
    pub start: Position,
    pub end: Position,
    pub starts_line: bool,
    pub previous: CommentId,
}

/// Each speaks of the line below it.
const LINE_DIRECTIVES: [&str; 6] = [
    "@ts-expect-error",
    "@ts-ignore",
    "-disable-next-line",
    "-ignore",
    " ignore next",
    "$FlowFixMe",
];

/// A `/**` comment with one of these is about the file, or declares something of its own.
const FILE_TAGS: [&str; 16] = [
    "@license",
    "@preserve",
    "@copyright",
    "Copyright",
    "@file",
    "@module",
    "@packageDocumentation",
    "@typedef",
    "@callback",
    "@import",
    "@jsx",
    "@flow",
    "@format",
    "@ts-check",
    "@ts-nocheck",
    "-environment",
];

fn without_opener(comment: &str) -> &str {
    comment.trim_start_matches(['/', '*', ' ', '\t'])
}

pub fn is_line_directive(comment: &str) -> bool {
    // The name of a tool may come first, as in `eslint-disable-next-line` and `c8 ignore next`.
    let text = without_opener(comment);
    let name = text.bytes().take(11).take_while(|&byte| byte != b' ').count();
    (0..=name).map(|at| &text.as_bytes()[at..]).any(|rest| {
        matches!(rest.first(), Some(b'@' | b'-' | b' ' | b'$'))
            && LINE_DIRECTIVES.iter().any(|directive| rest.starts_with(directive.as_bytes()))
    })
}

/// Whether a comment says something of what follows it, and of nothing else.
pub fn is_documentation(comment: &str) -> bool {
    comment.starts_with("/**")
        && !comment.starts_with("/***")
        && !FILE_TAGS.iter().any(|tag| comment.contains(tag))
}

/// Whether it lets a bundler delete the call that follows it.
pub fn is_pure_mark(comment: &str) -> bool {
    comment.contains("@__PURE__") || comment.contains("#__PURE__")
}

pub fn source_map_url(comment: &str) -> Option<&str> {
    let url = comment
        .get(2..)?
        .strip_prefix(['#', '@'])?
        .trim_start()
        .strip_prefix("sourceMappingURL=")?;
    Some(url.trim_end_matches("*/").trim())
}

impl Syntax {
    pub fn comment(&self, id: CommentId) -> Option<Comment> {
        id.index().map(|index| self.comments[index])
    }

    pub fn comment_text(&self, comment: Comment) -> &str {
        self.sources.slice(comment.start, comment.end)
    }

    /// The last of a chain, if that is a pure mark.
    pub fn pure_mark(&self, chain: CommentId) -> Option<Comment> {
        self.comment(chain).filter(|&comment| is_pure_mark(self.comment_text(comment)))
    }

    /// The last of a chain, if that is part of the operand that starts with `first`: a pure mark,
    /// or a cast in JSDoc.
    pub fn operand_mark(&self, chain: CommentId, first: Position) -> Option<Comment> {
        let is_cast = |&comment: &Comment| {
            let tag = without_opener(self.comment_text(comment));
            (tag.starts_with("@type ") || tag.starts_with("@satisfies "))
                && self.sources.slice(first, first + 1) == "("
        };
        self.pure_mark(chain).or_else(|| self.comment(chain).filter(is_cast))
    }

    /// The comments that were read just before `position` in the first file.
    pub fn comments_before(&self, position: Position) -> CommentId {
        CommentId(
            self.comments[..self.comments_of_first]
                .partition_point(|comment| comment.end <= position) as u32,
        )
    }

    pub fn comments_within(&self, start: Position, end: Position) -> &[Comment] {
        &self.comments[self.comments_before(start).0 as usize..self.comments_before(end).0 as usize]
    }

    pub fn add_comment(&mut self, comment: Comment) -> CommentId {
        self.comments.push(comment);
        CommentId(self.comments.len() as u32)
    }

    /// Adds a comment that a macro made up.
    pub fn add_comment_text(&mut self, text: &str, previous: CommentId) -> CommentId {
        let start = self.sources.add(Arc::new(File::new(None, text.to_owned())));
        self.add_comment(Comment {
            start,
            end: start + text.len() as u32,
            starts_line: true,
            previous,
        })
    }

    /// The chain that ends in `last`, in reading order.
    pub fn comment_chain(&self, mut last: CommentId) -> Vec<Comment> {
        let mut chain = Vec::new();
        while let Some(index) = last.index() {
            chain.push(self.comments[index]);
            last = self.comments[index].previous;
        }
        chain.reverse();
        chain
    }

    /// The comments of `first`, then those of `second` that are not among them.
    #[inline(always)]
    pub fn join_comments(&mut self, first: CommentId, second: CommentId) -> CommentId {
        match (first, second) {
            (CommentId::NONE, only) | (only, CommentId::NONE) => only,
            _ if first == second => first,
            _ => self.join_chains(first, second),
        }
    }

    #[cold]
    fn join_chains(&mut self, first: CommentId, second: CommentId) -> CommentId {
        let known = self.comment_chain(first);
        let mut fresh = self.comment_chain(second);
        fresh.retain(|comment| known.iter().all(|other| other.start != comment.start));
        fresh
            .into_iter()
            .fold(first, |previous, comment| self.add_comment(Comment { previous, ..comment }))
    }
}
