//! The inverse of the extended BWT, on more distinct words than it keeps in memory at a time.

use galois_words::bwt::{self, Form};

use crate::definitions::ORDERS;
use crate::words::listed;

#[test]
fn many_words_and_their_copies_come_back_in_ascending_order() {
    for order in ORDERS {
        let distinct = Vec::from_iter(listed(order, b"abc", 11));
        assert_eq!(distinct.len(), 16_104);
        let copies = |(index, word)| std::iter::repeat_n(word, 1 + index % 3);
        let expected = Vec::from_iter(distinct.into_iter().enumerate().flat_map(copies));
        let column = bwt::extended(order, &expected).unwrap();
        let inverse = bwt::invert(order, Form::Bijective, &column, 0).unwrap();
        assert!(bwt::extended_words(order, &inverse).eq(&expected));
    }
}
