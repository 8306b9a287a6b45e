//! Opening the destination of output. A regular file is replaced atomically, and a terminal, a pipe or
//! a device is written directly.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use terminal_size::{Height, Width};

use crate::system::replacement::Replacement;

pub struct Target {
    pub writer: Box<dyn Write>,
    /// The width in columns, for a terminal. An unknown width is `usize::MAX`.
    pub terminal_width: Option<usize>,
    /// For a regular file, the new file that `writer` fills.
    pub replacement: Option<Replacement>,
}

impl Target {
    /// `size` is the result of `terminal_size_of` for the `stream`.
    pub fn stream(
        stream: impl Write + IsTerminal + 'static,
        size: Option<(Width, Height)>,
    ) -> Self {
        let width = size.map_or(usize::MAX, |(width, _)| width.0.into());
        let terminal_width = stream.is_terminal().then_some(width);
        Self { writer: Box::new(stream), terminal_width, replacement: None }
    }

    pub fn open(path: &Path) -> Result<Self> {
        if is_device_name(path) || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(Self::stream(File::options().append(true).open(path)?, None));
        }
        let path = follow_links(path)?;
        let ends_in =
            |name: &OsStr| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes());
        ensure!(path.file_name().is_some_and(ends_in), "that is the name of a directory");
        // Require write permission on the old file, as the shell's `>` does. A rename alone would not.
        let old = match File::options().write(true).open(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let replacement = Replacement::new(&path)?;
        if let Some(old) = old {
            #[cfg(target_os = "linux")]
            ensure!(
                !crate::system::replacement::linux::is_mount_point(&old),
                "it is mounted there, and cannot be replaced (the shell's > writes in place)"
            );
            replacement.keep_access_of(&old).context(
                "a new file cannot get its owner, group and rights (the shell's > writes in place)",
            )?;
        }
        let writer = Box::new(replacement.file.try_clone()?);
        Ok(Self { writer, terminal_width: None, replacement: Some(replacement) })
    }
}

/// Whether `path` names an open descriptor, which is written directly even if it leads to a regular
/// file.
#[cfg(not(windows))]
fn is_device_name(path: &Path) -> bool {
    ["/dev/fd", "/dev/stderr", "/proc/self/fd"].iter().any(|prefix| path.starts_with(prefix))
}

/// Whether `path` names a device. `NUL`, `CON` and pipes can look like files, but their absolute form
/// is `\\.\NAME`. A drive, such as `\\.\C:`, has that form too and does not count.
#[cfg(windows)]
fn is_device_name(path: &Path) -> bool {
    use std::path::{Component, Prefix, absolute};
    let Ok(path) = absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

/// The file that `path` leads to, whether or not it exists yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
