//! The data directory, which holds each downloaded file as `<corpus>/<file>`, and nothing else.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use derive_more::Display;
use sha2::{Digest, Sha256};

use super::manifest::{Entry, File, Manifest};
use crate::args::CorpusArgs;
use crate::input::{Bytes, Content, Decompress, Source};
use crate::system::compression::Compression;

/// Explains [`Condition::Doubtful`] to the user.
pub const DOUBTFUL_NOTE: &str = "the size is right, but the SHA-256 differs from the one on record; that one is unconfirmed, so the file is kept and can be measured. Delete the file to download it again";

/// The data directory, the manifest that describes its files, and the flags that say how to download them.
pub struct Store {
    pub directory: PathBuf,
    pub manifest: Manifest,
    pub args: CorpusArgs,
}

/// The context of an error in writing to the data directory. No other source of a download would fix that error.
#[derive(Debug, Display)]
#[display("a file could not be saved")]
pub struct CannotWrite;

/// How a file in the data directory compares with the manifest.
pub enum Condition {
    Missing,
    Intact(Bytes),
    /// The size is right and the checksum differs, but the manifest's checksum is unconfirmed.
    Doubtful(Bytes),
    /// Holds a description of how the file differs from the manifest.
    Differs(String),
}

impl Store {
    pub fn open(args: CorpusArgs) -> Result<Self> {
        let manifest = Manifest::load(args.manifest.as_deref())?;
        let chosen = args.data_dir.clone().filter(|directory| !directory.is_empty());
        let directory =
            chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("galois")));
        let directory = directory.context("this system has no cache directory; use --data-dir")?;
        Ok(Self { directory, manifest, args })
    }

    pub fn path(&self, entry: Entry) -> PathBuf {
        self.directory.join(&entry.corpus.name.0).join(&entry.file.name.0)
    }

    /// The files that a command on corpora may read, and so must not replace: the user's manifest, and the
    /// stored files.
    pub fn inputs(&self) -> Vec<Source> {
        let stored = self.manifest.entries().map(|entry| self.path(entry));
        self.args.manifest.clone().into_iter().chain(stored).map(Source::File).collect()
    }

    /// Whether the file has yet to be downloaded. Its content is not checked.
    pub fn lacks(&self, entry: Entry) -> bool {
        entry.file.generate.is_none() && self.path(entry).try_exists().is_ok_and(|exists| !exists)
    }

    /// Advice on how to get one missing file.
    pub fn how_to_get(&self, entry: Entry) -> String {
        if entry.corpus.sources.is_empty() {
            format!("put a copy at {}", self.path(entry).display())
        } else {
            format!("run `galois corpus fetch {entry}`")
        }
    }

    /// Advice on how to fill the data directory by hand.
    pub fn how_to_fill(&self) -> String {
        format!("put a copy at {}", self.directory.join("<corpus>").join("<file>").display())
    }

    /// Reads or generates the file, and checks its size and checksum against the manifest.
    pub fn inspect(&self, entry: Entry) -> Result<Condition> {
        let path = self.path(entry);
        let bytes = match &entry.file.generate {
            Some(recipe) => recipe.spooled(entry.file.size)?,
            None if self.lacks(entry) => return Ok(Condition::Missing),
            None => {
                ensure!(path.metadata()?.is_file(), "{} is not a regular file", path.display());
                Content::file(&path, Decompress::Never, entry.file.size)?.into_bytes(u64::MAX)?
            }
        };
        let has_size = bytes.len() as u64 == entry.file.size;
        Ok(if has_size && !entry.has_other_checksum(|| Sha256::digest(&*bytes)) {
            Condition::Intact(bytes)
        } else if has_size && entry.corpus.checksums_are_unconfirmed {
            Condition::Doubtful(bytes)
        } else {
            Condition::Differs(difference(entry.file, &bytes))
        })
    }
}

/// Describes how `bytes` differ from the `file` of the manifest, and guesses the cause from the size.
fn difference(file: &File, bytes: &[u8]) -> String {
    let (size, expected) = (bytes.len() as u64, file.size);
    let crlf_count = memchr::memmem::find_iter(bytes, b"\r\n").count() as u64;
    let lf_count = memchr::memchr_iter(b'\n', bytes).count() as u64 - crlf_count;
    let differs = "the file differs from the manifest";
    if size == expected {
        return format!("{differs}: it has the right size, but another SHA-256");
    }
    let cause = if size + lf_count == expected {
        "; its line endings were probably converted to LF"
    } else if size - crlf_count == expected {
        "; its line endings were probably converted to CRLF"
    } else if Compression::of_magic(bytes).is_some() {
        "; it is probably still compressed"
    } else if size < expected {
        "; it is probably truncated"
    } else {
        ""
    };
    format!("{differs}: it has {size} bytes, not {expected}{cause}")
}
