//! Memory-mapped files. If a mapped file shrinks or its disk fills up, the program ends with an error
//! message instead of crashing.
#![allow(unsafe_code)]

#[cfg(unix)]
mod bus_error;

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::ops::Deref;

use memmap2::{Mmap, MmapMut, MmapOptions};

use super::memory;
use crate::terminal::units;

const TRUNCATED: &str = "the file was truncated, or its disk failed, while it was being read";

type MapFile<M> = fn(&MmapOptions, &File) -> io::Result<M>;

#[derive(derive_more::Deref, derive_more::DerefMut)]
pub struct Mapping<M = Mmap> {
    /// Declared before `map`, so that it is dropped before another mapping can get these addresses.
    #[cfg(unix)]
    _watch: bus_error::Watch,
    #[deref(forward)]
    #[deref_mut(forward)]
    map: M,
    file: File,
    /// `None` for a temporary file, which no other process can change.
    opened: Option<Box<Metadata>>,
}

impl Mapping {
    /// Maps the first `length` bytes. If a page is lost, the program ends with the error `if_lost`.
    pub fn new(file: File, length: u64, if_lost: &str) -> io::Result<Self> {
        // SAFETY: the map is read-only, and only another process can change the file. Truncation ends
        // the program through `bus_error`. Rewriting the file in place cannot be prevented, so
        // docs/input.md rules it out, and `ensure_unchanged` reports it afterwards.
        Self::watched(file, length, if_lost, |options, file| unsafe { options.map(file) })
    }

    /// Maps at most `enough` bytes of an input file, which other processes may truncate.
    pub fn of_input(file: File, name: &str, enough: u64) -> io::Result<Self> {
        let opened = file.metadata()?;
        let mapping = Self::new(file, opened.len().min(enough), &format!("{name}: {TRUNCATED}"))?;
        Ok(Self { opened: Some(opened.into()), ..mapping })
    }

    pub fn is_input(&self) -> bool {
        self.opened.is_some()
    }

    /// Fails if the file has been written to. Truncation within the last page raises no signal: the lost bytes
    /// just read as zeros.
    pub fn ensure_unchanged(&self) -> io::Result<()> {
        self.opened.iter().try_for_each(|opened| ensure_unchanged(&self.file, opened))
    }
}

impl Mapping<MmapMut> {
    /// Maps a temporary file to work in.
    pub fn writable(file: File, length: u64, if_lost: &str) -> io::Result<Self> {
        // SAFETY: the file has no name and this is its only handle, so nothing else can change it. A
        // write that finds the disk full ends the program through `bus_error`.
        Self::watched(file, length, if_lost, |options, file| unsafe { options.map_mut(file) })
    }
}

impl<M: Deref<Target = [u8]>> Mapping<M> {
    #[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has the signal"))]
    fn watched(file: File, length: u64, if_lost: &str, map: MapFile<M>) -> io::Result<Self> {
        /// A mapping must leave this much address space, because a small allocation that fails aborts the process.
        const SPARE: u64 = 256 << 10;
        if memory::allocatable(length) < SPARE.min(memory::allocatable(0)) {
            return Err(too_large(length));
        }
        let size = length.try_into().map_err(|_| too_large(length))?;
        let map = map(MmapOptions::new().len(size), &file).map_err(|error| {
            if error.kind() == ErrorKind::OutOfMemory { too_large(length) } else { error }
        })?;
        Ok(Self {
            #[cfg(unix)]
            _watch: bus_error::Watch::new(&map, if_lost),
            map,
            file,
            opened: None,
        })
    }
}

/// Fails if `file` has shrunk or been written to since it had the metadata `opened`.
pub fn ensure_unchanged(file: &File, opened: &Metadata) -> io::Result<()> {
    let now = file.metadata()?;
    if now.len() < opened.len() {
        Err(io::Error::other(TRUNCATED))
    } else if now.modified().ok() != opened.modified().ok() {
        Err(io::Error::other("the file changed while it was being read"))
    } else {
        Ok(())
    }
}

fn too_large(length: u64) -> io::Error {
    /// The suggested limit leaves this much for buffers, or the next run would fail to allocate them.
    const BUFFERS: u64 = 16 << 20;
    let (size, ulimit) = (units::size(length), memory::ulimit_for(0, length + BUFFERS));
    let mut cause =
        format!("{size} cannot be mapped: the limit on address space (ulimit -v) is too low");
    cause.extend(ulimit.map(|ulimit| format!("; it needs at least `{ulimit}`")));
    io::Error::new(ErrorKind::OutOfMemory, cause)
}
