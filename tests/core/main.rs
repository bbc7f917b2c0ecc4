//! The core without Node: programs and their results, and properties of generated programs.

mod comments;
mod equivalence;
mod errors;
mod exports;
mod generate;
mod hygiene;
mod index;
mod layers;
mod layouts;
mod modules;
mod procedures;
mod robustness;
mod rules;
mod shape;
mod support;
mod sweet07;
mod syntax;
mod typescript;
