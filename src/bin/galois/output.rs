//! Where results go: stdout, a device or pipe, or a file that is replaced atomically.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use atomic_write_file::AtomicWriteFile;

use crate::args::OutputArgs;
use crate::command::Status;
use crate::{escape, message, progress};

pub struct Output {
    writer: BufWriter<Sink>,
}

struct Sink {
    name: String,
    target: Target,
    is_terminal: bool,
}

enum Target {
    Stream(Box<dyn Write>),
    /// Has no name until it is committed, so not even a kill leaves it behind.
    Replacement(AtomicWriteFile),
}

impl OutputArgs {
    pub fn open(&self) -> Result<Output> {
        self.output.as_deref().map_or_else(|| Ok(Output::stdout()), Output::create)
    }
}

impl Output {
    pub fn stdout() -> Self {
        Self::new(
            "stdout".into(),
            io::stdout().is_terminal(),
            Target::Stream(Box::new(io::stdout())),
        )
    }

    pub fn create(path: &Path) -> Result<Self> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        let failure = format!("cannot write {name}");
        let is_descriptor = ["/dev/fd", "/dev/stderr", "/proc/self/fd"]
            .iter()
            .any(|prefix| path.starts_with(prefix));
        if is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            let stream = File::options().append(true).open(path).context(failure)?;
            return Ok(Self::new(name, stream.is_terminal(), Target::Stream(Box::new(stream))));
        }
        let replacement = behind_links(path).and_then(AtomicWriteFile::open).context(failure)?;
        Ok(Self::new(name, false, Target::Replacement(replacement)))
    }

    fn new(name: String, is_terminal: bool, target: Target) -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Sink { name, target, is_terminal }) }
    }

    /// Writes `parts` byte for byte, unless that would send binary data to a terminal.
    pub fn write_raw(&mut self, parts: &[&[u8]]) -> Result<()> {
        let is_harmless =
            |character| !escape::is_control(character) || "\t\r\n".contains(character);
        let is_text =
            |part: &&[u8]| str::from_utf8(part).is_ok_and(|text| text.chars().all(is_harmless));
        ensure!(
            !self.writer.get_ref().is_terminal || parts.iter().all(is_text),
            "the result is binary and would garble the terminal; use -o FILE or a pipe"
        );
        Ok(parts.iter().try_for_each(|part| self.write_all(part))?)
    }

    /// Keeps the shell's prompt off the end of a word. Files and pipes get the word alone.
    pub fn end_line_on_terminal(&mut self) -> io::Result<()> {
        if self.writer.get_ref().is_terminal { writeln!(self) } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        match self.writer.into_parts().0 {
            Sink { name, target: Target::Replacement(file), .. } => {
                file.commit().with_context(|| format!("cannot write {name}"))
            }
            _ => Ok(()),
        }
    }

    /// After an error the result lacks something, so it must not replace a file.
    pub fn finish_with(self, status: Status) -> Result<Status> {
        match self.writer.get_ref() {
            Sink { name, target: Target::Replacement(_), .. } if status == Status::Error => {
                message::note(format_args!("{name} was not written"))
            }
            _ => self.finish()?,
        }
        Ok(status)
    }
}

/// The file that `path` leads to, whether or not it exists yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

impl Sink {
    fn attempt<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.is_terminal {
            progress::hide();
        }
        let result = match &mut self.target {
            Target::Stream(stream) => action(stream),
            Target::Replacement(file) => action(file),
        };
        result.map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot write {}: {}", self.name, message::describe(&error.into())),
            )
        })
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|writer| writer.flush())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
