//! The scanner against the published algorithms, with blocks so short that threads and cut-short
//! duels come into play on small words.

use proptest::prelude::*;

use super::*;
use crate::testing::{ORDERS, nested_repeats, seeded};
use crate::{check, factorize, least_rotation, words};

pub(crate) fn levels() -> Vec<Scanner> {
    VectorLevel::available().into_iter().map(|level| Scanner::new().with_level(level)).collect()
}

fn short_blocks(threads: usize, block_length: usize) -> Scanner {
    Scanner { workers: Workers { threads, block_length, parallel_length: 0 }, ..Scanner::new() }
}

fn assert_engines_agree(word: &[u8]) {
    let blocked = vec![short_blocks(1, 37), short_blocks(2, 256), short_blocks(5, 101)];
    assert_agree(&[levels(), blocked].concat(), word);
}

fn assert_agree(scanners: &[Scanner], word: &[u8]) {
    for order in ORDERS {
        let (runs, rotation) =
            (Vec::from_iter(factorize(order, word)), least_rotation(order, word));
        // A check of the least rotation has to scan the whole word.
        let least = [&word[rotation.offset..], &word[..rotation.offset]].concat();
        let verdicts = [word, &least].map(|word| check(order, word));
        for scanner in scanners {
            let found_runs = Vec::from_iter(scanner.factorize(order, word));
            let found_verdicts = [word, &least].map(|word| scanner.check(order, word));
            assert_eq!(found_runs, runs, "{order:?} {scanner:?}");
            assert_eq!(scanner.least_rotation(order, word), rotation, "{order:?} {scanner:?}");
            assert_eq!(found_verdicts, verdicts, "{order:?} {scanner:?}");
        }
    }
    let sigma = word.iter().collect::<std::collections::BTreeSet<_>>().len();
    for scanner in scanners {
        assert_eq!(scanner.alphabet_size(word), sigma, "{scanner:?}");
    }
}

/// The bytes at which signed and saturating arithmetic go wrong.
pub(crate) fn edge_byte() -> impl Strategy<Value = u8> {
    prop::sample::select(&[0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff][..])
}

/// Prefixes of the Fibonacci, the Thue-Morse and the period-doubling word.
pub(crate) fn morphic_words(length: usize) -> [Vec<u8>; 3] {
    let fibonacci = words::fibonacci().take(length).collect();
    let thue_morse = words::thue_morse().take(length).collect();
    [fibonacci, thue_morse, words::period_doubling().take(length).collect()]
}

proptest! {
    #![proptest_config(seeded(600, 1))]

    #[test]
    fn agree_on_nested_repeats(word in nested_repeats(edge_byte()), exponent in 1..4usize) {
        assert_engines_agree(&word.repeat(exponent));
    }

    #[test]
    fn agree_on_random_words(alphabet in prop::collection::vec(edge_byte() , 2..5), seed: u64, length in 200..6000usize) {
        assert_engines_agree(&words::random(&alphabet, seed).take(length).collect::<Vec<_>>());
    }

    #[test]
    fn agree_on_arbitrary_bytes(word in prop::collection::vec(any::<u8>(), 0..700)) {
        assert_engines_agree(&word);
    }

    /// Many prefixes of the least rotation: survivors at every depth of the filter and beyond it.
    #[test]
    fn agree_on_near_misses(root in nested_repeats(edge_byte()), pieces in prop::collection::vec((1..70usize, edge_byte()), 1..120), order in prop::sample::select(&ORDERS[..])) {
        let offset = Scanner::new().least_rotation(order, &root).offset;
        let prefix = |length| root.iter().copied().cycle().skip(offset).take(length);
        let word: Vec<u8> = pieces.into_iter().flat_map(|(length, byte)| prefix(length).chain([byte])).collect();
        assert_engines_agree(&word);
    }
}

proptest! {
    #![proptest_config(seeded(300, 7))]

    /// A morphic word has long borders within its long borders, so its duels go through the table of `borders.rs`.
    #[test]
    fn agree_on_morphic_words(
        images in prop::collection::vec(prop::collection::vec(0..3u8, 1..5), 3),
        offset in 0..3000usize,
        edits in prop::collection::vec((0..16_000usize, 0..3u8), 0..3),
    ) {
        let mut word = vec![0, 1];
        for _ in 0..30 {
            word = word.iter().flat_map(|&letter| &images[usize::from(letter)]).copied().cycle().take(16_000.min(4 * word.len())).collect();
        }
        edits.into_iter().for_each(|(position, letter)| word[position] = letter);
        assert_agree(&[short_blocks(1, 37), short_blocks(2, 300)], &word[offset..]);
    }
}

