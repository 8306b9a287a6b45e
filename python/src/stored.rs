//! The bytes of an index file, in memory or mapped, and the check that a mapped file is unchanged.
//!
//! A mapping shows whatever is written to its file later. New bytes would give wrong answers, and
//! reading a page that was cut off would end the process. So each use first asks the system for the
//! file's size and time of change. A new time alone proves nothing, because `chmod`, a rename and a
//! deletion set it too. The checksum of the whole file then decides.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use galois_words::index::IndexFile;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::buffer::Buffer;
use crate::protocols::bytes_of;

/// The clock that dates files may advance only every 10 ms. Two writes that are further apart than
/// this get different times.
const CLOCK_TICK: Duration = Duration::from_millis(12);

pub struct Stored {
    /// A `bytes` or a read-only `mmap`.
    object: Py<PyAny>,
    /// `None` if the object is empty.
    buffer: Option<Buffer>,
    /// What an error calls the index.
    pub name: String,
    /// `None` unless the object is a mapping.
    watch: Option<Watch>,
}

impl Stored {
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
        match py.detach(|| Watch::open(&path, stored.bytes())) {
            Some(watch) => Ok(Self { watch: Some(watch), ..stored }),
            // The file was replaced just now, or the process may open no more files.
            None => Self::new(bytes_of(&object)?.into_any(), &stored.name),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.buffer.as_ref().map_or(&[], Buffer::bytes)
    }

    /// The `bytes` or the `mmap`. Raises `OSError` if the mapped file has been rewritten.
    pub fn unchanged<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyAny>> {
        if let Some(watch) = &self.watch
            && !watch.is_unchanged(self.bytes())?
        {
            let cause = "the file was rewritten in place while it was mapped; load it again";
            return Err(PyOSError::new_err(format!("{}: {cause}", self.name)));
        }
        Ok(self.object.bind(py))
    }
}

/// A mapped file, and what it was like when its checksum was last verified.
struct Watch {
    /// Python's `mmap` does not give out its own descriptor.
    file: File,
    /// The last bytes of the file. They tell one index from another even where file times are coarse.
    checksum: [u8; 4],
    verified: Mutex<Status>,
}

impl Watch {
    /// `None` if the path no longer leads to the file that is `mapped`.
    fn open(path: &Path, mapped: &[u8]) -> Option<Self> {
        let (mut file, mut checksum) = (File::open(path).ok()?, [0; 4]);
        let status = Status::of(&file).ok()?;
        file.seek(SeekFrom::End(-4)).and_then(|_| file.read_exact(&mut checksum)).ok()?;
        let watch = Self { file, checksum, verified: Mutex::new(status) };
        watch.matches(status, mapped).then(|| {
            status.wait_for_next_tick();
            watch
        })
    }

    /// The size comes first, because only then is the end of the mapping safe to read.
    fn matches(&self, status: Status, mapped: &[u8]) -> bool {
        status.size == mapped.len() as u64 && mapped.ends_with(&self.checksum)
    }

    fn is_unchanged(&self, mapped: &[u8]) -> io::Result<bool> {
        let status = Status::of(&self.file)?;
        if !self.matches(status, mapped) {
            return Ok(false);
        }
        let mut verified = self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if status != *verified {
            status.wait_for_next_tick();
            if !self.matches(Status::of(&self.file)?, mapped) || IndexFile::read(mapped).is_err() {
                return Ok(false);
            }
            *verified = status;
        }
        Ok(true)
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Status {
    size: u64,
    /// On Unix this is the `ctime`, which no program can set back as `cp -p` sets back the `mtime`.
    changed: SystemTime,
}

impl Status {
    fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            let seconds = Duration::from_secs(metadata.ctime().max(0) as u64);
            SystemTime::UNIX_EPOCH + seconds + Duration::from_nanos(metadata.ctime_nsec() as u64)
        };
        #[cfg(not(unix))]
        let changed = metadata.modified()?;
        Ok(Self { size: metadata.len(), changed })
    }

    /// If the file changed a moment ago, waits until another write would give it a new time.
    fn wait_for_next_tick(self) {
        if let Ok(age) = self.changed.elapsed() {
            std::thread::sleep(CLOCK_TICK.saturating_sub(age));
        }
    }
}
