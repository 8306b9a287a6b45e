//! Enumerating and counting the Galois or Lyndon words of one length, or of one content. The content
//! of a word is how often each letter occurs in it.

use std::collections::BTreeMap;

use galois_words::words::{Selected, Selection};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::arguments::{bad_value, collect, joined, natural, order, try_collect};
use crate::protocols::{is_list_or_tuple, is_sequence};
use crate::spelling::{Spelling, Symbols};
use crate::word::Word;

/// The greatest `length` that `words` takes. The search allocates about 40 bytes for each position of
/// a word, and would abort if memory ran out.
const LONGEST_ENUMERATED: usize = 100_000;

/// A lazy iterator over Galois (or Lyndon) words, as `galois_words.words` returns it.
#[pyclass(module = "galois_words")]
pub struct Words {
    search: Search,
    spelling: Spelling,
    /// Counts the steps of the search, so that every 16th step checks for Ctrl-C.
    steps: u8,
}

enum Search {
    Bytes(Selected<u8>),
    Wide(Selected<i64>),
}

#[pymethods]
impl Words {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // A caller that loops in C, such as `max`, never checks for Ctrl-C itself.
        let mut check = || {
            self.steps = self.steps.wrapping_add(1);
            if self.steps.is_multiple_of(16) { py.check_signals() } else { Ok(()) }
        };
        check()?;
        let word = match &mut self.search {
            Search::Bytes(words) => words.try_next_word(check)?.map(Symbols::Bytes),
            Search::Wide(words) => words.try_next_word(check)?.map(Symbols::Wide),
        };
        word.map(|word| self.spelling.spell(py, word)).transpose()
    }
}

/// Iterates lazily over all Galois (or Lyndon) words of a length, ascending in the order of `compare`.
///
/// The words are made of the letters of `alphabet`, and have its type. Letters compare by their own
/// values, not by their positions in `alphabet`. `length` is at most 100,000. `content` lists how often
/// each letter must occur, in the order of `alphabet`, or maps each letter to its count.
/// With `content`, `length` may be left out. `powers=True` adds the powers of shorter words,
/// which gives the least rotation of every necklace.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> list(words(4))
/// ['abaa', 'abbb', 'abba']
/// >>> list(words(content=[2, 2], powers=True))
/// ['abab', 'abba']
#[pyfunction]
#[pyo3(
    signature = (length = None, alphabet = Alphabet::default(), *, content = None, powers = false, kind = "galois"),
    text_signature = "(length=None, alphabet='ab', *, content=None, powers=False, kind='galois')"
)]
pub fn words(
    length: Option<&Bound<PyAny>>,
    #[pyo3(from_py_with = read_alphabet)] alphabet: Alphabet,
    content: Option<&Bound<PyAny>>,
    powers: bool,
    kind: &str,
) -> PyResult<Words> {
    let length = length.map(natural).transpose()?;
    let symbols = &alphabet.symbols;
    let mut places = BTreeMap::<i64, usize>::new();
    places.extend(symbols.iter().copied().zip(0..));
    let (order, letters) = (order(kind)?, collect(places.keys().copied())?);
    let (selection, length) = match content {
        Some(_) if letters.len() < symbols.len() => {
            return Err(bad_value(
                "the alphabet names a letter twice, so content cannot follow it",
            ));
        }
        Some(content) => {
            let counts = read_counts(content, Some(&alphabet), Some(letters.len()), length)?;
            let by_rank = collect(places.values().map(|&place| counts[place]))?;
            (Selection::of_content(by_rank), counts.iter().sum())
        }
        None => {
            let length = required("length", length)?;
            (Selection::of_length(letters.len(), length), length)
        }
    };
    if length > LONGEST_ENUMERATED {
        return Err(bad_value(format_args!("length must be at most {LONGEST_ENUMERATED}")));
    }
    let selection = if powers { selection.with_powers() } else { selection };
    let search = if alphabet.is_wide {
        Search::Wide(selection.enumerate(order, |rank| letters[rank]))
    } else {
        Search::Bytes(selection.enumerate(order, |rank| letters[rank] as u8))
    };
    Ok(Words { search, spelling: alphabet.spelling, steps: 0 })
}

/// The `alphabet` argument of `words`.
pub struct Alphabet {
    /// The letters in the order in which the caller gave them, with any duplicates.
    symbols: Vec<i64>,
    is_wide: bool,
    spelling: Spelling,
}

