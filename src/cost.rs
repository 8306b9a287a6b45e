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

/// The classic BWT, and the ordinary suffix array.
pub const BWT: f64 = 5.5;
/// The bijective BWT in the lexicographic order.
pub const BIJECTIVE_BWT: f64 = 7.5;
/// The plain or bijective BWT in the alternating order, and the suffix array in that order.
pub const ALTERNATING_BWT: f64 = 8.5;
/// The inverse of any transform.
pub const INVERSE: f64 = 6.1;

/// The [sorted rotations](crate::array::rotations) of a square, which are allocated beside those of its
/// root. The sorted rotations of any text need this much or as much as its transform, whichever is more.
pub const ROTATIONS_OF_A_POWER: f64 = 6.0;
/// The [sorted rotations of a collection](crate::array::extended_rotations), in either order.
pub const EXTENDED_ROTATIONS: f64 = ALTERNATING_BWT;

/// The factor array by [`Scanner::try_factor_array`](crate::scan::Scanner::try_factor_array).
pub const FAST_FACTOR_ARRAY: f64 = 4.25;
/// The factor array by Ellert's algorithm, [`array::factors`](crate::array::factors).
pub const FACTOR_ARRAY: f64 = 16.0;
