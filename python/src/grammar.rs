//! The Galois and Lyndon grammars.

use std::collections::hash_map::{Entry, HashMap};

use galois_words::grammar::{Grammar, Symbol};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arguments::order;
use crate::objects::{ObjectResult, new_list};
use crate::spelling::with_slice;
use crate::word::Word;

/// The Galois (or Lyndon) grammar of a word, as a `Grammar` with `rules` and `roots`.
///
/// Each factor splits into two Galois (or Lyndon) words in a standard way, and so on down to its letters.
/// `rules` has a pair of symbols for each distinct word that is split, and `roots` has the symbol of each
/// factor. A symbol that is an `int` is an index into `rules`, and a rule comes after its children. Any
/// other symbol is a letter, given as a word of length 1.
///
/// `kind` is "galois" for the alternating order, or "lyndon" for the lexicographic order.
///
/// >>> grammar("banana")
/// Grammar(rules=[('a', 'n'), (0, 'a'), (0, 1)], roots=['b', 2])
#[pyfunction]
#[pyo3(signature = (word, *, kind = "galois"))]
pub fn grammar<'py>(word: Word<'py>, kind: &str) -> ObjectResult<'py> {
    let (py, order) = (word.py, order(kind)?);
    with_slice!(word, |symbols| {
        let grammar = word.try_run(|| Grammar::new(order, symbols))?;
        // Each distinct letter is spelled once, and its word is shared.
        let mut letters = HashMap::<_, Bound<PyAny>>::new();
        let mut convert = |symbol| match symbol {
            Symbol::Rule(index) => index.into_bound_py_any(py),
            Symbol::Letter(letter) => match letters.entry(letter) {
                Entry::Occupied(entry) => Ok(entry.get().clone()),
                Entry::Vacant(entry) => Ok(entry.insert(word.spell(&[letter][..])?).clone()),
            },
        };
        let pair = |(left, right)| (convert(left)?, convert(right)?).into_bound_py_any(py);
        let rules = new_list(py, grammar.rules().map(pair))?;
        let roots = new_list(py, grammar.roots().map(convert))?;
        py.import("galois_words._grammar")?.call_method1("Grammar", (rules, roots))
    })
}
