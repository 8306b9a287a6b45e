//! The push interface.

use std::ops::Range;

use galois_words::Run;
use galois_words::galois::{OnlineFactorizer, factorize};

use crate::definitions::words_up_to;

fn places(runs: impl IntoIterator<Item = Run>) -> Vec<Range<usize>> {
    runs.into_iter().flat_map(Run::factors).collect()
}

#[test]
fn any_split_gives_the_offline_factors() {
    for word in words_up_to(b"ab", 13).chain(words_up_to(b"abc", 7)) {
        for piece_length in [1, 3, 20] {
            let mut factorizer = OnlineFactorizer::new();
            let mut runs: Vec<_> =
                word.chunks(piece_length).flat_map(|piece| factorizer.push(piece)).collect();
            runs.extend(factorizer.finish());
            assert_eq!(places(runs), places(factorize(&word)), "{word:?}");
        }
    }
}

#[test]
fn a_factor_comes_as_soon_as_no_continuation_can_change_it() {
    let continuations: Vec<_> = words_up_to(b"abcd", 4).collect();
    for word in words_up_to(b"bc", 8) {
        let mut settled = places(factorize(&word));
        for continuation in &continuations {
            let longer = places(factorize(&[&word[..], continuation].concat()));
            settled.truncate(settled.iter().zip(&longer).take_while(|(a, b)| a == b).count());
        }
        assert_eq!(places(OnlineFactorizer::new().push(&word)), settled, "{word:?}");
    }
}
