//! Detection, factorization, rotation and comparison of Galois and Lyndon words.
//!
//! Bytes go to the vectorized `Scanner`, and wide symbols to the library's generic algorithms.

use galois_words::scan::Scanner;
use galois_words::{Order, Run, Verdict};
use pyo3::prelude::*;

use crate::arguments::{collect, joined, order};
use crate::collection::concatenated;
use crate::objects::{ObjectResult, new_list, new_numbers};
use crate::spelling::{Symbols, with_slice};
use crate::word::Word;

/// Whether `word` is strictly smaller than all its other rotations in `order`.
fn is_least(word: &Word, order: Order) -> bool {
    let symbols = word.symbols();
    let verdict = word.run(|| match symbols {
        Symbols::Bytes(bytes) => Scanner::new().check(order, bytes),
        Symbols::Wide(wide) => galois_words::check(order, wide),
    });
    verdict == Verdict::Holds
}

fn runs(word: &Word, kind: &str) -> PyResult<Vec<Run>> {
    let (order, symbols) = (order(kind)?, word.symbols());
    word.run(|| match symbols {
        Symbols::Bytes(bytes) => collect(Scanner::new().factorize(order, bytes)),
        Symbols::Wide(wide) => collect(galois_words::factorize(order, wide)),
    })
}

fn least_offset(word: &Word, kind: &str) -> PyResult<usize> {
    let (order, symbols) = (order(kind)?, word.symbols());
    Ok(word.run(|| match symbols {
        Symbols::Bytes(bytes) => Scanner::new().least_rotation(order, bytes).offset,
        Symbols::Wide(wide) => galois_words::least_rotation(order, wide).offset,
    }))
}

/// Whether a word is a Galois word: smaller than all its other rotations in the alternating order.
///
/// The alternating order is lexicographic, but reverses the comparison at the 2nd, 4th, 6th, ...
/// symbol.
///
/// >>> is_galois("aba"), is_galois("aab")
/// (True, False)
#[pyfunction]
pub fn is_galois(word: Word) -> bool {
    is_least(&word, Order::Alternating)
}

/// Whether a word is a Lyndon word: smaller than all its other rotations in the lexicographic order.
///
/// >>> is_lyndon("aab"), is_lyndon("aba")
/// (True, False)
#[pyfunction]
pub fn is_lyndon(word: Word) -> bool {
    is_least(&word, Order::Lexicographic)
}

/// Splits a word into its factors: the unique list of Galois (or Lyndon) words that is non-increasing
/// in the order of `compare`.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> factorize("mississippi")
/// ['m', 'iss', 'issippi']
/// >>> factorize([2, 1, 3], kind="lyndon")
/// [[2], [1, 3]]
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn factorize<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let ranges = runs(&word, kind)?.into_iter().flat_map(Run::factors);
    new_list(word.py, ranges.map(|range| word.slice(range)))
}

/// The Galois (or Lyndon) factorization of a word, as a list of `Run(offset, length, repeats)`.
///
/// Each run stands for consecutive equal factors. Unlike `factorize`, this makes no copy of the factors.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> factor_runs("banana", kind="lyndon")[1]
/// Run(offset=1, length=2, repeats=2)
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn factor_runs<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let (py, runs) = (word.py, runs(&word, kind)?);
    let numbers = collect(runs.iter().flat_map(|run| [run.offset, run.length, run.repeats]))?;
    py.import("galois_words._run")?.call_method1("runs_of", (new_numbers(py, &numbers)?,))
}

/// The offset at which the least rotation of a word starts; the smallest offset, if there are several.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> least_rotation("aab"), least_rotation("aab", kind="lyndon")
/// (1, 0)
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn least_rotation(word: Word, kind: &str) -> PyResult<usize> {
    least_offset(&word, kind)
}

/// The least rotation of a word.
///
/// The result is a Galois (or Lyndon) word, unless the word is empty or a power of a shorter word.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> rotate(b"aab")
/// b'aba'
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn rotate<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let offset = least_offset(&word, kind)?;
    match word.symbols() {
        Symbols::Bytes(bytes) => word.spell(&*joined(&[&bytes[offset..], &bytes[..offset]])?),
        Symbols::Wide(_) => word.slice(offset..word.len())?.add(word.slice(0..offset)?),
    }
}

/// Compares the infinite repetitions of two words: -1 if `left` is less, 0 if equal, 1 if greater.
///
/// Powers of the same word are equal, and the empty word is greater than all others.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> compare("aba", "aab"), compare("ab", "abab")
/// (-1, 0)
#[pyfunction]
#[pyo3(signature = (left, right, *, kind = "galois"))]
pub fn compare<'py>(left: Word<'py>, right: Word<'py>, kind: &str) -> PyResult<i8> {
    let (order, middle) = (order(kind)?, left.len());
    if let (Symbols::Bytes(ours), Symbols::Bytes(theirs)) = (left.symbols(), right.symbols())
        && left.spelling.family() == right.spelling.family()
    {
        return Ok(left.run(|| order.compare(ours, theirs) as i8));
    }
    let both = concatenated(left.py, &[left, right])?;
    Ok(with_slice!(both, |all| both.run(|| order.compare(&all[..middle], &all[middle..]) as i8)))
}
