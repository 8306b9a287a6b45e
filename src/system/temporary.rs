//! Temporary files. They have no name, so not even a kill leaves one behind.

use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use memmap2::MmapMut;

use super::mapping::Mapping;
use crate::terminal::{message, units};

/// The directory for temporary files: `TMPDIR` if it is set and not empty, else the system's default.
/// If that default is in memory, `/var/tmp` is preferred, provided that it is on a disk and writable.
pub fn directory() -> PathBuf {
    if let Some(chosen) = env::var_os("TMPDIR").filter(|chosen| !chosen.is_empty()) {
        return chosen.into();
    }
    // `env::temp_dir` returns an empty `TMPDIR` as it is.
    let usual =
        Some(env::temp_dir()).filter(|usual| usual != Path::new("")).unwrap_or("/tmp".into());
    let lasting = Path::new("/var/tmp");
    let is_better =
        || lasting.is_dir() && !is_in_memory(lasting) && tempfile::tempfile_in(lasting).is_ok();
    if is_in_memory(&usual) && is_better() { lasting.into() } else { usual }
}

/// Whether the files in `directory` take memory, as those in `/dev/shm` do.
#[cfg(target_os = "linux")]
pub fn is_in_memory(directory: &Path) -> bool {
    const TMPFS: u32 = 0x0102_1994;
    const RAMFS: u32 = 0x8584_58f6;
    rustix::fs::statfs(directory).is_ok_and(|system| matches!(system.f_type as u32, TMPFS | RAMFS))
}

#[cfg(not(target_os = "linux"))]
pub fn is_in_memory(_directory: &Path) -> bool {
    false
}

pub fn file() -> io::Result<File> {
    tempfile::tempfile_in(directory()).map_err(explain)
}

/// Rewords an error on a temporary file, so that it names the directory and `TMPDIR`.
pub fn explain(error: io::Error) -> io::Error {
    failure("a temporary file", error)
}

fn failure(what: &str, error: io::Error) -> io::Error {
    let (directory, cause) = (directory(), message::describe(&error.into()));
    io::Error::other(format!("cannot keep {what} in {} (set TMPDIR): {cause}", directory.display()))
}

/// The error message for a page of a mapped temporary file that cannot be read or written.
fn if_lost() -> String {
    explain(io::Error::other("the disk is full, or has failed")).to_string()
}

/// Maps the first `length` bytes that were written to a [`file()`].
pub fn map(file: File, length: u64) -> io::Result<Mapping> {
    Mapping::new(file, length, &if_lost())
}

/// Maps a new temporary file of `length` bytes as working space. Its disk space is allocated at once,
/// so that the work does not fail late. Copy-on-write file systems, such as ZFS, cannot promise that.
pub fn reserve(length: usize) -> io::Result<Mapping<MmapMut>> {
    let (mut file, length) = (file()?, length as u64);
    allocate(&mut file, length)
        .map_err(|error| failure(&format!("{} of temporary files", units::size(length)), error))?;
    Mapping::writable(file, length, &if_lost())
}

fn allocate(file: &mut File, length: u64) -> io::Result<()> {
    // Check first: an allocation that fails fills the disk on the way, which would hurt other programs.
    #[cfg(unix)]
    if lacks_room(&rustix::fs::fstatvfs(&*file)?, length) {
        return Err(rustix::io::Errno::NOSPC.into());
    }
    #[cfg(target_os = "linux")]
    match rustix::fs::fallocate(&*file, rustix::fs::FallocateFlags::empty(), 0, length) {
        Err(rustix::io::Errno::NOTSUP | rustix::io::Errno::INVAL) => {}
        result => return Ok(result?),
    }
    io::copy(&mut io::repeat(0).take(length), file)?;
    file.sync_data()
}

/// Whether fewer than `length` bytes are free, not counting the blocks reserved for root. A file system
/// that reports no size is taken to have room.
#[cfg(unix)]
fn lacks_room(space: &rustix::fs::StatVfs, length: u64) -> bool {
    space.f_blocks > 0 && space.f_bavail.saturating_mul(space.f_frsize) < length
}

#[test]
#[cfg(unix)]
fn the_reserve_of_root_is_not_free() {
    let mut space = rustix::fs::statvfs("/").unwrap();
    (space.f_frsize, space.f_blocks, space.f_bfree, space.f_bavail) = (10, 100, 8, 3);
    assert_eq!([30, 31].map(|length| lacks_room(&space, length)), [false, true]);
}
