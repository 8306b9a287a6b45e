//! Replacing a file atomically: the new file gets its name only once it is complete.
//!
//! On Linux it has no name at all until then (`O_TMPFILE`), so not even a kill leaves it behind. The
//! usual crates do not serve: they derive the temporary name from the final one, which can make it too
//! long, and they copy no ACL.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{Builder, TempPath};

/// A new file that takes the place of `path` on [`Self::commit`], and is discarded if dropped before.
pub struct Replacement {
    pub file: File,
    path: PathBuf,
    /// The file's hidden name, where an unnamed file could not be made. Dropping it deletes the file.
    temporary_name: Option<TempPath>,
}

impl Replacement {
    pub fn new(path: &Path) -> Result<Self> {
        let directory = directory_of(path);
        let (file, temporary_name) = match unnamed::create(directory) {
            Ok(file) => (file, None),
            Err(_) => {
                let create = |path: &Path| File::options().write(true).create_new(true).open(path);
                let named = hidden_name().make_in(directory, create).with_context(|| {
                    format!("cannot make a file in the directory {}", directory.display())
                })?;
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
        };
        Ok(Self { file, path: path.to_owned(), temporary_name })
    }

    /// Gives the new file the owner, group, permissions and (on Linux) ACL of `old`.
    pub fn keep_access_of(&self, old: &File) -> io::Result<()> {
        let metadata = old.metadata()?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let ours = self.file.metadata()?;
            if (ours.uid(), ours.gid()) != (metadata.uid(), metadata.gid()) {
                fchown(&self.file, Some(metadata.uid()), Some(metadata.gid()))?;
            }
        }
        // Set the mode before the ACL. The mode is part of the ACL, so an inherited ACL may then
        // already equal the old one.
        self.keep_mode(&metadata)?;
        #[cfg(target_os = "linux")]
        copy_acl(old, &self.file)?;
        self.keep_mode(&metadata)
    }

    /// Copies the mode only if it differs. Some file systems have one mode for all files, and refuse to
    /// set even that mode.
    fn keep_mode(&self, old: &Metadata) -> io::Result<()> {
        if self.file.metadata()?.permissions() != old.permissions() {
            self.file.set_permissions(old.permissions())?;
        }
        Ok(())
    }

    pub fn commit(self) -> io::Result<()> {
        sync_where_supported(&self.file)?;
        let name = match self.temporary_name {
            Some(name) => name,
            None => hidden_name()
                .make_in(directory_of(&self.path), |name| unnamed::link(&self.file, name))?
                .into_temp_path(),
        };
        Ok(name.persist(&self.path)?)
    }
}

/// Flushes `file` to disk. Some network file systems do not support `fsync`, which is no reason to
/// fail.
fn sync_where_supported(file: &File) -> io::Result<()> {
    let Err(error) = file.sync_all() else { return Ok(()) };
    #[cfg(unix)]
    if matches!(error.raw_os_error(), Some(libc::ENOTSUP | libc::ENOTTY)) {
        return Ok(());
    }
    match error.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
        _ => Err(error),
    }
}

/// Whether `file` is itself a mount point, as with a bind mount. A rename cannot replace such a file.
pub fn is_mount_point(file: &File) -> bool {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, StatxAttributes, StatxFlags, statx};
        let status = statx(file, "", AtFlags::EMPTY_PATH, StatxFlags::empty());
        status.is_ok_and(|status| status.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
    }
    #[cfg(not(target_os = "linux"))]
    {
        let _ = file;
        false
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn hidden_name() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".galois-");
    builder
}

#[cfg(target_os = "linux")]
fn copy_acl(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    let read = |file: &File, name| {
        let mut value = vec![0; 1 << 16];
        match fgetxattr(file, name, &mut value[..]) {
            Ok(length) => Ok(Some(value[..length].to_vec())),
            Err(Errno::NODATA | Errno::NOTSUP) => Ok(None),
            Err(error) => Err(error),
        }
    };
    for name in ["system.posix_acl_access", "system.nfs4_acl"] {
        // Skip an ACL that is already equal. In a user namespace, an ACL that names a user from outside
        // can be inherited but not written.
        match read(old, name)? {
            acl if acl == read(new, name)? => {}
            Some(acl) => fsetxattr(new, name, &acl, XattrFlags::empty())?,
            None => fremovexattr(new, name)?,
        }
    }
    Ok(())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    pub fn create(directory: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(directory, flags, Mode::from_raw_mode(0o666))?);
        // `link` needs /proc, so check now that it is mounted.
        std::fs::metadata(proc_path(&file)).and(Ok(file))
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, proc_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn proc_path(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::*;

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_synchronized_is_no_failure() {
    let file = File::open("/dev/null").unwrap();
    assert!(file.sync_all().is_err() && sync_where_supported(&file).is_ok());
}
