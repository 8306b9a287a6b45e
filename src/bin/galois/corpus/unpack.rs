//! From a download to verified files, as a stream.
//!
//! A file has no name until all checks have passed, so a kill or a second fetch at the same time
//! leaves nothing that passes for whole. Where it goes is up to the manifest, never to the archive.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Component;

use anyhow::anyhow;
use atomic_write_file::AtomicWriteFile;
use sha2::{Digest, Sha256};

use super::http::Failure;
use super::manifest::{Packing, Source};
use super::{Entry, Store};
use crate::input::{Capped, Compression};
use crate::progress;

/// Stores `wanted`: all of them from an archive, or else the one that `body` is.
pub fn unpack(
    body: &mut dyn Read,
    source: &Source,
    wanted: &[Entry],
    store: &Store,
    max_size: u64,
) -> Result<(), Failure> {
    let mut download = Hashed::new(Capped::new(body, max_size));
    let verified = {
        let mut data: Box<dyn Read> = match source.packing {
            Packing::None => Box::new(&mut download),
            Packing::Gz | Packing::TarGz => Box::new(Capped::new(
                Compression::Gzip.decoder(&mut download).map_err(bad_content)?,
                max_size,
            )),
        };
        match source.packing {
            Packing::TarGz => stage_from_archive(&mut data, wanted, store)?,
            Packing::None | Packing::Gz => wanted
                .iter()
                .map(|&entry| stage(&mut data, entry, store))
                .collect::<Result<_, _>>()?,
        }
    };
    if source.sha256.as_ref().is_some_and(|sha256| !sha256.is(&download.hasher.finalize())) {
        return Err(bad_content(anyhow!("the archive has the wrong SHA-256 checksum")));
    }
    verified
        .into_iter()
        .try_for_each(AtomicWriteFile::commit)
        .map_err(|error| cannot_write(store, error))
}

fn stage_from_archive(
    data: &mut dyn Read,
    wanted: &[Entry],
    store: &Store,
) -> Result<Vec<AtomicWriteFile>, Failure> {
    let (mut wanted, mut verified) = (wanted.to_vec(), Vec::new());
    let mut archive = tar::Archive::new(data);
    for member in archive.entries().map_err(bad_content)? {
        let mut member = member.map_err(bad_content)?;
        let path = member.path().map_err(bad_content)?.into_owned();
        let is_plain = path
            .components()
            .all(|component| matches!(component, Component::Normal(_) | Component::CurDir));
        if is_plain
            && member.header().entry_type().is_file()
            && let Some(index) =
                wanted.iter().position(|entry| path.ends_with(entry.file.upstream_path()))
        {
            verified.push(stage(&mut member, wanted.swap_remove(index), store)?);
        }
    }
    // The gzip and archive checksums cover the padding too.
    io::copy(archive.into_inner(), &mut io::sink()).map_err(bad_content)?;
    match wanted.first() {
        Some(entry) => {
            Err(bad_content(anyhow!("the archive has no file {}", entry.file.upstream_path())))
        }
        None => Ok(verified),
    }
}

/// Copies `data` to a file without a name, and checks it against the manifest.
fn stage(data: &mut dyn Read, entry: Entry, store: &Store) -> Result<AtomicWriteFile, Failure> {
    let path = store.path(entry);
    let file = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| AtomicWriteFile::open(&path));
    let mut file = file.map_err(|error| cannot_write(store, error))?;
    progress::working_on(&entry.to_string());

    let expected = entry.file.size;
    let mut data = Hashed::new(data);
    let (mut buffer, mut size) = (vec![0; 1 << 16], 0);
    while let count @ 1.. = data.read(&mut buffer).map_err(bad_content)? {
        size += count as u64;
        if size > expected {
            return Err(bad_content(anyhow!(
                "{entry} is longer than the {expected} bytes that the manifest states"
            )));
        }
        file.write_all(&buffer[..count]).map_err(|error| cannot_write(store, error))?;
        progress::advance(count as u64);
    }
    if size < expected {
        return Err(bad_content(anyhow!("{entry} has {size} bytes, not {expected}")));
    }
    if entry.file.sha256.as_ref().is_some_and(|sha256| !sha256.is(&data.hasher.finalize())) {
        return Err(bad_content(anyhow!("{entry} has the wrong SHA-256 checksum")));
    }
    Ok(file)
}

fn bad_content(error: impl Into<anyhow::Error>) -> Failure {
    Failure::Content(error.into())
}

fn cannot_write(store: &Store, error: io::Error) -> Failure {
    Failure::Local(anyhow::Error::new(error).context(format!(
        "cannot write to {} (choose another with --data-dir)",
        store.directory.display()
    )))
}

struct Hashed<R> {
    inner: R,
    hasher: Sha256,
}

impl<R> Hashed<R> {
    fn new(inner: R) -> Self {
        Self { inner, hasher: Sha256::new() }
    }
}

impl<R: Read> Read for Hashed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        Ok(count)
    }
}
