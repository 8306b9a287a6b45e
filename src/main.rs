//! The `galois` program. `command/` parses the flags, `input/` reads the words, `job/` calls the
//! library, and `report/` or `output/` writes the result. `docs/internals/architecture.md` draws the layers.
//!
//! *The paper* in these files is Hendrian, Köppl, Yoshinaka and Shinohara: *Algorithms for Galois
//! Words*.

mod args;
mod command;
mod corpus;
mod input;
mod job;
mod measurement;
mod output;
mod report;
mod status;
mod system;
mod terminal;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use command::Cli;
use status::Status;
use terminal::{message, progress};

/// What a shell reports for a program that a closed pipe has killed.
const CLOSED_PIPE: u8 = 128 + 13;

fn main() -> ExitCode {
    // A write beyond `ulimit -f` kills the process by SIGXFSZ. With any handler for that signal, even one that sets a
    // flag which nobody reads, the write returns an error instead.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let mut definition = Cli::command();
    let matches = definition.get_matches_mut();
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let answers_yes_or_no = command.answers_yes_or_no();
    let result = command.run();
    progress::hide();

    ExitCode::from(match result {
        Ok(status) => status as u8,
        // If status 0 means "yes", a run that was cut short must not end with it.
        Err(error) if is_closed_pipe(&error) && answers_yes_or_no => CLOSED_PIPE,
        Err(error) if is_closed_pipe(&error) => Status::Success as u8,
        Err(error) => {
            match matches.subcommand_name().and_then(|name| definition.find_subcommand_mut(name)) {
                Some(subcommand) if error.is::<input::NoInput>() => {
                    message::plain(subcommand.render_help().ansi())
                }
                _ => message::failure("", &error),
            }
            Status::Error as u8
        }
    })
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
