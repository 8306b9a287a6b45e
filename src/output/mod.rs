//! Writing results to stdout, a device, a pipe, or a file that is replaced atomically. Output is
//! compressed if the file's extension asks for it.

pub mod bars;
pub mod naming;
mod numbers;
mod rotation;
mod target;

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use same_file::Handle;
use terminal_size::terminal_size_of;

pub use numbers::Numbers;

use crate::args::{OutputArgs, ThreadArgs};
use crate::input::{Input, Origin, Source};
use crate::status::Status;
use crate::system::compression::{Compression, Compressor};
use crate::system::replacement::Replacement;
use crate::terminal::{escape, message, progress};
use target::Target;

/// Receives the pieces of a long result.
pub type Take<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

/// The sources that a command reads, which its output must not replace.
pub trait Inputs<'a>: IntoIterator<Item = &'a Source> {}

impl<'a, T: IntoIterator<Item = &'a Source>> Inputs<'a> for T {}

/// A buffered destination for results. A file appears under its name only on [`Self::finish`].
pub struct Output {
    writer: BufWriter<Sink>,
    /// Whether a table has left something out to fit the terminal.
    pub has_cut_table: bool,
}

/// The unbuffered part of an [`Output`]. It compresses, and adds `name` to errors.
struct Sink {
    name: String,
    target: Target,
    compressor: Option<Compressor>,
    /// Whether the next write is the first, and must be checked for the format of the `compressor`.
    may_get_compressed_data: bool,
}

impl OutputArgs {
    /// Opens the file given to `-o`, or else stdout. Refuses to replace one of the `inputs`. The `threads` are
    /// for compression.
    pub fn open<'a>(&self, inputs: impl Inputs<'a>, threads: ThreadArgs) -> Result<Output> {
        Output::create(self.path().unwrap_or(Path::new("-")), inputs, threads)
    }

    /// Opens the output for the results of `input`, whose `--no-decompress` also turns compression off.
    pub fn open_for(&self, input: &Input, threads: ThreadArgs) -> Result<Output> {
        let mut output = self.open(input.sources().filter(|_| !input.is_replaced), threads)?;
        if input.args.sources.no_decompress {
            output.writer.get_mut().compressor = None;
        }
        Ok(output)
    }

    /// Like [`Self::open_for`], for a result that holds all that is read, such as a rotation. That result may
    /// replace an input, provided that the input is read from its start to its end.
    pub fn open_in_place(&self, input: &mut Input, threads: ThreadArgs) -> Result<Output> {
        let is_at_start = |file: Handle| file.as_file().stream_position().is_ok_and(|at| at == 0);
        let replaced = self.path().and_then(|path| reader_of(path, input.sources()));
        input.is_replaced = input.args.symbols.prefix.is_none()
            && replaced.and_then(Source::handle).is_some_and(is_at_start);
        self.open_for(input, threads)
    }
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// The first of the `inputs` that reads the file at `path`, under any name.
pub fn reader_of<'a>(path: &Path, inputs: impl Inputs<'a>) -> Option<&'a Source> {
    let file = Some(Source::File(path.into()).handle()?);
    inputs.into_iter().find(|input| input.handle() == file)
}

impl Output {
    pub fn stdout() -> Self {
        Self::new("stdout", Target::stream(io::stdout(), terminal_size_of(io::stdout())), None)
    }

    pub fn stderr() -> Self {
        Self::new("stderr", Target::stream(io::stderr(), terminal_size_of(io::stderr())), None)
    }