impl Alphabet {
    /// The letters as a Python word, in the order in which the caller gave them.
    fn letters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        if self.is_wide {
            return self.spelling.spell(py, Symbols::Wide(&self.symbols));
        }
        let bytes = collect(self.symbols.iter().map(|&symbol| symbol as u8))?;
        self.spelling.spell(py, Symbols::Bytes(&bytes))
    }
}

impl Default for Alphabet {
    fn default() -> Self {
        Self { symbols: b"ab".map(i64::from).into(), is_wide: false, spelling: Spelling::Ascii }
    }
}

fn read_alphabet(alphabet: &Bound<PyAny>) -> PyResult<Alphabet> {
    let word = Word::new(alphabet)?;
    // Read an array as a list: picking existing objects from it is faster than making new ones for
    // each short word.
    if matches!(word.spelling, Spelling::Numbers(_)) {
        return read_alphabet(&word.slice(0..word.len())?);
    }
    let (symbols, is_wide) = match word.symbols() {
        Symbols::Bytes(bytes) => (collect(bytes.iter().map(|&byte| byte.into()))?, false),
        Symbols::Wide(symbols) => (joined(&[symbols])?, true),
    };
    Ok(Alphabet { symbols, is_wide, spelling: word.spelling })
}

/// The `value` of the argument `name`, which may be left out only beside `content`.
fn required(name: &str, value: Option<usize>) -> PyResult<usize> {
    value.ok_or_else(|| PyTypeError::new_err(format!("pass {name} or content")))
}

/// Reads the letter counts in `content`, and checks them against `sigma` and `length` where those are
/// given. The counts of a mapping are put in the order of the `alphabet`.
fn read_counts(
    content: &Bound<PyAny>,
    alphabet: Option<&Alphabet>,
    sigma: Option<usize>,
    length: Option<usize>,
) -> PyResult<Vec<usize>> {
    static COUNTS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if !is_sequence(content)? {
        let found = content.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "content is a sequence or a mapping of counts, not {found}; list them in the order of the alphabet"
        )));
    }
    let (py, mut content) = (content.py(), content.clone());
    if !is_list_or_tuple(&content) {
        let letters = alphabet.map(|alphabet| alphabet.letters(py)).transpose()?;
        content =
            COUNTS.import(py, "galois_words._content", "counts")?.call1((content, letters))?;
    }
    let counts = try_collect(content.try_iter()?.map(|count| natural(&count?)))?;
    let (given, sum) = (counts.len(), counts.iter().map(|&count| count as u128).sum::<u128>());
    if let Some(sigma) = sigma.filter(|&sigma| sigma != given) {
        return Err(bad_value(format_args!(
            "content needs a count for each letter: {sigma}, not {given}"
        )));
    }
    if let Some(length) = length.filter(|&length| length as u128 != sum) {
        return Err(bad_value(format_args!("content adds up to {sum}, but length is {length}")));
    }
    if usize::try_from(sum).is_err() {
        return Err(bad_value(format_args!("content adds up to {sum}, which is too long")));
    }
    Ok(counts)
}

/// The number of Galois (or Lyndon) words of a length, over an alphabet of `sigma` letters.
///
/// `content` lists how often each letter must occur; `length` and `sigma` may then be left out.
/// `powers=True` also counts the powers of shorter words, which gives the number of necklaces. The answer
/// is the same for `kind` "galois" and "lyndon". Raises `ValueError` unless `sigma**length`, or the number
/// of arrangements of `content`, is below 2**128.
///
/// >>> count_words(10, 2), count_words(10, 2, powers=True), count_words(content=[7, 3])
/// (99, 108, 12)
#[pyfunction]
#[pyo3(signature = (length = None, sigma = None, *, content = None, powers = false, kind = "galois"))]
pub fn count_words(
    length: Option<&Bound<PyAny>>,
    sigma: Option<&Bound<PyAny>>,
    content: Option<&Bound<PyAny>>,
    powers: bool,
    kind: &str,
) -> PyResult<u128> {
    order(kind)?;
    let (length, sigma) = (length.map(natural).transpose()?, sigma.map(natural).transpose()?);
    let (selection, limited) = match content {
        Some(content) => (
            Selection::of_content(read_counts(content, None, sigma, length)?),
            "the content's arrangements",
        ),
        None => (
            Selection::of_length(required("sigma", sigma)?, required("length", length)?),
            "sigma**length",
        ),
    };
    let selection = if powers { selection.with_powers() } else { selection };
    let too_many = || bad_value(format_args!("too many to count: {limited} must be below 2**128"));
    selection.count().ok_or_else(too_many)
}
