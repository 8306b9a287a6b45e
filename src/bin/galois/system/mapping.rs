//! Memory-mapped files, and what happens if one shrinks while it is mapped.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, ErrorKind};
use std::ops::Deref;

use memmap2::{Mmap, MmapMut, MmapOptions};

use crate::terminal::{escape, units};

const TRUNCATED: &str = "the file was truncated, or its disk failed, while it was being read";

pub struct Mapping {
    map: Mmap,
    file: File,
}

impl Mapping {
    /// Maps the first `length` bytes.
    pub fn new(file: File, length: u64) -> io::Result<Self> {
        // SAFETY: the map is read-only, and only another process can change the file. Truncation
        // ends the program through `bus_error`. Rewriting it in place is ruled out in the manual;
        // no `unsafe` code and no C library is ever handed the mapped bytes.
        let map = map_with(length, |options| unsafe { options.map(&file) })?;
        Ok(Self { map, file })
    }

    /// Maps at most `enough` of a file that others can reach, and so truncate.
    pub fn of_input(file: File, name: &str, enough: u64) -> io::Result<Self> {
        #[cfg(unix)]
        bus_error::report_as(
            format!("error: {}: {TRUNCATED}\n", escape::terminal(name)).as_bytes(),
        );
        let length = file.metadata()?.len().min(enough);
        Self::new(file, length)
    }

    /// A cut inside the last page raises no signal: the lost bytes just read as zeros.
    pub fn ensure_still_whole(&self) -> io::Result<()> {
        ensure_length(&self.file, self.map.len() as u64)
    }
}

/// Maps a temporary file to work in.
pub fn of_temporary(file: File, length: u64) -> io::Result<MmapMut> {
    // SAFETY: the file has no name and this is its only handle, so nothing else can change it. Its
    // space is reserved, so a write cannot fail for lack of it.
    map_with(length, |options| unsafe { options.map_mut(&file) })
}

fn map_with<M>(length: u64, map: impl FnOnce(&MmapOptions) -> io::Result<M>) -> io::Result<M> {
    let mut options = MmapOptions::new();
    options.len(length.try_into().map_err(|_| too_large(length))?);
    map(&options).map_err(|error| {
        if error.kind() == ErrorKind::OutOfMemory { too_large(length) } else { error }
    })
}

pub fn ensure_length(file: &File, length: u64) -> io::Result<()> {
    if file.metadata()?.len() < length { Err(io::Error::other(TRUNCATED)) } else { Ok(()) }
}

fn too_large(length: u64) -> io::Error {
    let size = units::size(length);
    let cause =
        format!("{size} cannot be mapped: the limit on address space (ulimit -v) is too low");
    io::Error::new(ErrorKind::OutOfMemory, cause)
}

impl Deref for Mapping {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.map
    }
}

/// Reading a page that is gone raises SIGBUS. A handler may not lock or allocate, so its message
/// waits in atomics.
#[cfg(unix)]
mod bus_error {
    use std::sync::Once;
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};

    const CAPACITY: usize = 4096;
    static MESSAGE: [AtomicU8; CAPACITY] = [const { AtomicU8::new(0) }; CAPACITY];
    static LENGTH: AtomicUsize = AtomicUsize::new(0);

    pub fn report_as(message: &[u8]) {
        let message = &message[message.len().saturating_sub(CAPACITY)..];
        MESSAGE.iter().zip(message).for_each(|(slot, &byte)| slot.store(byte, SeqCst));
        LENGTH.store(message.len(), SeqCst);
        static INSTALL: Once = Once::new();
        // SAFETY: `handle` has the signature of a handler, and is async-signal-safe.
        INSTALL.call_once(|| unsafe {
            libc::signal(libc::SIGBUS, handle as extern "C" fn(libc::c_int) as libc::sighandler_t);
        });
    }

    extern "C" fn handle(_signal: libc::c_int) {
        // Several threads can hit the hole at once. One speaks, and its exit ends the others.
        static IS_REPORTED: AtomicBool = AtomicBool::new(false);
        while IS_REPORTED.swap(true, SeqCst) {
            std::hint::spin_loop();
        }
        // SAFETY: both calls are async-signal-safe, and `LENGTH` never exceeds the array.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), LENGTH.load(SeqCst));
            libc::_exit(2);
        }
    }
}
