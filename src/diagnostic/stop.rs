//! How work that cannot go on tells its callers why.

use super::Problem;
use crate::syntax::{Kind, Site, Syntax, Token};

/// Why a production did not finish.
pub enum Stop {
    /// The tokens are not JavaScript. The error is worded only if it is shown, since skimming meets
    /// many.
    Unexpected(Box<(Token, &'static str)>),
    Syntax(Box<Problem>),
    /// No rule fits a macro use.
    Mismatch(Box<Problem>),
    /// A macro is wrong, or has refused its input.
    Macro(Box<Problem>),
    /// An error that has been reported already.
    Reported,
    /// An infix macro took tokens that the current production had read.
    Rewind,
    /// The compile cannot go on.
    Fatal(Box<Problem>),
    /// `maxExpands` is reached.
    Halt,
}

pub type Result<T> = std::result::Result<T, Stop>;

impl Stop {
    pub fn is_syntax(&self) -> bool {
        matches!(self, Stop::Unexpected(_) | Stop::Syntax(_))
    }

    pub fn of_macro(problem: Problem) -> Stop {
        Stop::Macro(Box::new(problem))
    }

    pub fn fatal(problem: Problem) -> Stop {
        Stop::Fatal(Box::new(problem))
    }

    #[cold]
    pub fn too_large(site: Site) -> Stop {
        let message = "the expansion has grown too large; a recursion may lack its base case";
        Stop::fatal(Problem::new(site, message))
    }
}

/// Stops at a token of a macro's definition or use.
pub fn mistake<T>(at: Token, message: impl Into<String>) -> Result<T> {
    Err(Stop::of_macro(Problem::new(at.site(), message)))
}

/// A mistake in the grammar of a definition.
pub fn wrong(syntax: &Syntax, found: Token, expected: &str) -> Stop {
    if found.kind == Kind::Error {
        return Stop::Reported;
    }
    Stop::of_macro(Problem::new(
        found.site(),
        format!("expected {expected}, found {}", syntax.describe(found)),
    ))
}