    /// Opens `path` for writing, with compression if its extension names a compressed format. Refuses to
    /// replace one of the `inputs`.
    pub fn create<'a>(path: &Path, inputs: impl Inputs<'a>, threads: ThreadArgs) -> Result<Self> {
        if is_stdout(path) {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        let failure = || format!("cannot write {name}");
        if let Some(input) = reader_of(path, inputs) {
            let input = Origin::named(&input.name()).to_string();
            bail!(
                "cannot write {name}: the result would replace the input {input}; name a file that is no input, and lies in no input directory"
            );
        }
        let target = Target::open(path).with_context(failure)?;
        let compressor = |format| Compressor::new(format, threads.get()).with_context(failure);
        Ok(Self::new(&name, target, Compression::of_name(path).map(compressor).transpose()?))
    }

    fn new(name: &str, target: Target, compressor: Option<Compressor>) -> Self {
        let sink = Sink { name: name.into(), target, compressor, may_get_compressed_data: false };
        Self { writer: BufWriter::with_capacity(1 << 16, sink), has_cut_table: false }
    }

    /// Turns compression off if the result turns out to be in the format that the output's name asks for. Call
    /// this before writing.
    pub fn avoid_double_compression(&mut self) {
        self.writer.get_mut().may_get_compressed_data = true;
    }

    pub fn is_file(&self) -> bool {
        self.writer.get_ref().target.replacement.is_some()
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal_width().is_some()
    }

    /// The columns of the terminal, or `usize::MAX` if it does not tell them. `None` for any other output.
    pub fn terminal_width(&self) -> Option<usize> {
        self.writer.get_ref().target.terminal_width
    }

    pub fn ensure_takes_binary(&self) -> io::Result<()> {
        let refusal = "the result is binary and would garble the terminal; use -o FILE or a pipe";
        if self.is_terminal() { Err(io::Error::other(refusal)) } else { Ok(()) }
    }

    /// Fails if `parts` would send binary data to a terminal.
    #[inline(always)]
    fn ensure_takes(&self, parts: &[&[u8]]) -> io::Result<()> {
        let is_harmless =
            |character| !escape::is_control(character) || "\t\r\n".contains(character);
        let is_text =
            |part: &&[u8]| str::from_utf8(part).is_ok_and(|text| text.chars().all(is_harmless));
        let would_garble = self.is_terminal() && !parts.iter().all(is_text);
        if would_garble { self.ensure_takes_binary() } else { Ok(()) }
    }

    /// Writes a long result, unless that would send binary data to a terminal. With a table of `letters`, each byte is
    /// replaced by its entry.
    ///
    /// `produce` must give the result to its argument, in pieces that may end within a character. For a terminal it is
    /// called twice, so that all of the result is checked first.
    pub fn write_pieces(
        &mut self,
        letters: Option<[u8; 256]>,
        mut produce: impl FnMut(Take) -> io::Result<()>,
    ) -> io::Result<()> {
        const CHUNK: usize = 1 << 16;
        let mut produce = |take: Take| match letters {
            None => produce(take),
            Some(letters) => produce(&mut |piece| {
                let letter = |&rank: &u8| letters[usize::from(rank)];
                let mut spelled = piece.chunks(CHUNK).map(|ranks| ranks.iter().map(letter));
                spelled.try_for_each(|chunk| take(&Vec::from_iter(chunk)))
            }),
        };
        let mut unchecked = Vec::new();
        let mut check = |bytes: &[u8]| {
            unchecked.extend_from_slice(bytes);
            let unfinished = unchecked.utf8_chunks().last().map_or(0, |last| last.invalid().len());
            self.ensure_takes(&[unchecked.drain(..unchecked.len() - unfinished).as_slice()])
        };
        if self.is_terminal() {
            produce(&mut |piece| piece.chunks(CHUNK).try_for_each(&mut check))?;
        }
        self.ensure_takes(&[&unchecked])?;
        produce(&mut |piece| self.write_all(piece))
    }

    /// Writes a newline on a terminal, so that the shell's prompt does not follow a word directly.
    /// Files and pipes get the word alone.
    pub fn end_line_on_terminal(&mut self) -> io::Result<()> {
        if self.is_terminal() { writeln!(self) } else { Ok(()) }
    }

    /// Flushes the output, ends a compressed stream, and gives a file its name.
    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        let Sink { name, mut target, compressor, .. } = self.writer.into_parts().0;
        let failure = |error| cannot_write(&name, error);
        if let Some(compressor) = compressor {
            compressor.finish(&mut target.writer).map_err(failure)?;
        }
        Ok(target.replacement.map_or(Ok(()), Replacement::commit).map_err(failure)?)
    }

    /// Finishes the output and returns `status`. After an error the result is incomplete, so a file is
    /// not replaced and a compressed stream is left without its end.
    pub fn finish_with(self, status: Status) -> Result<Status> {
        let Sink { name, compressor, .. } = self.writer.get_ref();
        if status == Status::Error && (self.is_file() || compressor.is_some()) {
            let outcome = if self.is_file() { "written" } else { "finished" };
            message::note(format_args!("{name} was not {outcome}"));
        } else {
            self.finish()?;
        }
        Ok(status)
    }
}

/// Adds the output's name to `error`. Its kind is kept, because `main` recognizes a closed pipe by it.
fn cannot_write(name: &str, error: io::Error) -> io::Error {
    let kind = error.kind();
    io::Error::new(kind, format!("cannot write {name}: {}", message::describe(&error.into())))
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.target.terminal_width.is_some() {
            progress::hide();
        }
        if std::mem::take(&mut self.may_get_compressed_data)
            && Compression::of_name(Path::new(&self.name)) == Compression::of_magic(bytes)
        {
            self.compressor = None;
        }
        let result = match &mut self.compressor {
            Some(compressor) => compressor.compress(bytes, &mut self.target.writer),
            None => self.target.writer.write(bytes),
        };
        result.map_err(|error| cannot_write(&self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.target.writer.flush().map_err(|error| cannot_write(&self.name, error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline(always)]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
