//! Temporary files. They have no name, so not even a kill leaves one behind.

use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use memmap2::MmapMut;

use super::mapping;
use crate::terminal::{message, units};

/// `TMPDIR`, unless it is empty. Without it, a place on a disk comes before one in memory.
pub fn directory() -> PathBuf {
    if let Some(chosen) = env::var_os("TMPDIR").filter(|chosen| !chosen.is_empty()) {
        return chosen.into();
    }
    // The standard library would hand an empty one on.
    let usual =
        Some(env::temp_dir()).filter(|usual| usual != Path::new("")).unwrap_or("/tmp".into());
    let lasting = Path::new("/var/tmp");
    let is_better =
        || lasting.is_dir() && !is_in_memory(lasting) && tempfile::tempfile_in(lasting).is_ok();
    if is_in_memory(&usual) && is_better() { lasting.into() } else { usual }
}

/// Whether the files in `directory` take memory, as those in `/dev/shm` do.
pub fn is_in_memory(directory: &Path) -> bool {
    #[cfg(target_os = "linux")]
    {
        const TMPFS: u32 = 0x0102_1994;
        const RAMFS: u32 = 0x8584_58f6;
        rustix::fs::statfs(directory)
            .is_ok_and(|system| matches!(system.f_type as u32, TMPFS | RAMFS))
    }
    #[cfg(not(target_os = "linux"))]
    {
        let _ = directory;
        false
    }
}

pub fn file() -> io::Result<File> {
    tempfile::tempfile_in(directory()).map_err(explain)
}

pub fn explain(error: io::Error) -> io::Error {
    failure("a temporary file", error)
}

fn failure(what: &str, error: io::Error) -> io::Error {
    let cause = message::describe(&error.into());
    io::Error::other(format!(
        "cannot keep {what} in {} (set TMPDIR): {cause}",
        directory().display()
    ))
}

/// Bytes to work in. A write to a mapped file that finds the disk full would be a signal, so all
/// the space is taken now.
pub fn reserve(length: usize) -> io::Result<MmapMut> {
    let (mut file, length) = (file()?, length as u64);
    allocate(&mut file, length)
        .map_err(|error| failure(&format!("{} of temporary files", units::size(length)), error))?;
    mapping::of_temporary(file, length)
}

fn allocate(file: &mut File, length: u64) -> io::Result<()> {
    #[cfg(unix)]
    if rustix::process::getrlimit(rustix::process::Resource::Fsize)
        .current
        .is_some_and(|limit| limit < length)
    {
        return Err(io::Error::other("the limit on the size of a file (ulimit -f) is too low"));
    }
    #[cfg(target_os = "linux")]
    {
        use rustix::io::Errno;
        // A file system takes all that is left before it fails, which would hurt other programs.
        let space = rustix::fs::fstatvfs(&*file)?;
        if space.f_blocks > 0 && space.f_bfree.saturating_mul(space.f_frsize) < length {
            return Err(Errno::NOSPC.into());
        }
        match rustix::fs::fallocate(&*file, rustix::fs::FallocateFlags::empty(), 0, length) {
            Err(Errno::NOTSUP | Errno::INVAL) => {}
            result => return Ok(result?),
        }
    }
    io::copy(&mut io::repeat(0).take(length), file)?;
    file.sync_data()
}
