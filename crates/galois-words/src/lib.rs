//! Galois and Lyndon words, their Burrows–Wheeler transforms, and an FM-index.
//!
//! A *Galois word* is smaller than all its other rotations in the alternating order, which compares
//! every second position in reverse. A *Lyndon word* is the same in the lexicographic order. Every word
//! splits in exactly one way into Galois (or Lyndon) words, its *factors*, that never increase under
//! [`Order::compare`].
//!
//! - [`factorize`], [`check`] and [`least_rotation`] take either [`Order`] and any `T: Ord`.
//! - [`galois`] and [`lyndon`] hold the published algorithms behind those three functions.
//! - [`scan`] gives the same answers for bytes, at the speed of memory.
//! - [`array`](mod@array) holds the Galois and Lyndon arrays, the suffix array, and the sorted rotations.
//! - [`grammar`] holds the Galois and Lyndon grammars, which are small for repetitive texts.
//! - [`bwt`] holds the alternating Burrows–Wheeler transform and its relatives, for any `T: Ord` too.
//! - [`index`] counts and locates patterns in any of those transforms.
//! - [`cost`] says how much memory the arrays and the transforms need.
//! - [`words`] generates test words and enumerates Galois and Lyndon words.
//!
//! ```
//! use galois_words::{Order, scan::Scanner};
//!
//! let word = b"mississippi";
//! let runs = Scanner::new().factorize(Order::Alternating, word);
//! let factors: Vec<&[u8]> = runs.flat_map(|run| run.factors()).map(|at| &word[at]).collect();
//! assert_eq!(factors, [&b"m"[..], b"iss", b"issippi"]);
//! ```

mod answer;
pub mod array;
pub mod bwt;
pub mod cost;
mod cut;
pub mod galois;
pub mod grammar;
pub mod index;
mod intervals;
pub mod lyndon;
mod memory;
mod order;
mod prefetch;
mod rank;
mod scalar;
pub mod scan;
mod stored;
mod threads;
pub mod words;

pub use answer::{Rotation, Run, Verdict};
pub use order::Order;
pub use scalar::{check, factorize, least_rotation};
pub use stored::FileError;
