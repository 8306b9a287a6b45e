//! Galois and Lyndon words, their Burrows–Wheeler transforms (BWT), and an FM-index.
//!
//! A *Galois word* is smaller than all its other rotations in the alternating order, which compares
//! every second position in reverse. A *Lyndon word* is the same in the lexicographic order. Every word
//! splits in exactly one way into Galois (or Lyndon) words, its *factors*, that never increase under
//! [`Order::compare`]. Nearly every function takes the [`Order`] as its first argument.
//!
//! # Factorize, check and rotate
//!
//! For bytes, use [`scan::Scanner`], which runs at about the speed of memory. For any other ordered
//! symbols, use [`factorize`], [`check`] and [`least_rotation`].
//!
//! ```
//! use galois_words::{Order, scan::Scanner};
//!
//! let word = b"mississippi";
//! let runs = Scanner::new().factorize(Order::Alternating, word);
//! let factors: Vec<&[u8]> = runs.flat_map(|run| run.factors()).map(|at| &word[at]).collect();
//! assert_eq!(factors, [&b"m"[..], b"iss", b"issippi"]);
//!
//! assert_eq!(galois_words::least_rotation(Order::Lexicographic, &[30, 10, 20]).offset, 1);
//! ```
//!
//! # Compute a BWT, and invert it
//!
//! The functions of [`bwt`] take any ordered symbols. The alternating order gives the alternating BWT
//! (ABWT), and the lexicographic order the classic BWT.
//!
//! ```
//! use galois_words::{Order, bwt, bwt::Form};
//!
//! let abwt = bwt::transform(Order::Alternating, Form::Plain, b"banana")?;
//! assert_eq!((&abwt.column[..], abwt.row), (&b"bnnaaa"[..], 3));
//! assert_eq!(bwt::invert(Order::Alternating, Form::Plain, &abwt.column, abwt.row)?, b"banana");
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! # Limit the memory, or use threads
//!
//! A [`Config`] does the same jobs on bytes, within your limits. The input does not count towards the memory.
//! If no method fits, [`Error::OutOfMemory`] names an amount that works. For a limit below the size of the
//! input, also provide [`Scratch`] space.
//!
//! ```
//! use galois_words::{Config, Order, bwt::Form, words};
//!
//! let text: Vec<u8> = words::random(b"ACGT", 1).take(1_000_000).collect();
//! let config = Config { memory: 4 << 20, ..Config::default() };
//! let abwt = config.transform(Order::Alternating, Form::Plain, &text)?;
//! let (column, row): (Vec<u8>, usize) = (abwt.column.into_vec()?, abwt.row);
//! assert!(config.invert(Order::Alternating, Form::Plain, &column, row)?.into_vec()? == text);
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! # Measure how repetitive a text is
//!
//! ```
//! use galois_words::{Measure, Order, measure};
//!
//! assert_eq!(measure(&[Measure::Z, Measure::R(Order::Alternating)], b"banana")?, [4.0, 5.0]);
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! # Count and locate a pattern
//!
//! Choose [`Kind::RunLength`](index::Kind::RunLength) for a repetitive text, and `Kind::default()` for any
//! other.
//!
//! ```
//! use galois_words::Order;
//! use galois_words::index::{Index, Kind};
//!
//! let index = Index::new(Order::Alternating, Kind::RunLength, b"mississippi")?;
//! assert_eq!(index.count(b"ssi")?, 2);
//! assert_eq!(index.locate(b"ssi")?, [2, 5]);
//! # Ok::<(), galois_words::Error>(())
//! ```
//!
//! # Arrays, grammars and lists of words
//!
//! ```
//! use galois_words::{Order, array, grammar::Grammar, words::Selection};
//!
//! assert_eq!(*array::suffix_array(Order::Lexicographic, b"banana")?, [5, 3, 1, 0, 4, 2]);
//! assert_eq!(Grammar::new(Order::Alternating, b"banana")?.rules().len(), 3);
//!
//! let mut words = Selection::of_length(2, 4).enumerate(Order::Alternating, |rank| b"ab"[rank]);
//! assert_eq!(words.next_word(), Some(&b"abaa"[..]));
//! # Ok::<(), galois_words::Error>(())
//! ```

mod answer;
pub mod array;
pub mod bwt;
mod bytes;
pub mod container;
mod cut;
mod error;
mod exchange;
mod factor_array;
mod form;
pub mod galois;
pub mod grammar;
pub mod index;
mod intervals;
mod lcp;
pub mod lyndon;
mod measure;
mod memory;
mod order;
mod plan;
mod prefetch;
mod rank;
mod scalar;
pub mod scan;
mod stored;
#[cfg(test)]
mod testing;
mod threads;
pub mod words;

pub use answer::{Rotation, Run, Verdict};
pub use error::Error;
pub use measure::{Measure, measure};
pub use order::Order;
pub use plan::{Config, Job, Method, Plan, Scratch};
pub use scalar::{check, factorize, least_rotation};
