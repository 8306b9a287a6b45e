//! The inverse of the extended BWT, on more distinct words than it keeps in memory at a time.

use galois_words::bwt::{self, Collection, generic};
use galois_words::words;

use crate::definitions::ORDERS;

#[test]
fn many_words_and_their_copies_come_back_in_ascending_order() {
    for order in ORDERS {
        let distinct = Vec::from_iter(words::enumerate(order, b"abc", 11));
        assert_eq!(distinct.len(), 16_104);
        let copies = |(index, word)| std::iter::repeat_n(word, 1 + index % 3);
        let expected = Vec::from_iter(distinct.into_iter().enumerate().flat_map(copies));
        let mut collection = Collection::default();
        expected.iter().for_each(|word| collection.push(word).unwrap());
        let column = bwt::extended_transform(order, &collection).unwrap();

        let joined = bwt::bijective_invert(order, &column).unwrap();
        assert!(bwt::extended_words(order, &joined).eq(&expected));
        assert!(bwt::extended_invert(order, &column).unwrap() == collection);
        assert!(generic::extended_invert(order, &column).unwrap() == expected);
    }
}
