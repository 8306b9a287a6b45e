//! Replacing a file atomically: the new file gets its name only once it is complete.
//!
//! `tempfile` names and renames the new file. Two things are ours, because `tempfile` lacks them and
//! `atomic-write-file` lacks the second and fails on long names: on Linux the file has no name until it is complete,
//! so that not even a kill leaves it behind, and the file keeps the ACL of the old one.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{Builder, TempPath};

/// The start of the name that the new file has before it is renamed.
const HIDDEN: &str = ".galois-";

/// A new file that takes the place of `path` on [`Self::commit`], and is discarded if dropped before.
pub struct Replacement {
    pub file: File,
    path: PathBuf,
    /// The file's hidden name, unless it has none yet. Dropping the name deletes the file.
    name: Option<TempPath>,
}

impl Replacement {
    pub fn new(path: &Path) -> Result<Self> {
        let directory = directory_of(path);
        #[cfg(target_os = "linux")]
        if let Ok(file) = linux::create_unnamed(directory) {
            return Ok(Self { file, path: path.into(), name: None });
        }
        let named = Builder::new().prefix(HIDDEN).make_in(directory, |name| File::create_new(name));
        let failure = || format!("cannot make a file in the directory {}", directory.display());
        let (file, name) = named.with_context(failure)?.into_parts();
        Ok(Self { file, path: path.into(), name: Some(name) })
    }

    /// Gives the new file the owner, group, permissions and (on Linux) ACL of `old`. Only what differs is set,
    /// because some file systems refuse any such call.
    pub fn keep_access_of(&self, old: &File) -> io::Result<()> {
        let (wanted, found) = (old.metadata()?, self.file.metadata()?);
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if (found.uid(), found.gid()) != (wanted.uid(), wanted.gid()) {
                fchown(&self.file, Some(wanted.uid()), Some(wanted.gid()))?;
            }
        }
        // The mode is part of the ACL, so after this step an inherited ACL may already equal the old one.
        if found.permissions() != wanted.permissions() {
            self.file.set_permissions(wanted.permissions())?;
        }
        #[cfg(target_os = "linux")]
        linux::copy_acl(old, &self.file)?;
        Ok(())
    }

    pub fn commit(self) -> io::Result<()> {
        sync_where_supported(&self.file)?;
        let name = match self.name {
            Some(name) => name,
            #[cfg(target_os = "linux")]
            None => linux::link(&self.file, directory_of(&self.path))?,
            #[cfg(not(target_os = "linux"))]
            None => unreachable!("only Linux has unnamed files"),
        };
        Ok(name.persist(&self.path)?)
    }
}

/// Flushes `file` to disk. Some network file systems do not support `fsync`, which is no reason to fail.
fn sync_where_supported(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match (error.kind(), error.raw_os_error()) {
        (ErrorKind::Unsupported | ErrorKind::InvalidInput, _) => Ok(()),
        #[cfg(unix)]
        (_, Some(libc::ENOTSUP | libc::ENOTTY)) => Ok(()),
        _ => Err(error),
    })
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
pub mod linux {
    use std::os::fd::AsRawFd;

    use rustix::fs::{self, AtFlags, CWD, Mode, OFlags, StatxAttributes, StatxFlags, XattrFlags};
    use rustix::io::Errno;

    use super::*;

    pub fn create_unnamed(directory: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(fs::open(directory, flags, Mode::from_raw_mode(0o666))?);
        // `link` needs /proc, so check now that it is mounted.
        std::fs::metadata("/proc/self/fd").and(Ok(file))
    }

    /// Gives an unnamed `file` a hidden name in `directory`.
    pub fn link(file: &File, directory: &Path) -> io::Result<TempPath> {
        let unnamed = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link = |name: &Path| Ok(fs::linkat(CWD, &unnamed, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        Ok(Builder::new().prefix(HIDDEN).make_in(directory, link)?.into_temp_path())
    }

    /// Whether `file` is itself a mount point, as with a bind mount. A rename cannot replace such a file.
    pub fn is_mount_point(file: &File) -> bool {
        let status = fs::statx(file, "", AtFlags::EMPTY_PATH, StatxFlags::empty());
        status.is_ok_and(|status| status.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
    }

    pub fn copy_acl(old: &File, new: &File) -> io::Result<()> {
        let mut value = vec![0; 1 << 16];
        let mut read = |file: &File, name| match fs::fgetxattr(file, name, &mut value[..]) {
            Err(Errno::NODATA | Errno::NOTSUP) => Ok(None),
            length => length.map(|length| Some(value[..length].to_vec())),
        };
        for name in ["system.posix_acl_access", "system.nfs4_acl"] {
            // In a user namespace, an ACL that names a user from outside can be inherited but not written.
            match read(old, name)? {
                acl if acl == read(new, name)? => {}
                Some(acl) => fs::fsetxattr(new, name, &acl, XattrFlags::empty())?,
                None => fs::fremovexattr(new, name)?,
            }
        }
        Ok(())
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_synchronized_is_no_failure() {
    let file = File::open("/dev/null").unwrap();
    assert!(file.sync_all().is_err() && sync_where_supported(&file).is_ok());
}
