//! Enumerating and counting the Galois or Lyndon words of one length, or of one content. The content
//! of a word is how often each letter occurs in it.

use std::collections::BTreeMap;

use galois_words::words::{Selected, Selection};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::arguments::{bad_type, bad_value, collect, natural, order, try_collect};
use crate::protocols::{is_list_or_tuple, is_sequence};
use crate::spelling::{Spelling, Symbols, with_slice};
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
    signature = (length = None, alphabet = None, *, content = None, powers = false, kind = "galois"),
    text_signature = "(length=None, alphabet='ab', *, content=None, powers=False, kind='galois')"
)]
pub fn words<'py>(
    py: Python<'py>,
    length: Option<&Bound<PyAny>>,
    alphabet: Option<Word<'py>>,
    content: Option<&Bound<'py, PyAny>>,
    powers: bool,
    kind: &str,
) -> PyResult<Words> {
    let mut alphabet = alphabet.map_or_else(|| Word::new(intern!(py, "ab")), Ok)?;
    // Read an array as a list: picking existing objects from it is faster than making new ones for
    // each short word.
    if let Spelling::Numbers(_) = alphabet.spelling {
        alphabet = Word::new(&alphabet.slice(0..alphabet.len())?)?;
    }
    // The distinct letters in ascending order, each with its place in the alphabet as it was given.
    let mut places = BTreeMap::<i64, usize>::new();
    with_slice!(alphabet, |letters| places
        .extend(letters.iter().map(|&letter| letter as _).zip(0..)));
    if content.is_some() && places.len() < alphabet.len() {
        return Err(bad_value("the alphabet names a letter twice, so content cannot follow it"));
    }
    let sigma = Some(places.len());
    let counts = content.map(|content| read_counts(content, Some(&alphabet), sigma)).transpose()?;
    let by_rank = counts.map(|counts| places.values().map(|&place| counts[place]).collect());
    let (selection, length) = select(length, sigma, by_rank, powers)?;
    if length > LONGEST_ENUMERATED {
        return Err(bad_value(format_args!("length must be at most {LONGEST_ENUMERATED}")));
    }
    let (order, letters) = (order(kind)?, collect(places.into_keys())?);
    let search = match alphabet.symbols() {
        Symbols::Bytes(_) => Search::Bytes(selection.enumerate(order, |rank| letters[rank] as u8)),
        Symbols::Wide(_) => Search::Wide(selection.enumerate(order, |rank| letters[rank])),
    };
    Ok(Words { search, spelling: alphabet.spelling, steps: 0 })
}

/// Reads the letter counts in `content`, and checks that there are `sigma` of them. The counts of a mapping
/// are put in the order of the `alphabet`.
fn read_counts<'py>(
    content: &Bound<'py, PyAny>,
    alphabet: Option<&Word<'py>>,
    sigma: Option<usize>,
) -> PyResult<Vec<usize>> {
    static COUNTS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if !is_sequence(content)? {
        let found = content.get_type().name()?;
        return Err(bad_type(format!("content is a sequence or a mapping of counts, not {found}")));
    }
    let mut content = content.clone();
    if !is_list_or_tuple(&content) {
        let letters = alphabet.map(|alphabet| alphabet.slice(0..alphabet.len())).transpose()?;
        let counts = COUNTS.import(content.py(), "galois_words._content", "counts")?;
        content = counts.call1((content, letters))?;
    }
    let counts = try_collect(content.try_iter()?.map(|count| natural(&count?)))?;
    let given = counts.len();
    if let Some(sigma) = sigma.filter(|&sigma| sigma != given) {
        return Err(bad_value(format!(
            "content needs a count for each letter: {sigma}, not {given}"
        )));
    }
    Ok(counts)
}

/// The words that the arguments of `words` or `count_words` select, and their length.
fn select(
    length: Option<&Bound<PyAny>>,
    sigma: Option<usize>,
    counts: Option<Vec<usize>>,
    powers: bool,
) -> PyResult<(Selection, usize)> {
    let (selection, length) = match (counts, sigma, length.map(natural).transpose()?) {
        (Some(counts), _, length) => {
            let sum = counts.iter().try_fold(0, |sum: usize, &count| sum.checked_add(count));
            let sum = sum.ok_or_else(|| bad_value("content adds up to a word that is too long"))?;
            if let Some(length) = length.filter(|&length| length != sum) {
                return Err(bad_value(format!("content adds up to {sum}, but length is {length}")));
            }
            (Selection::of_content(counts), sum)
        }
        (None, Some(sigma), Some(length)) => (Selection::of_length(sigma, length), length),
        (None, None, _) => return Err(bad_type("pass sigma or content")),
        (None, _, None) => return Err(bad_type("pass length or content")),
    };
    Ok((if powers { selection.with_powers() } else { selection }, length))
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
    let sigma = sigma.map(natural).transpose()?;
    let counts = content.map(|content| read_counts(content, None, sigma)).transpose()?;
    let count = select(length, sigma, counts, powers)?.0.count();
    count.ok_or_else(|| bad_value("too many to count: 2**128 or more arrangements of letters"))
}
