//! Jobs.

mod cache;
mod loader;

pub use cache::ModuleCache;
pub use loader::JobLoader;