proptest! {
    #![proptest_config(seeded(12, 5))]

    #[test]
    fn agree_on_short_words_of_every_length(alphabet in prop::collection::vec(edge_byte(), 2..5), seed: u64, root in nested_repeats(edge_byte())) {
        let levels = levels();
        for length in 0..=600 {
            let random: Vec<u8> = words::random(&alphabet, seed ^ length as u64).take(length).collect();
            let period = 1 + seed as usize % 23;
            let periodic: Vec<u8> = random.iter().copied().take(period).cycle().take(length).collect();
            let nested: Vec<u8> = root.iter().copied().cycle().take(length).collect();
            for word in [random, periodic, nested] {
                assert_agree(&levels, &word);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150, 6))]

    /// As in an image: a long repeat, many shorter ones, and then one about as long that any byte ends.
    #[test]
    fn agree_on_long_repeats(
        pair in prop::sample::select(&[[0, 0], [0, 0xff], [1, 1], [1, 0x80], [0x7f, 0x7f]][..]),
        length in prop_oneof![19..1200usize, 16_000..17_000usize],
        lengths in prop::collection::vec(0..400usize, 150..300),
        last in prop_oneof![0..3usize, 0..400usize],
        ending in prop::collection::vec(edge_byte(), 0..3),
        has_tail: bool,
    ) {
        let repeat = |length: usize| pair.into_iter().cycle().take(length);
        let breaker = [pair[0] + 2, pair[0] + 1, pair[0] + 2];
        let shorter = lengths.iter().flat_map(|&short| repeat(short % (length - 2)).chain(breaker));
        let mut word: Vec<u8> = repeat(length).chain(breaker).chain(shorter.clone()).collect();
        word.extend(repeat((length + 1).saturating_sub(last)).chain(ending));
        word.extend(shorter.take(if has_tail { 2000 } else { 0 }));
        assert_agree(&levels(), &word);
    }

    /// Lines of any length, with near misses, squares and copies among them.
    #[test]
    fn agree_on_descending_lists(lines in prop::collection::vec(prop::collection::vec(prop_oneof![1 => Just(0u8), 4 => 1..4u8], 0..20), 600..900), shared in 0..40usize, order in prop::sample::select(&ORDERS[..])) {
        let mut lines: Vec<Vec<u8>> = lines.iter().map(|line| [&[0][..], &vec![2; shared / 8 * (shared % 8)], line].concat()).collect();
        lines.sort_by(|left, right| order.compare(right, left));
        assert_agree(&levels(), &lines.concat());
    }

    /// Cuts so crowded that the running minima decide, with factors of every short length and their
    /// squares.
    #[test]
    fn agree_on_crowded_cuts(lines in prop::collection::vec((prop::collection::vec(1..200u8, 2..5), prop_oneof![30 => Just(1usize), 1 => Just(2)]), 1500..1800), order in prop::sample::select(&ORDERS[..])) {
        let mut lines: Vec<Vec<u8>> = lines.iter().map(|(line, copies)| [&[0][..], line].concat().repeat(*copies)).collect();
        lines.sort_by(|left, right| order.compare(right, left));
        assert_agree(&levels(), &lines.concat());
    }

    /// Rows that differ only in a descending key, as in a table that is sorted downwards.
    #[test]
    fn agree_on_dense_cuts(row in prop::collection::vec(edge_byte(), 0..40), place in 0..40usize, repeats in 1..4usize) {
        let (before, after) = row.split_at(place.min(row.len()));
        let rows = (0..9000 / (row.len() + 2) as u16).rev();
        let word = rows.flat_map(|key| [before, &key.to_be_bytes(), after].concat().repeat(repeats));
        assert_agree(&levels(), &word.collect::<Vec<_>>());
    }
}

#[test]
fn agree_at_every_length_around_the_vector_widths() {
    for word in morphic_words(420).into_iter().chain([b"aba".repeat(140), vec![0; 420]]) {
        (0..=word.len()).for_each(|length| assert_engines_agree(&word[..length]));
    }
}

#[test]
fn a_lone_cut_is_found_in_every_lane() {
    for position in 2..420 {
        for pair in [[0x00, 0x80], [0x7f, 0x7f], [0x7f, 0x81]] {
            let mut word = vec![0x80; 440];
            word[0] = 0x7f;
            word[position..position + 2].copy_from_slice(&pair);
            assert_engines_agree(&word);
        }
    }
}

/// The word is long enough for the filter to deepen and turn to the repeat. A copy of the repeat is
/// then planted in every lane.
#[test]
fn a_cut_is_found_while_skipping_to_a_repeat() {
    let noise: Vec<u8> = words::random(b"bcde", 1).take(9000).collect();
    let repeats = [5, 6, 10, 11, 12, 14, 15, 19].map(|length| [(b"bb", length), (b"be", length)]);
    for &(pair, length) in repeats.as_flattened() {
        let repeat = |length| pair.iter().copied().cycle().take(length).collect::<Vec<_>>();
        let plants = [repeat(length), repeat(length + 1), b"a".into(), b"bebf".into()];
        for (lane, planted) in (0..132).flat_map(|lane| plants.iter().map(move |one| (lane, one))) {
            let mut word = [&repeat(length)[..], b"d", &noise].concat();
            word.splice(8000 + lane..8000 + lane, [b"c", &planted[..], b"c"].concat());
            for order in ORDERS {
                let runs = Vec::from_iter(factorize(order, &word));
                let agrees = |scanner: Scanner| scanner.factorize(order, &word).eq(runs.clone());
                assert!(levels().into_iter().all(agrees));
            }
        }
    }
}

/// Every factor of a Sturmian word has long matches at both parities, which overlap.
#[test]
fn agree_on_sturmian_words() {
    for (seed, start) in (0..60).zip((0..).step_by(37)) {
        let (mut older, mut word) = (vec![0x80], vec![0x7f]);
        for exponent in words::random(&[1, 1, 2, 3], seed) {
            if word.len() > 20_000 {
                break;
            }
            (word, older) = ([word.repeat(exponent), older].concat(), word);
        }
        assert_engines_agree(&word[start..start + 12_000]);
    }
}

#[test]
fn only_long_texts_get_threads() {
    let workers = Scanner::new().with_threads(4.try_into().unwrap()).workers;
    let threads_used = |length| {
        let seen = std::sync::Mutex::new(std::collections::HashSet::new());
        workers.for_length(length).find_first::<()>(0..length, |_| {
            std::thread::sleep(std::time::Duration::from_millis(2));
            seen.lock().unwrap().insert(std::thread::current().id());
            None
        });
        seen.into_inner().unwrap().len()
    };
    assert_eq!(threads_used((8 << 20) - 1), 1);
    assert!(threads_used(200 << 20) > 1);
}
