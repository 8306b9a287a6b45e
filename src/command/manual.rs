//! `galois completions` and `galois man`, both made from the definition of the command line.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::args::{OutputArgs, ThreadArgs};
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
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        let (man, mut page) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        render_notes(&mut page, &command, ".SH DESCRIPTION")?;
        render_subcommands(&mut page, &command)?;
        write(&self.target, &page)
    }
}

/// Renders each subcommand as a section of this page. `clap_mangen` would refer to a separate page for
/// each.
fn render_subcommands(page: &mut Vec<u8>, parent: &clap::Command) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or_default().to_uppercase();
        writeln!(page, ".SH \"{name}\"\n{}.", command.get_about().unwrap_or_default())?;
        let (man, mut sections) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
        render_notes(page, command, ".SS NOTES")?;
        render_subcommands(page, command)?;
    }
    Ok(())
}

/// Renders the text that follows the options in `--help`. Examples keep their line breaks.
fn render_notes(page: &mut Vec<u8>, command: &clap::Command, heading: &str) -> io::Result<()> {
    let notes = command.get_after_help().unwrap_or_default().to_string();
    let notes = notes.replace('-', "\\-").replace("Examples:", ".nf\nExamples:");
    writeln!(page, "{heading}\n{notes}\n.fi")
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
