//! A file that gets its name only once it is whole.
//!
//! On Linux it has no name at all until then, so not even a kill leaves it behind. The usual crates
//! derive the temporary name from the final one, which can be too long, and copy no ACL.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{Builder, TempPath};

pub struct Replacement {
    pub file: File,
    path: PathBuf,
    /// Removed when it is dropped.
    temporary_name: Option<TempPath>,
}

impl Replacement {
    pub fn new(path: &Path) -> Result<Self> {
        let directory = directory_of(path);
        let (file, temporary_name) = match unnamed::create(directory) {
            Ok(file) => (file, None),
            Err(_) => {
                let create = |path: &Path| File::options().write(true).create_new(true).open(path);
                let named = hidden().make_in(directory, create).with_context(|| {
                    format!("cannot make a file in the directory {}", directory.display())
                })?;
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
        };
        Ok(Self { file, path: path.to_owned(), temporary_name })
    }

    /// Lets exactly those use the new file who may use `old`.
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
        #[cfg(target_os = "linux")]
        copy_acl(old, &self.file)?;
        // Some file systems have one mode for all files, and refuse to set even that.
        if self.file.metadata()?.permissions() != metadata.permissions() {
            self.file.set_permissions(metadata.permissions())?;
        }
        Ok(())
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.sync_all()?;
        let name = match self.temporary_name {
            Some(name) => name,
            None => hidden()
                .make_in(directory_of(&self.path), |name| unnamed::link(&self.file, name))?
                .into_temp_path(),
        };
        Ok(name.persist(&self.path)?)
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

fn hidden() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".galois-");
    builder
}

#[cfg(target_os = "linux")]
fn copy_acl(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    let mut value = vec![0; 1 << 16];
    for name in ["system.posix_acl_access", "system.nfs4_acl"] {
        let result = match fgetxattr(old, name, &mut value[..]) {
            Ok(length) => fsetxattr(new, name, &value[..length], XattrFlags::empty()),
            // The new file may have inherited one from its directory.
            Err(Errno::NODATA) => fremovexattr(new, name),
            Err(error) => Err(error),
        };
        if !matches!(result, Err(Errno::NODATA | Errno::NOTSUP)) {
            result?;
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
        // Without /proc it could never get a name.
        std::fs::metadata(handle(&file)).and(Ok(file))
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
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
