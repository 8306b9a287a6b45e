//! `galois completions` and `galois man`, both made from the definition of the command line.

use std::io::Write;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::args::{OutputArgs, ThreadArgs};
use crate::output::manual;
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
Examples:
  galois completions bash -o ~/.local/share/bash-completion/completions/galois
  galois completions fish -o ~/.config/fish/completions/galois.fish")]
pub struct Completions {
    /// The shell that will run the script
    shell: Shell,
    #[command(flatten)]
    target: OutputArgs,
}

impl Completions {
    pub fn run(self) -> Result<Status> {
        // The script goes to memory first, because the generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "galois", &mut script);
        write(&self.target, &script)
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  galois man | man -l -
  galois man -o ~/.local/share/man/man1/galois.1")]
pub struct Man {
    #[command(flatten)]
    target: OutputArgs,
}

impl Man {
    pub fn run(self) -> Result<Status> {
        write(&self.target, &manual::page(Cli::command())?)
    }
}

/// Also creates the directory of `-o`, because a new home directory has none for manuals or completions.
fn write(target: &OutputArgs, bytes: &[u8]) -> Result<Status> {
    if let Some(directory) = target.output.as_ref().and_then(|path| path.parent()) {
        std::fs::create_dir_all(directory)
            .with_context(|| format!("cannot make {}", directory.display()))?;
    }
    let mut output = target.open([], ThreadArgs::default())?;
    output.write_all(bytes)?;
    output.finish_with(Status::Success)
}
