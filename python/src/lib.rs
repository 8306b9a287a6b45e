//! The module `galois_words._native`. It converts arguments and results, and holds no algorithm.

mod arguments;
mod arrays;
mod buffer;
mod factors;
mod families;
mod index;
mod ranking;
mod spelling;
mod transforms;
mod word;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::arrays::{factor_array, sorted_rotations};
    #[pymodule_export]
    use super::factors::{
        compare, factor_runs, factorize, is_galois, is_lyndon, least_rotation, rotate,
    };
    #[pymodule_export]
    use super::families::{count_words, fibonacci, period_doubling, thue_morse, words};
    #[pymodule_export]
    use super::index::Index;
    #[pymodule_export]
    use super::transforms::{
        bijective_bwt, bijective_unbwt, bwt, count_runs, extended_bwt, extended_unbwt, unbwt,
    };
}
