//! The `galois` program, run as a user runs it.
#![cfg(unix)]

mod archives;
mod arrays;
mod bench;
mod blocks;
mod bwt;
mod collections;
mod commands;
mod corpora;
mod docs;
mod extended;
mod faults;
mod fetch;
mod flags;
mod grammar;
mod help;
mod hints;
mod index;
mod inputs;
mod letters;
mod links;
mod manual;
mod network;
mod paper_table;
mod patterns;
mod reading;
mod records;
mod reports;
mod run_length;
mod sandbox;
mod search_faults;
mod server;
mod strands;
mod terminal;
mod threads;
mod writing;
