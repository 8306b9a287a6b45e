//! The module `galois_words._native`. It converts arguments and results, and holds no algorithm.

mod arguments;
mod arrays;
mod buffer;
mod collection;
mod enumeration;
mod factors;
mod families;
mod foreign;
mod index;
mod numbers;
mod protocols;
mod ranking;
mod spelling;
mod stored;
mod transforms;
mod word;

// Only the lock keeps other threads from writing to a buffer that is borrowed.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::arrays::{factor_array, sorted_rotations, suffix_array};
    #[pymodule_export]
    use super::enumeration::{count_words, words};
    #[pymodule_export]
    use super::factors::{
        compare, factor_runs, factorize, is_galois, is_lyndon, least_rotation, rotate,
    };
    #[pymodule_export]
    use super::families::{fibonacci, period_doubling, thue_morse};
    #[pymodule_export]
    use super::index::Index;
    #[pymodule_export]
    use super::transforms::{
        bijective_bwt, bijective_unbwt, bwt, count_runs, extended_bwt, extended_unbwt, unbwt,
    };
}
