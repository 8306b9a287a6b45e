//! The class `Index`, an FM-index. It is always held as the bytes of its file, whether it was built or
//! loaded, so that searching, saving and pickling work the same way for both.

use galois_words::index::{self as library, Kind, Label};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView, PyType};
use self_cell::self_cell;

use crate::arguments::{
    bad_value, collect, exception, form, natural, no_memory, order, reserved, try_collect,
};
use crate::buffer::Buffer;
use crate::collection::members;
use crate::objects::{new_bytes, new_list, new_numbers};
use crate::protocols::bytes_of;
use crate::word::Word;

/// `count_many` searches in batches of about this many bytes, and Ctrl-C has to wait for the end of a batch.
/// A pattern counts as at least 1 KiB.
const BATCH_BYTES: usize = 4 << 20;

type Borrowing<'a> = library::Index<'a>;

// The bytes of an index file, together with the parsed index that borrows from them.
self_cell!(
    struct Opened {
        owner: Buffer,
        #[covariant]
        dependent: Borrowing,
    }
);

/// An FM-index, which counts and locates patterns in bytes or ASCII text. It does not keep the text.
///
/// `bijective=True` builds the index on the bijective BWT, and gives the same answers. With
/// `circular=True` an occurrence may wrap around the end of the text. The index stores one text
/// position in every `sample`: a larger value makes the index smaller and `locate` slower.
///
/// `run_length=True` builds an r-index, which is smaller and locates faster if the text is repetitive.
/// `run_length` cannot be combined with `bijective`, `circular` or `sample`.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
/// Both give the same answers.
///
/// >>> Index("TACAGAT", circular=True).locate("GATTACA")
/// [4]
#[pyclass(frozen, module = "galois_words")]
pub struct Index {
    /// The `bytes` or the read-only `mmap` that holds the file.
    file: Py<PyAny>,
    opened: Opened,
}

#[pymethods]
impl Index {
    #[new]
    #[pyo3(signature = (text, bijective = false, circular = false, sample = 32, *, kind = "galois", run_length = false))]
    fn new(
        text: Word,
        bijective: bool,
        circular: bool,
        #[pyo3(from_py_with = natural)] sample: usize,
        kind: &str,
        run_length: bool,
    ) -> PyResult<Self> {
        let rate = u32::try_from(sample).and_then(TryInto::try_into);
        let rate = rate.or(Err(bad_value("sample must be from 1 to 2**32 - 1")))?;
        let sampled = Kind::Sampled { form: form(bijective), rate };
        let inside = match (run_length, circular) {
            (false, false) => sampled,
            (false, true) => Kind::Circular { rate },
            (true, false) if sampled == Kind::default() => Kind::RunLength,
            _ => {
                return Err(bad_value("a run-length index takes no bijective, circular or sample"));
            }
        };
        let (order, bytes) = (order(kind)?, text.for_index()?);
        let index = text.try_run(|| library::Index::new(order, inside, bytes))?;
        let file =
            PyBytes::new_with(text.py, index.info().file_size, |file| Ok(index.write(file)?))?;
        Self::open(file.into_any(), "the index")
    }

    /// The number of occurrences of a pattern in the text, including overlapping ones.
    ///
    /// >>> Index("banana").count("ana")
    /// 2
    fn count(&self, pattern: Word) -> PyResult<usize> {
        self.opened.borrow_dependent().count(pattern.for_index()?).map_err(exception)
    }

