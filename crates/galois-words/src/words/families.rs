//! Infinite words as iterators. Each letter comes from a closed form, so an iterator needs no tables.

fn letter(is_b: bool) -> u8 {
    if is_b { b'b' } else { b'a' }
}

/// The Fibonacci word, the fixed point of `a → ab`, `b → a`.
///
/// ```
/// assert!(galois_words::words::fibonacci().take(8).eq(*b"abaababa"));
/// ```
pub fn fibonacci() -> impl Iterator<Item = u8> {
    // Letter i is the last digit of i in the Zeckendorf system, which has no two adjacent ones.
    let increment = |&digits: &u128| Some(((digits | digits >> 1) + 1) & !(digits >> 1));
    std::iter::successors(Some(0), increment).map(|digits| letter(digits % 2 == 1))
}

/// The Thue–Morse word, the fixed point of `a → ab`, `b → ba`.
///
/// ```
/// assert!(galois_words::words::thue_morse().take(8).eq(*b"abbabaab"));
/// ```
pub fn thue_morse() -> impl Iterator<Item = u8> {
    (0u64..).map(|index| letter(index.count_ones() % 2 == 1))
}

/// The period-doubling word, the fixed point of `a → ab`, `b → aa`.
///
/// ```
/// assert!(galois_words::words::period_doubling().take(8).eq(*b"abaaabab"));
/// ```
pub fn period_doubling() -> impl Iterator<Item = u8> {
    (0u64..).map(|index| letter(index.trailing_ones() % 2 == 1))
}

/// Symbols drawn uniformly from `alphabet`; none if it is empty.
///
/// The generator is SplitMix64. It is spelled out here so that a seed names the same word on every
/// platform and in every release.
///
/// ```
/// let dna: Vec<u8> = galois_words::words::random(b"ACGT", 0).take(4).collect();
/// assert_eq!(dna, b"TCAT");
/// ```
pub fn random<T: Clone>(alphabet: &[T], seed: u64) -> impl Iterator<Item = T> {
    let mut state = seed;
    std::iter::from_fn(move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        let index = (u128::from(bits) * alphabet.len() as u128) >> 64;
        alphabet.get(index as usize).cloned()
    })
}
