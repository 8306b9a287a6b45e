//! Listing the inputs that the command line names: literal words, stdin, files and directories.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use same_file::Handle;
use walkdir::WalkDir;

use super::{Content, Decompress};
use crate::terminal::{escape, message};

pub enum Source {
    Literal(OsString),
    Stdin,
    File(PathBuf),
    /// A part of a directory that could not be walked, and the cause. Opening it fails, so its error row comes in
    /// order.
    Unreadable(PathBuf, String),
}

impl Source {
    /// The files in the order given, with each directory replaced by its files.
    pub fn files(paths: &[PathBuf]) -> Vec<Self> {
        let mut sources = Vec::new();
        for path in paths.iter().flat_map(|path| expanded(path)) {
            if path == Path::new("-") {
                sources.push(Self::Stdin);
            } else if path.is_dir() {
                sources.extend(walk(&path));
            } else {
                sources.push(Self::File(path));
            }
        }
        sources
    }

    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Literal(_))
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Unreadable(path, _) => Some(path),
            Self::Literal(_) | Self::Stdin => None,
        }
    }

    /// The identity of the regular file or the stdin that this input reads. A pipe has none, because opening
    /// it could block.
    pub fn handle(&self) -> Option<Handle> {
        match self {
            Self::Stdin => Handle::stdin().ok(),
            Self::File(path) if path.is_file() => Handle::from_path(path).ok(),
            _ => None,
        }
    }

    pub fn name(&self) -> Cow<'_, str> {
        let name = match self {
            Self::Literal(word) => word,
            _ => self.path().unwrap_or(Path::new("-")).as_os_str(),
        };
        escape::utf8(name.as_encoded_bytes())
    }

    pub fn open(&self, decompress: Decompress, max_size: u64) -> Result<Content> {
        match self {
            Self::Literal(word) => Ok(Content::literal(word.as_encoded_bytes().to_vec())),
            Self::Stdin => Content::stdin(decompress, max_size),
            Self::File(path) => Content::file(path, decompress, max_size),
            Self::Unreadable(_, cause) => bail!("{cause}"),
        }
    }
}

/// Expands wildcards in `path` on Windows, whose shells leave that to the program. File names there
/// cannot hold `*` or `?`, but words and patterns can, so the command line is not expanded as a whole.
fn expanded(path: &Path) -> Vec<PathBuf> {
    #[cfg(windows)]
    if let Some(pattern) = path.to_str().filter(|name| name.contains(['*', '?'])) {
        let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
        let matches = glob::glob_with(&pattern.replace('[', "[[]"), options);
        let matches: Vec<_> = matches.into_iter().flatten().flatten().collect();
        if !matches.is_empty() {
            return matches;
        }
    }
    vec![path.into()]
}

/// The files below `directory`, sorted by their paths.
fn walk(directory: &Path) -> Vec<Source> {
    let mut sources = Vec::new();
    for entry in WalkDir::new(directory).follow_links(true) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                sources.push(Source::File(entry.into_path()))
            }
            Ok(entry) if entry.file_type().is_dir() => {}
            // A pipe or a device that nobody named could block for ever.
            Ok(entry) => message::note(format_args!(
                "skipped {}: not a regular file",
                entry.path().display()
            )),
            Err(error) => {
                let path = error.path().unwrap_or(directory).to_owned();
                let cause = error.into_io_error().map(|error| message::describe(&error.into()));
                let a_loop = || "a link that loops back to a directory above it".into();
                sources.push(Source::Unreadable(path, cause.unwrap_or_else(a_loop)));
            }
        }
    }
    sources.sort_by(|a, b| a.path().cmp(&b.path()));
    if sources.is_empty() {
        sources.push(Source::Unreadable(directory.into(), "no files in this directory".into()));
    }
    sources
}
