//! Decompresses a finished download, verifies its files, and stores them in the data directory.
//!
//! A file gets its name only after all checks have passed, so neither a kill nor a concurrent fetch
//! leaves a partial file that looks complete. The destination path comes from the manifest, never from
//! the archive.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};
use sha2::{Digest, Sha256};

use super::archive::ArchiveMembers;
use super::manifest::{ChecksumMatch, Entry, Packing, Source};
use super::store::{CannotWrite, Store};
use crate::system::compression::Compression;
use crate::system::reader::{Capped, Reader};
use crate::system::replacement::Replacement;
use crate::terminal::{message, progress};

pub struct Extractor<'a> {
    pub download: &'a File,
    pub source: &'a Source,
    pub store: &'a Store,
    pub max_size: u64,
}

impl Extractor<'_> {
    /// Stores the `wanted` files and removes them from the list. Files that fail stay in the list.
    pub fn extract(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        progress::phase("decompressing");
        progress::count_bytes(Some(Entry::total_size(wanted)));
        if let Some(checksum) = &self.source.sha256 {
            let (mut reader, mut hasher) = (self.open(None)?, Sha256::new());
            while let chunk @ [_, ..] = reader.fill_buf()? {
                hasher.update(chunk);
                let length = chunk.len();
                reader.consume(length);
            }
            ensure!(
                checksum.matches(&hasher.finalize()),
                "the archive has the wrong SHA-256 checksum"
            );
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

    /// Reads the download from its start, decompressing at most `max_size` bytes.
    fn open(&self, compression: Option<Compression>) -> Result<Reader> {
        let mut file = self.download.try_clone()?;
        file.rewind()?;
        let reader = Reader::new(file);
        let Some(format) = compression else { return Ok(reader) };
        Ok(Reader::new(Capped::new(format.decoder(reader)?, self.max_size)))
    }

    /// Reads the archive twice, because choosing the member for a file takes the list of all members.
    fn extract_tar(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        let open = || self.open(Some(Compression::Gzip)).map(tar::Archive::new);
        let members = list_tar(open()?)?;
        wanted.sort_by_cached_key(|&entry| members.find(entry).ok());
        let mut seen = HashSet::new();
        // A tar stream cannot seek back, so a member that several files need takes a further pass.
        let mut later: Vec<_> = wanted
            .extract_if(.., |entry| members.find(*entry).is_ok_and(|index| !seen.insert(index)))
            .collect();
        let mut archive = open()?;
        let mut contents = archive.entries()?.enumerate();
        let mut result = store_each(wanted, |entry| {
            let wanted_index = members.find(entry)?;
            match contents.find(|&(index, _)| index == wanted_index) {
                Some((_, content)) => self.store_file(content?, entry),
                None => bail!("the archive ends before {entry}"),
            }
        });
        if !later.is_empty() {
            result = result.and(self.extract_tar(&mut later));
            wanted.append(&mut later);
        }
        result
    }

    fn extract_zip(&self, wanted: &mut Vec<Entry>) -> Result<()> {
        let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
        let file = self.download.try_clone()?;
        let archive = ZipArchive::from_file(file, &mut buffer)?;
        let (mut headers, mut members, mut locations) =
            (archive.entries(&mut buffer), ArchiveMembers::default(), Vec::new());
        while let Some(header) = headers.next_entry()? {
            // Some Windows zip tools write backslashes as separators.
            let path = String::from_utf8_lossy(header.file_path().as_ref()).replace('\\', "/");
            if !path.ends_with('/') {
                members.add(locations.len(), Path::new(&path), None);
            }
            locations.push((header.wayfinder(), header.compression_method()));
        }
        store_each(wanted, |entry| {
            let (location, method) = locations[members.find(entry)?];
            let member = archive.get_entry(location)?;
            let data: Box<dyn Read> = match method {
                CompressionMethod::STORE => Box::new(member.reader()),
                CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(member.reader())),
                _ => {
                    bail!("{entry} is zipped by another method than deflate");
                }
            };
            self.store_file(Capped::new(member.verifying_reader(data), self.max_size), entry)
        })
    }

    /// Copies `data` to the data directory, and keeps the copy if it passes the checks of size and
    /// checksum.
    fn store_file(&self, mut data: impl Read, entry: Entry) -> Result<()> {
        let mut copy = Replacement::new(&self.store.path(entry)).context(CannotWrite)?;
        let expected = entry.file.size;
        let (mut buffer, mut size, mut hasher) = (vec![0; 1 << 16], 0, Sha256::new());
        while let count @ 1.. = data.read(&mut buffer)? {
            size += count as u64;
            ensure!(
                size <= expected,
                "{entry} is longer than the {expected} bytes of the manifest"
            );
            hasher.update(&buffer[..count]);
            copy.file.write_all(&buffer[..count]).context(CannotWrite)?;
            progress::advance(count as u64);
        }
        ensure!(size == expected, "{entry} has {size} bytes, not {expected}");
        match entry.match_checksum(|| hasher.finalize()) {
            ChecksumMatch::Wrong => bail!("{entry} has the wrong SHA-256 checksum"),
            ChecksumMatch::Doubtful => {
                message::note(format_args!("{entry}: {}", ChecksumMatch::DOUBTFUL_NOTE))
            }
            ChecksumMatch::Right => {}
        }
        copy.commit().context(CannotWrite)
    }
}

fn list_tar(mut archive: tar::Archive<Reader>) -> io::Result<ArchiveMembers> {
    let mut members = ArchiveMembers::default();
    for (index, member) in archive.entries()?.enumerate() {
        let member = member?;
        let link_target = member.link_name()?.map(Into::into);
        let kind = member.header().entry_type();
        if kind.is_file() || kind.is_gnu_sparse() || link_target.is_some() {
            members.add(index, &member.path()?, link_target);
        }
    }
    // Read the padding after the last member too, so that the gzip checksum gets verified.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(members)
}

/// Calls `store` on every entry, removes the entries that succeed, and returns the first failure.
fn store_each(wanted: &mut Vec<Entry>, mut store: impl FnMut(Entry) -> Result<()>) -> Result<()> {
    let mut first_failure = None;
    wanted.retain(|&entry| match store(entry) {
        Ok(()) => false,
        Err(failure) => {
            first_failure.get_or_insert(failure);
            true
        }
    });
    first_failure.map_or(Ok(()), Err)
}
