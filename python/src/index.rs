//! The class `Index`, an FM-index. It is always held as the bytes of its file, whether it was built or
//! loaded, so that searching, saving and pickling work the same way for both.

use galois_words::index::{self as library, Kind, Label, RecordTable};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyMemoryView, PyType};
use self_cell::self_cell;

use crate::arguments::{
    bad_value, collect, exception, form, joined, natural, no_memory, order, reserved,
};
use crate::buffer::Buffer;
use crate::collection::members;
use crate::spelling::{in_pieces, new_bytes, new_list, new_numbers};
use crate::word::Word;

/// `count_many` searches in batches, and ends a batch at this many patterns or at `BATCH_BYTES` bytes.
/// Ctrl-C has to wait for the end of a batch.
const BATCH_PATTERNS: usize = 4096;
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
        text: &Bound<PyAny>,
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
            (true, _) => {
                return Err(bad_value(
                    "a run-length index can be neither bijective nor circular, and takes no sample",
                ));
            }
        };
        let (order, word) = (order(kind)?, Word::for_index(text)?);
        let bytes = word.bytes();
        let index = word.try_run(|| library::Index::new(order, inside, bytes))?;
        let file =
            PyBytes::new_with(text.py(), index.info().file_size, |file| Ok(index.write(file)?))?;
        Self::open(file.into_any(), "the index")
    }

    /// The number of occurrences of a pattern in the text, including overlapping ones.
    ///
    /// >>> Index("banana").count("ana")
    /// 2
    fn count(&self, pattern: &Bound<PyAny>) -> PyResult<usize> {
        self.opened.borrow_dependent().count(Word::for_index(pattern)?.bytes()).map_err(exception)
    }

    /// The number of occurrences of each pattern in an iterable, as a list.
    ///
    /// This is several times as fast as calling `count` for each pattern.
    ///
    /// >>> Index("banana").count_many(["a", "nab"])
    /// [3, 0]
    fn count_many<'py>(&self, patterns: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, mut counts) = (patterns.py(), Vec::new());
        let mut patterns = members(patterns, "pattern")?.fuse();
        loop {
            let (mut batch, mut size) = (Vec::new(), 0);
            while batch.len() < BATCH_PATTERNS
                && size < BATCH_BYTES
                && let Some(pattern) = patterns.next()
            {
                let pattern = joined(&[Word::for_index(&pattern?)?.bytes()])?;
                size += pattern.len();
                batch.push(pattern);
            }
            if batch.is_empty() {
                return new_numbers(py, &counts);
            }
            counts.try_reserve(batch.len()).map_err(no_memory)?;
            counts.extend(
                py.detach(|| self.opened.borrow_dependent().count_many(&batch))
                    .map_err(exception)?,
            );
        }
    }

    /// The offsets at which a pattern occurs in the text, in ascending order.
    ///
    /// An index of records, which `galois index` builds of lines, FASTA or several files, gives
    /// `(record, offset)` pairs. `record` is the line number, the FASTA name or the path.
    ///
    /// >>> Index("banana").locate("ana")
    /// [1, 3]
    fn locate<'py>(&self, pattern: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, positions) = (pattern.py(), self.positions(pattern)?);
        let Some(records) = self.opened.borrow_dependent().records() else {
            return new_numbers(py, &positions);
        };
        in_pieces(py, &positions, |piece| new_places(py, records, piece))
    }

    /// Writes the index to a file, which `Index.load` and `galois search` can read.
    ///
    /// An existing file is replaced only once the new file is complete. The file is compressed if its
    /// name ends in `.gz`, `.bz2`, `.xz` or `.zst`. `.zst` needs Python 3.14.
    ///
    /// >>> Index("banana").save("banana.idx")
    fn save(&self, path: &Bound<PyAny>) -> PyResult<()> {
        let py = path.py();
        py.import("galois_words._files")?.call_method1("write", (path, &self.file))?;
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
        let file = py.get_type::<PyBytes>().call1((&self.file,))?;
        (unpickle, (file,)).into_bound_py_any(py)
    }

    /// Rebuilds a pickled index from the bytes of its file. Existing pickles refer to this method, so
    /// its name and its argument must not change.
    #[classmethod]
    fn _unpickle(_class: &Bound<PyType>, file: Bound<PyAny>) -> PyResult<Self> {
        let name = "the pickled index";
        if !file.is_instance_of::<PyBytes>() {
            return Err(bad_value(format_args!("{name}: it holds no bytes")));
        }
        Self::open(file, name)
    }
}

impl Index {
    /// Checks and opens the index in `file`. `name` stands for it in error messages.
    fn open(file: Bound<PyAny>, name: &str) -> PyResult<Self> {
        let bytes = Buffer::new(&PyMemoryView::from(&file)?)?;
        let opened = file
            .py()
            .detach(|| Opened::try_new(bytes, |bytes| library::Index::read(bytes.bytes())));
        let opened = opened.map_err(|error| bad_value(format_args!("{name}: {error}")))?;
        Ok(Self { file: file.unbind(), opened })
    }

    /// The positions of the occurrences, ascending. Ctrl-C is noticed after each part.
    fn positions(&self, pattern: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        let (py, pattern) = (pattern.py(), Word::for_index(pattern)?);
        let found = self.opened.borrow_dependent().find(&[pattern.bytes()]).map_err(exception)?;
        let mut positions = reserved(found.counts[0])?;
        for part in found {
            positions.extend(py.detach(|| part.locate()).map_err(exception)?);
            py.check_signals()?;
        }
        py.detach(|| sort_distinct(&mut positions))?;
        Ok(positions)
    }
}

/// A list of `(record, offset)`, one for each of the `positions` in the joined records.
fn new_places<'py>(
    py: Python<'py>,
    table: &RecordTable,
    positions: &[usize],
) -> PyResult<Bound<'py, PyAny>> {
    let places = collect(positions.iter().filter_map(|&position| table.place(position)))?;
    let label = |record| match record {
        Label::Line(number) => number.into_bound_py_any(py),
        Label::Name(name) => {
            new_bytes(py, &[name])?.call_method1("decode", ("utf-8", "backslashreplace"))
        }
    };
    let records = new_list(py, places.iter().map(|&(record, _)| label(record)))?;
    let offsets = new_numbers(py, &collect(places.iter().map(|&(_, offset)| offset))?)?;
    let pairs = py.import("builtins")?.call_method1("zip", (records, offsets))?;
    py.get_type::<PyList>().call1((pairs,))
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
