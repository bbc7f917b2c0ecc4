//! From tree to tree: what is done to a program between its expansion and its printing.

mod evaluable;
mod lower_do;
mod rename;
mod specifiers;
mod strip;
mod waiting;

pub use evaluable::make_evaluable;
pub use lower_do::{Consumer, lower_do};
pub use rename::give_names;
pub use specifiers::rewrite_extensions;
pub use strip::strip_types;
pub use waiting::{awaits, redirect_imports};
