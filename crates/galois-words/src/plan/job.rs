//! The memory that the library allocates, in bytes for each symbol of the input.
//!
//! Each figure is the peak on a worst-case input. It includes the result, and neither the input itself
//! nor a few megabytes of tables. The figures for transforms hold for bytes, and not for
//! [`bwt::generic`](crate::bwt::generic).
//!
//! ```
//! use galois_words::{Order, bwt::Form, cost};
//!
//! assert_eq!(Form::Plain.memory_per_byte(Order::Lexicographic), cost::BWT);
//! ```

/// Peak bytes per input symbol for the classic BWT, and the ordinary suffix array.
pub const BWT: f64 = 5.5;
/// Peak bytes per input symbol for the bijective BWT in the lexicographic order.
pub const BIJECTIVE_BWT: f64 = 7.5;
/// Peak bytes per input symbol for the plain or bijective BWT in the alternating order, and the suffix
/// array in that order.
pub const ALTERNATING_BWT: f64 = 8.5;
/// Peak bytes per input symbol for the inverse of any transform.
pub const INVERSE: f64 = 6.1;

/// Peak bytes per input symbol for the [sorted rotations](crate::array::rotations) of a power such as
/// `ww`, which are allocated beside the sorted rotations of `w`. For an arbitrary text, allow the
/// greater of this figure and its transform's.
pub const ROTATIONS_OF_A_POWER: f64 = 6.0;
/// Peak bytes per input symbol for the [sorted rotations of a
/// collection](crate::array::extended_rotations), in either order.
pub const EXTENDED_ROTATIONS: f64 = ALTERNATING_BWT;

/// Peak bytes per input symbol for the factor array by
/// [`Scanner::try_factor_array`](crate::scan::Scanner::try_factor_array).
pub const FAST_FACTOR_ARRAY: f64 = 4.25;
/// Peak bytes per input symbol for the factor array by Ellert's algorithm,
/// [`array::factors`](crate::array::factors).
pub const FACTOR_ARRAY: f64 = 16.0;

/// Peak bytes for each rule of a [grammar](crate::grammar), including a transform through it. A plain
/// or an extended transform uses the grammar of the least rotations. This figure is measured on repetitive
/// texts, and is not a proven bound.
pub const GRAMMAR_PER_RULE: u64 = 100;
