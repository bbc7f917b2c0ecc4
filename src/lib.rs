//! Hygienic macros for JavaScript, TypeScript and JSX.
//!
//! ```text
//! source ─ reader ─▶ token trees ─ expand ─▶ tree ─ passes ─▶ tree ─ emit ─▶ code and map
//! ```
//!
//! Each module below imports only those before it, and tests/core/layers.rs holds them to that. The
//! core knows nothing of Node. It asks a [`Host`] for files, and to run JavaScript.

pub mod limits;

mod syntax;

mod diagnostic;

mod reader;

mod hygiene;

mod tree;

mod passes;

mod emit;

mod estree;

pub mod protocol;

mod definition;

mod module;

mod expand;

mod driver;

pub use diagnostic::{Diagnostic, Severity};
pub use driver::{Job, ModuleCache, Outcome, Report, Task, run, tree};
pub use module::{Module, offers_macros, read_if_offers_macros, spelled_path};
pub use protocol::Host;
pub use syntax::{Dialect, SourceType};
