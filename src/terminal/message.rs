//! Errors, hints and notes on stderr.

use std::fmt::Display;
use std::io::Write;

use clap::builder::styling::AnsiColor;

use crate::terminal::{escape, progress};

/// Reports an `error` after the `prefix`, and then its hint if it is [`Hinted`].
pub fn failure(prefix: impl Display, error: &anyhow::Error) {
    plain(labelled("error", AnsiColor::Red, format_args!("{prefix}{}", describe(error))));
    if let Some(hinted) = error.downcast_ref::<Hinted>() {
        hint(&hinted.hint);
    }
}

/// An error with advice on what to try. The advice is printed on a line of its own, and is left out of
/// a report's error row.
#[derive(Debug, derive_more::Display)]
#[display("{error}")]
pub struct Hinted {
    pub error: String,
    pub hint: String,
}

pub fn hint(text: impl Display) {
    plain(as_hint(text));
}

/// The line that [`hint`] prints.
pub fn as_hint(text: impl Display) -> String {
    labelled("hint", AnsiColor::Cyan, text)
}

pub fn note(text: impl Display) {
    plain(as_note(text));
}

/// The line that [`note`] prints.
pub fn as_note(text: impl Display) -> String {
    labelled("note", AnsiColor::Cyan, text)
}

/// Prints `text` without a label. Colours are dropped unless stderr is a terminal and `NO_COLOR` is
/// unset.
pub fn plain(text: impl Display) {
    // If stderr is gone, there is nobody left to tell.
    let _ = result(text);
}

/// Like [`plain`], for a part of a command's result, which must not be lost in silence. The error is no
/// `io::Error`, because `main` would take a closed pipe for a reader that has seen enough.
pub fn result(text: impl Display) -> anyhow::Result<()> {
    progress::suspend(|| anstream::stderr().write_all(format!("{text}\n").as_bytes()))
        .map_err(|error| anyhow::anyhow!("cannot write stderr: {}", describe(&error.into())))
}

fn labelled(label: &str, color: AnsiColor, text: impl Display) -> String {
    let style = color.on_default().bold();
    format!("{style}{label}:{style:#} {}", escape::terminal(&text.to_string()))
}

/// An error and its causes on one line, without the system's `(os error N)`.
pub fn describe(error: &anyhow::Error) -> String {
    let text = format!("{error:#}");
    #[cfg(unix)]
    let text = match rustix::process::getrlimit(rustix::process::Resource::Fsize).current {
        Some(_) => text.replace(
            &std::io::Error::from_raw_os_error(libc::EFBIG).to_string(),
            "the limit on the size of a file (ulimit -f) is too low",
        ),
        None => text,
    };
    let without_code = text.rsplit_once(" (os error ").filter(|(_, code)| code.ends_with(')'));
    without_code.map_or(&*text, |(cause, _)| cause).into()
}
