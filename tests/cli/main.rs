//! The `galois` program, run as a user runs it.
#![cfg(unix)]

mod bench;
mod bwt;
mod commands;
mod corpora;
mod docs;
mod faults;
mod fetch;
mod inputs;
mod records;
mod reports;
mod sandbox;
mod server;
mod terminal;