    /// The number of occurrences of each pattern in an iterable, as a list.
    ///
    /// This is several times as fast as calling `count` for each pattern.
    ///
    /// >>> Index("banana").count_many(["a", "nab"])
    /// [3, 0]
    fn count_many<'py>(&self, patterns: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, index) = (patterns.py(), self.opened.borrow_dependent());
        let (mut patterns, mut counts) = (members(patterns, "pattern")?.fuse(), Vec::new());
        loop {
            let (mut batch, mut size) = (Vec::new(), 0);
            while size < BATCH_BYTES
                && let Some(pattern) = patterns.next().transpose()?
            {
                size += pattern.len().max(1024);
                batch.push(pattern);
            }
            if batch.is_empty() {
                return new_numbers(py, &counts);
            }
            let batch = try_collect(batch.iter().map(Word::for_index))?;
            counts.try_reserve(batch.len()).map_err(no_memory)?;
            counts.extend(py.detach(|| index.count_many(&batch)).map_err(exception)?);
        }
    }

    /// The offsets at which a pattern occurs in the text, in ascending order.
    ///
    /// An index of records, which `galois index` builds of lines, FASTA or several files, gives
    /// `(record, offset)` pairs. `record` is the line number, the FASTA name or the path.
    ///
    /// >>> Index("banana").locate("ana")
    /// [1, 3]
    fn locate<'py>(&self, pattern: Word<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (py, index) = (pattern.py, self.opened.borrow_dependent());
        let found = index.find(&[pattern.for_index()?]).map_err(exception)?;
        let mut positions = reserved(found.counts[0])?;
        for part in found {
            positions.extend(py.detach(|| part.locate()).map_err(exception)?);
            py.check_signals()?;
        }
        py.detach(|| sort_distinct(&mut positions))?;
        let Some(records) = index.records() else { return new_numbers(py, &positions) };
        // Each position is replaced by the offset in its record.
        let labels = positions.iter_mut().filter_map(|position| {
            let label;
            (label, *position) = records.place(*position)?;
            Some(new_label(py, label))
        });
        let columns = (new_list(py, labels)?, new_numbers(py, &positions)?);
        new_list(py, py.import("builtins")?.call_method1("zip", columns)?.try_iter()?)
    }

    /// Writes the index to a file, which `Index.load` and `galois search` can read.
    ///
    /// An existing file is replaced only once the new file is complete. The file is compressed if its
    /// name ends in `.gz`, `.bz2`, `.xz` or `.zst`. `.zst` needs Python 3.14.
    ///
    /// >>> Index("banana").save("banana.idx")
    fn save(&self, path: &Bound<PyAny>) -> PyResult<()> {
        path.py().import("galois_words._files")?.call_method1("write", (path, &self.file))?;
        Ok(())
    }

    /// Opens an index file that `Index.save` or `galois index` wrote.
    ///
    /// The file is read into memory. `mmap=True` maps an uncompressed file instead, so that the index may
    /// exceed the memory and be shared between processes. A mapped file must not be overwritten in place, as by
    /// `cp`: that can give wrong answers, or kill the interpreter. `save` and `galois index` rename, which is safe.
    ///
    /// >>> Index("banana").save("banana.idx")
    /// >>> Index.load("banana.idx").count("an")
    /// 2
    #[staticmethod]
    #[pyo3(signature = (path, *, mmap = false))]
    fn load(path: &Bound<PyAny>, mmap: bool) -> PyResult<Self> {
        let files = path.py().import("galois_words._files")?;
        let file = files.call_method1("read", (path, library::Index::MAGIC, mmap))?;
        Self::open(file, &path.str()?.to_string_lossy())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let unpickle = py.get_type::<Self>().getattr("_unpickle")?;
        (unpickle, (bytes_of(self.file.bind(py))?,)).into_bound_py_any(py)
    }

    /// Rebuilds a pickled index from the bytes of its file. Existing pickles refer to this method, so
    /// its name and its argument must not change.
    #[classmethod]
    fn _unpickle(_class: &Bound<PyType>, file: Bound<PyBytes>) -> PyResult<Self> {
        Self::open(file.into_any(), "the pickled index")
    }
}

impl Index {
    /// Checks and opens the index in `file`. `name` stands for it in error messages.
    fn open(file: Bound<PyAny>, name: &str) -> PyResult<Self> {
        let (py, bytes) = (file.py(), Buffer::new(&PyMemoryView::from(&file)?)?);
        let opened = py.detach(|| Opened::try_new(bytes, |bytes| Borrowing::read(bytes.bytes())));
        let opened = opened.map_err(|error| bad_value(format_args!("{name}: {error}")))?;
        Ok(Self { file: file.unbind(), opened })
    }
}

/// The line number or the name by which `locate` calls a record.
fn new_label<'py>(py: Python<'py>, label: Label) -> PyResult<Bound<'py, PyAny>> {
    match label {
        Label::Line(number) => number.into_bound_py_any(py),
        Label::Name(name) => {
            new_bytes(py, name)?.call_method1("decode", ("utf-8", "backslashreplace"))
        }
    }
}

/// Sorts distinct positions. Dense positions go through a bitmap, which is several times as fast as a
/// comparison sort. That matters because this is the one step of `locate` that Ctrl-C cannot interrupt.
fn sort_distinct(positions: &mut Vec<usize>) -> PyResult<()> {
    let blocks = positions.iter().max().map_or(0, |greatest| greatest / 64 + 1);
    if blocks > positions.len() {
        positions.sort_unstable();
        return Ok(());
    }
    let mut bitmap = collect(std::iter::repeat_n(0u64, blocks))?;
    for position in positions.drain(..) {
        bitmap[position / 64] |= 1 << (position % 64);
    }
    for (block, mut bits) in bitmap.into_iter().enumerate() {
        while bits != 0 {
            positions.push(64 * block + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
    Ok(())
}
