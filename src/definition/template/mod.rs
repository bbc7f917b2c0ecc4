//! Templates.
//!
//! `read` turns tokens into items, and `plan` says which variables each repetition may step through
//! and each alternative needs. A rule's template is then bound to its pattern and filled here. That
//! of a procedure goes to the host with the same plan, since its variables are only known when it
//! runs.

mod bind;
mod encode;
mod fill;
mod plan;
mod read;

pub use bind::BoundTemplate;
pub use encode::encode_templates;
pub use read::{Notation, read_template, separator_at};
