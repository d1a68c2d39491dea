//! The built-in system, used as a person would use it: through the `r1715` binary.

mod bench;
mod bios;
mod boot;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod console;
mod directory_308k;
mod errors;
mod foreign;
mod format;
mod k5126;
mod model;
mod originals;
mod pc1715w;
mod rack;
mod recordings;
mod resident;
mod run;
