//! The bytes of an index file, in memory or mapped, and the check that a mapped file is unchanged.
//!
//! A mapping shows whatever is written to its file later. New bytes would give wrong answers, and
//! reading a page that was cut off would end the process. So each use first asks the system when the
//! file last changed. A new time alone proves nothing, because `chmod`, a rename and a deletion give
//! one too. The size and the checksum of the mapped file then decide.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf, absolute};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use galois_words::index::IndexFile;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::buffer::Buffer;

/// The clock that dates files may advance only every 10 ms. Two writes that are further apart than
/// this get different times.
const CLOCK_TICK: Duration = Duration::from_millis(12);

/// The bytes of an index file, which a Python object owns.
pub struct IndexBytes {
    /// A `bytes` or a read-only `mmap`.
    object: Py<PyAny>,
    /// `None` if the object is empty.
    buffer: Option<Buffer>,
    /// The name of the index in error messages: its path, if it was loaded from a file.
    pub name: String,
    /// `None` unless the object is a mapping.
    watch: Option<Watch>,
}

impl IndexBytes {
    pub fn new(object: Bound<PyAny>, name: &str) -> PyResult<Self> {
        let buffer = Buffer::borrow(&PyMemoryView::from(&object)?)?;
        Ok(Self { object: object.unbind(), buffer, name: name.into(), watch: None })
    }

    /// Reads or maps a file. The caller must verify its checksum afterwards.
    pub fn load(path: &Bound<PyAny>) -> PyResult<Self> {
        let (py, name) = (path.py(), path.str()?);
        let object = py.import("galois_words._files")?.call_method1("read", (path,))?;
        let stored = Self::new(object.clone(), &name.to_string_lossy())?;
        if object.is_instance_of::<PyBytes>() {
            return Ok(stored);
        }
        let path: PathBuf = py.import("os")?.call_method1("fsdecode", (path,))?.extract()?;
        let (file, checksum) = (Handle::new(&path)?, stored.bytes().last_chunk().copied());
        let loaded = py.detach(|| Status::settled(&file));
        let watch = Watch { file, checksum, loaded, verified: Mutex::new(loaded) };
        Ok(Self { watch: Some(watch), ..stored })
    }

    pub fn bytes(&self) -> &[u8] {
        self.buffer.as_ref().map_or(&[], Buffer::bytes)
    }

    /// The `bytes` or the `mmap`. Raises `OSError` if the mapped file has been rewritten.
    pub fn unchanged<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyAny>> {
        if let Some(watch) = &self.watch
            && !watch.is_unchanged(self.object.bind(py), self.bytes())?
        {
            let cause = "the file was rewritten in place while it was mapped; load it again";
            return Err(PyOSError::new_err(format!("{}: {cause}", self.name)));
        }
        Ok(self.object.bind(py))
    }
}

/// The descriptor or the path through which a mapped file's status is read.
/// Python's `mmap` does not give out its own descriptor.
enum Handle {
    /// Asking through a second descriptor is fastest, and follows the file if it is moved.
    Open(File),
    /// Used when the process has many files open, to save a descriptor.
    Path(PathBuf),
}

impl Handle {
    fn new(path: &Path) -> io::Result<Self> {
        // A new descriptor gets the lowest free number, so a high number means that many are in use.
        #[cfg(unix)]
        let is_affordable = |file: &File| std::os::fd::AsRawFd::as_raw_fd(file) < 64;
        #[cfg(not(unix))]
        let is_affordable = |_: &File| true;
        match File::open(path).ok().filter(is_affordable) {
            Some(file) => Ok(Self::Open(file)),
            None => absolute(path).map(Self::Path),
        }
    }
}

/// A mapped file, with the checksum and the statuses that show whether it has changed.
struct Watch {
    file: Handle,
    /// The checksum in the mapping's last four bytes at load time. It reveals a rewrite even if the
    /// file's status can no longer be read.
    checksum: Option<[u8; 4]>,
    /// The status when the index was loaded.
    loaded: Option<Status>,
    /// The status when the whole mapping was last verified.
    verified: Mutex<Option<Status>>,
}

impl Watch {
    fn is_unchanged(&self, mmap: &Bound<PyAny>, mapped: &[u8]) -> PyResult<bool> {
        let status = Status::of(&self.file);
        // The size comes first, because only then is the end of the mapping safe to read.
        let has_its_size = || mmap.call_method0("size")?.eq(mapped.len());
        let is_untouched = status.is_some() && status == self.loaded;
        if !(is_untouched || has_its_size()?) || mapped.last_chunk() != self.checksum.as_ref() {
            return Ok(false);
        }
        let verified = || self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if status != *verified() {
            let status = Status::settled(&self.file);
            if !has_its_size()? || IndexFile::read(mapped).is_err() {
                return Ok(false);
            }
            *verified() = status;
        }
        Ok(true)
    }
}

/// The size of a file, and the time of its last change.
#[derive(Clone, Copy, PartialEq)]
struct Status {
    size: u64,
    /// On Unix this is the `ctime`, which no program can set back as `cp -p` sets back the `mtime`.
    changed: SystemTime,
}

impl Status {
    /// The status of `file`. `None` if the file cannot be found at its path.
    fn of(file: &Handle) -> Option<Self> {
        let metadata = match file {
            Handle::Open(file) => file.metadata().ok()?,
            Handle::Path(path) => fs::metadata(path).ok()?,
        };
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            let seconds = Duration::from_secs(metadata.ctime().max(0) as u64);
            SystemTime::UNIX_EPOCH + seconds + Duration::from_nanos(metadata.ctime_nsec() as u64)
        };
        #[cfg(not(unix))]
        let changed = metadata.modified().ok()?;
        Some(Self { size: metadata.len(), changed })
    }

    /// The status of `file`. If the file changed a moment ago, this also waits until another write would
    /// give it a new time.
    fn settled(file: &Handle) -> Option<Self> {
        let status = Self::of(file)?;
        if let Ok(age) = status.changed.elapsed() {
            std::thread::sleep(CLOCK_TICK.saturating_sub(age));
        }
        Some(status)
    }
}
