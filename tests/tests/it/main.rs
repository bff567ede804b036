//! Tests across the crates, linked as one program.

mod command;
mod derive;
mod edges;
mod formats;
mod global;
mod local;
mod manual;
mod released;
mod scan;
mod sextic;
mod shell;
mod twins;
