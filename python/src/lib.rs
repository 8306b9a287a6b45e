//! The extension module `galois_words._native`, which binds the library to Python. It converts
//! arguments and results, and holds no algorithm.
//!
//! A call has three steps: `word/` reads a Python object as a slice of symbols, the library works on
//! the slice, and `spelling.rs` and `objects.rs` turn the result back into Python objects.
//!
//! The doc comments of exported items are Python's docstrings, and their examples run as tests.

mod arguments;
mod arrays;
mod buffer;
mod collection;
mod enumeration;
mod factors;
mod families;
mod grammar;
mod index;
mod measure;
mod numbers;
mod objects;
mod protocols;
mod ranking;
mod spelling;
mod transforms;
mod word;

// The module asks for the GIL, because it is untested on a free-threaded Python.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::{
        arrays::{factor_array, lcp_array, sorted_rotations, suffix_array},
        enumeration::{count_words, words},
        factors::{compare, factor_runs, factorize, is_galois, is_lyndon, least_rotation, rotate},
        families::{fibonacci, morphic, period_doubling, standard, thue_morse},
        grammar::grammar,
        index::Index,
        measure::measure,
        transforms::{
            bijective_bwt, bijective_unbwt, bwt, count_runs, extended_bwt, extended_unbwt, unbwt,
        },
    };
}
