//! Lets a function that takes any symbols notice that they are bytes, which have faster algorithms.
//!
//! The compiler decides each test here, so the tests cost nothing at run time.

use castaway::cast;

/// The `symbols` themselves, if their type is `u8`.
#[inline(always)]
pub(crate) fn as_bytes<T>(symbols: &[T]) -> Option<&[u8]> {
    cast!(symbols, &[u8]).ok()
}

/// The `bytes` as a vector of `T`, for a type `T` that [`as_bytes`] has found to be `u8`.
#[inline(always)]
pub(crate) fn into_symbols<T>(bytes: Vec<u8>) -> Vec<T> {
    let mut symbols = Vec::new();
    *cast!(&mut symbols, &mut Vec<u8>).ok().expect("the symbols are bytes") = bytes;
    symbols
}

#[test]
fn only_bytes_are_taken_for_bytes() {
    assert_eq!(as_bytes(&[7u8]), Some(&[7][..]));
    assert_eq!(into_symbols::<u8>(vec![7]), [7]);
    let borrowed = String::from("a");
    assert!(as_bytes(&[7i8]).is_none() && as_bytes(&[&borrowed[..]]).is_none());
}
