//! The bounds that turn runaway input into an error. docs/limits.md states them for users.

/// Delimiters inside delimiters.
pub const NESTING: u32 = 4_000;

/// The height of a syntax tree, in links of a chain such as `a + b + c`. The other costs are in
/// the same unit, which is worth about 500 bytes of stack.
pub const HEIGHT: u32 = 1_000_000;
/// One construct inside another without a delimiter, as in `!!a` or `else if`.
pub const RECURSION_COST: u32 = 16;
/// A delimiter, with the recursion that leads from it to the next.
pub const GROUP_COST: u32 = 200;

/// The height of a tree above which every body in it is opened. Of a much taller one the kept layout
/// prints some parts, where it would copy them.
pub const UNOPENED_HEIGHT: u32 = 20_000;

/// The expressions around a `do`.
pub const LOWERING_DEPTH: u32 = 50_000;

/// Uses that came out of one another.
pub const EXPANSION_DEPTH: u32 = 10_000;
/// The tokens that one use may give.
pub const RESULT_TOKENS: usize = 2_000_000;
/// The tokens that macros may add to a file, and that many again for every million it had.
pub const ADDED_TOKENS: usize = 12_000_000;
/// How often the program may repeat its tokens on average, once it is longer than one result may
/// be.
pub const COPIES: usize = 8;
/// How often one use may backtrack, beyond once for each token of the compile.
pub const BACKTRACKING: usize = 5_000_000;
/// How often TypeScript's `<` and `(a):` may be read on trial, beyond once for each token.
pub const ATTEMPTS: usize = 1_000_000;

/// Modules that import one another's macros.
pub const IMPORT_DEPTH: usize = 100;
pub const SOURCE_BYTES: usize = 1 << 29;
pub const DIAGNOSTICS: usize = 100;

/// The stack on which the limits above are safe. Only what is used is ever touched.
pub const STACK_BYTES: usize = 1 << 29;
