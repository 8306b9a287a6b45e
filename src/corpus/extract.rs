//! Decompresses a finished download, verifies its files, and stores them in the data directory.
//!
//! A file gets its name only after all checks have passed, so neither a kill nor a concurrent fetch
//! leaves a partial file that looks complete. The destination path comes from the manifest, never from
//! the archive.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read, Seek, Write};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use zip::ZipArchive;

use super::archive::{Members, find, plain};
use super::manifest::{Entry, Packing, Source};
use super::store::{CannotWrite, DOUBTFUL_NOTE, Store};
use crate::system::compression::Compression;
use crate::system::reader::{Capped, Reader};
use crate::system::replacement::Replacement;
use crate::terminal::{message, progress};

pub struct Extractor<'a> {
    pub download: &'a File,
    pub source: &'a Source,
    pub store: &'a Store,
}

impl Extractor<'_> {
    /// Stores the `wanted` files and removes them from the list. Files that fail stay in the list.
    pub fn extract(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        progress::phase("decompressing");
        progress::count_bytes(Some(Entry::total_size(wanted)));
        if let Some(checksum) = &self.source.sha256 {
            // A mapping would be shorter, but would need address space for the whole archive.
            let digest = digest(self.open(None)?, |_| Ok(()))?;
            ensure!(checksum.matches(&digest), "the archive has the wrong SHA-256 checksum");
        }
        let compression = match self.source.packing {
            Packing::TarGz => return self.extract_tar(wanted),
            Packing::Zip => return self.extract_zip(wanted),
            Packing::None => None,
            Packing::Gz => Some(Compression::Gzip),
            Packing::Bz2 => Some(Compression::Bzip2),
        };
        store_each(wanted, |entry| self.store_file(self.open(compression)?, entry))
    }

    /// Reads the download from its start, decompressing at most `--max-size` bytes.
    fn open(&self, compression: Option<Compression>) -> Result<Reader> {
        let mut file = self.download.try_clone()?;
        file.rewind()?;
        let reader = Reader::new(file);
        let Some(format) = compression else { return Ok(reader) };
        Ok(Reader::new(Capped::new(format.decoder(reader)?, self.store.args.max_size)))
    }

    /// Reads the archive twice, because choosing the member for a file takes the list of all members.
    fn extract_tar(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        let open = || self.open(Some(Compression::Gzip)).map(tar::Archive::new);
        let members = list_tar(open()?)?;
        wanted.sort_by_cached_key(|&entry| find(&members, entry).ok());
        let mut seen = HashSet::new();
        // A tar stream cannot seek back, so a member that several files need takes a further pass.
        let mut later: Vec<_> = wanted
            .extract_if(.., |entry| find(&members, *entry).is_ok_and(|index| !seen.insert(index)))
            .collect();
        let mut archive = open()?;
        let mut contents = archive.entries()?.enumerate();
        let mut result = store_each(wanted, |entry| {
            let wanted_index = find(&members, entry)?;
            let found = contents.find(|&(index, _)| index == wanted_index);
            let (_, content) = found.with_context(|| format!("the archive ends before {entry}"))?;
            self.store_file(content?, entry)
        });
        if !later.is_empty() {
            result = result.and(self.extract_tar(&mut later));
            wanted.append(&mut later);
        }
        result
    }

    fn extract_zip(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        let mut archive = ZipArchive::new(io::BufReader::new(self.download))?;
        let names =
            archive.file_names().zip(0..).filter_map(|(name, index)| Some((name.ok()?, index)));
        let files = names.filter(|(name, _)| !name.ends_with(['/', '\\']));
        let members = files.map(|(name, index)| (plain(&name), index)).collect();
        store_each(wanted, |entry| {
            let member = archive.by_index(find(&members, entry)?)?;
            ensure!(!member.is_symlink(), "{entry} is a link in the archive");
            self.store_file(Capped::new(member, self.store.args.max_size), entry)
        })
    }

    /// Copies `data` to the data directory, and keeps the copy if it passes the checks of size and
    /// checksum.
    fn store_file(&self, data: impl Read, entry: Entry) -> Result<()> {
        let mut copy = Replacement::new(&self.store.path(entry)).context(CannotWrite)?;
        let (expected, mut size) = (entry.file.size, 0);
        let digest = digest(data, |chunk| {
            size += chunk.len() as u64;
            ensure!(
                size <= expected,
                "{entry} is longer than the {expected} bytes of the manifest"
            );
            progress::advance(chunk.len() as u64);
            copy.file.write_all(chunk).context(CannotWrite)
        })?;
        ensure!(size == expected, "{entry} has {size} bytes, not {expected}");
        if entry.has_other_checksum(|| digest) {
            let is_kept = entry.corpus.checksums_are_unconfirmed;
            ensure!(is_kept, "{entry} has the wrong SHA-256 checksum");
            message::note(format_args!("{entry}: {DOUBTFUL_NOTE}"));
        }
        copy.commit().context(CannotWrite)
    }
}

/// The SHA-256 of `data`. Each chunk also goes to `take`.
fn digest(mut data: impl Read, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<[u8; 32]> {
    let (mut buffer, mut hasher) = (vec![0; 1 << 16], Sha256::new());
    while let count @ 1.. = data.read(&mut buffer)? {
        hasher.update(&buffer[..count]);
        take(&buffer[..count])?;
    }
    Ok(hasher.finalize().into())
}

fn list_tar(mut archive: tar::Archive<Reader>) -> io::Result<Members> {
    let mut members = Members::new();
    for (index, member) in archive.entries()?.enumerate() {
        let member = member?;
        let kind = member.header().entry_type();
        if kind.is_file() || kind.is_gnu_sparse() {
            members.insert(plain(&member.path()?.to_string_lossy()), index);
        }
    }
    // Read the padding after the last member too, so that the gzip checksum gets verified.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(members)
}

/// Calls `store` on every entry, removes the entries that succeed, and returns the first failure.
fn store_each(wanted: &mut Vec<Entry>, mut store: impl FnMut(Entry) -> Result<()>) -> Result<()> {
    let mut failures = Vec::new();
    wanted.retain(|&entry| store(entry).map_err(|error| failures.push(error)).is_err());
    failures.into_iter().next().map_or(Ok(()), Err)
}
