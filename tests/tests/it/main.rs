//! Tests across the crates, linked as one program.

mod command;
mod completions;
mod derive;
mod edges;
mod fields;
mod formats;
mod global;
mod ideals;
mod library;
mod local;
mod manual;
mod misprints;
mod monogenic;
mod paper;
mod pasted;
mod released;
mod scan;
mod sextic;
mod shell;
mod tables;
mod theorems;
mod twins;
